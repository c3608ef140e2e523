//! The token that an error is at.

use std::ops::Range;

use quartet_grammars::{END, Reference, TokenKind};

use crate::text::escape;

/// The most characters that a message quotes of a token.
pub(super) const MOST_QUOTED: usize = 30;

pub(super) struct Found<'s> {
    pub(super) kind: TokenKind,
    pub(super) text: &'s str,
    pub(super) bytes: Range<usize>,
}

impl<'s> Found<'s> {
    /// The first token from `offset` on.
    pub(super) fn at(offset: usize, source: &'s str, reference: &'s Reference) -> Self {
        let offset = source.floor_char_boundary(offset);
        // A lexer with modes knows its mode only if it starts from the top.
        let from = if reference.grammar().caveats().is_empty() { offset } else { 0 };
        let mut tokens = reference
            .lexer()
            .tokens(&source[from..])
            .skip_while(|token| from + token.span.start() < offset);
        let Some(token) = tokens.find(|token| token.kind != TokenKind::Skipped) else {
            // After the last text is a better place to point at than a blank line below it.
            let blanks: &[char] = if reference.grammar().is_over_characters() {
                &[]
            } else {
                &[' ', '\t', '\r', '\n']
            };
            let end = source.trim_end_matches(blanks).len();
            return Self { kind: TokenKind::Terminal(END), text: "", bytes: end..end };
        };
        let mut bytes = from + token.span.start()..from + token.span.end();
        let rest = &source[bytes.start..];
        if token.kind == TokenKind::Invalid && rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let word =
                rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            bytes.end = bytes.start + word.count();
        }
        Self { kind: token.kind, text: &source[bytes.clone()], bytes }
    }

    pub(super) fn noun(&self) -> String {
        match self.text {
            "" => "end of input".to_owned(),
            "\n" | "\r" | "\r\n" => "end of line".to_owned(),
            text => format!("`{}`", escape::shortened(text, MOST_QUOTED)),
        }
    }

    pub(super) fn describe(&self) -> String {
        let noun = self.noun();
        if noun.starts_with('`') { noun } else { format!("the {noun}") }
    }
}
