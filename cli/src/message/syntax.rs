//! Putting a syntax error into words.

use std::{borrow::Cow, ops::Range};

use quartet_grammars::{
    END, ErrorKind, MAX_DEPTH, Reference, SyntaxError, Terminal, TerminalKind, TokenKind,
};

use super::{Message, hints};
use crate::{escape, lang::Lang};

/// The most tokens that a message lists as expected.
const MOST_LISTED: usize = 20;

/// The most characters that a message quotes of a token.
const MOST_QUOTED: usize = 30;

/// The token that an error is at.
pub(super) struct Found<'s> {
    pub(super) kind: TokenKind,
    pub(super) text: &'s str,
    pub(super) bytes: Range<usize>,
}

impl Message {
    /// What `error` says about `text`, and for an error of recovery, what was assumed.
    pub(crate) fn syntax(error: &SyntaxError, text: &str, lang: &Lang) -> Self {
        let Ok(reference) = lang.reference() else {
            return Self::error(error.to_string()).label(error.at..error.at, "");
        };
        let terminals = reference.grammar().terminals();
        let found = Found::at(error.at, text, reference);
        let (what, expected) = (found.describe(), list(&error.expected, terminals));
        let skipped_to = error.skipped.map(|span| {
            format!("skipped to {}", Found::at(span.end(), text, reference).describe())
        });
        let mismatch = format!("expected {expected}, found {what}");
        let (title, label) = match error.kind {
            ErrorKind::Unexpected => {
                (format!("unexpected {}", found.noun()), format!("expected {expected}"))
            }
            ErrorKind::TooDeep => (
                format!("nested deeper than {MAX_DEPTH} levels"),
                format!("level {} starts here", MAX_DEPTH + 1),
            ),
            ErrorKind::Missing => (mismatch, format!("{expected} is missing here")),
            ErrorKind::Extra => (mismatch, format!("skipped, as {expected} comes next")),
            ErrorKind::Replaced => (mismatch, format!("taken to be {expected}")),
            ErrorKind::CannotStart => {
                (mismatch, skipped_to.unwrap_or("something is missing here".to_owned()))
            }
            ErrorKind::CannotFollow if !error.expected.is_empty() => {
                (mismatch, skipped_to.unwrap_or_default())
            }
            ErrorKind::CannotFollow => {
                (format!("{what} cannot follow what is before it"), skipped_to.unwrap_or_default())
            }
            _ => return Self::error(error.to_string()),
        };
        let bytes = match (error.kind, error.skipped) {
            (_, Some(skipped)) => skipped.range(),
            (ErrorKind::Missing, None) => found.bytes.start..found.bytes.start,
            _ => found.bytes.clone(),
        };
        let message = Self::error(title).label(bytes, label);
        hints::add(message, error, &found, text, lang)
    }

    /// That the character at `offset` starts no token.
    pub(crate) fn invalid_token(offset: usize, text: &str, lang: &Lang) -> Self {
        let bytes = offset..text.ceil_char_boundary(offset + 1);
        let found = Found { kind: TokenKind::Invalid, text: &text[bytes.clone()], bytes };
        let message =
            Self::error(format!("{} starts no token", found.noun())).label(found.bytes.clone(), "");
        let error = SyntaxError::new(ErrorKind::Unexpected, offset);
        hints::add(message, &error, &found, text, lang)
    }
}

impl<'s> Found<'s> {
    /// The first token from `offset` on.
    fn at(offset: usize, source: &'s str, reference: &'s Reference) -> Self {
        let offset = source.floor_char_boundary(offset);
        let mut tokens = reference.lexer().tokens(&source[offset..]);
        let Some(token) = tokens.find(|token| token.kind != TokenKind::Skipped) else {
            // After the last text is a better place to point at than a blank line below it.
            let end = source.trim_end_matches([' ', '\t', '\r', '\n']).len();
            return Self { kind: TokenKind::Terminal(END), text: "", bytes: end..end };
        };
        let mut bytes = offset + token.span.start()..offset + token.span.end();
        let rest = &source[bytes.start..];
        if token.kind == TokenKind::Invalid && rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let word =
                rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            bytes.end = bytes.start + word.count();
        }
        Self { kind: token.kind, text: &source[bytes.clone()], bytes }
    }

    fn noun(&self) -> String {
        match self.text {
            "" => "end of input".to_owned(),
            "\n" | "\r" | "\r\n" => "end of line".to_owned(),
            text => format!("`{}`", escape::shortened(text, MOST_QUOTED)),
        }
    }

    fn describe(&self) -> String {
        let noun = self.noun();
        if noun.starts_with('`') { noun } else { format!("the {noun}") }
    }
}

/// Token names as a phrase: "`(`, a number or the end of the input".
fn list(names: &[Cow<'static, str>], terminals: &[Terminal]) -> String {
    let mut phrases: Vec<_> =
        names.iter().take(MOST_LISTED).map(|name| phrase(name, terminals)).collect();
    phrases.sort_by_key(|phrase| (phrase.starts_with("the "), !phrase.starts_with('`')));
    if names.len() > MOST_LISTED {
        phrases.push(format!("{} more", names.len() - MOST_LISTED));
    }
    match phrases.split_last() {
        None => "nothing that any input could have".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

fn phrase(name: &str, terminals: &[Terminal]) -> String {
    let terminal = terminals.iter().find(|terminal| terminal.name == name);
    let class = name.trim_start_matches('<').trim_end_matches('>');
    match terminal.map(|terminal| &terminal.kind) {
        Some(TerminalKind::End) => "the end of input".to_owned(),
        Some(TerminalKind::Pattern(_)) if class.starts_with(['a', 'e', 'i', 'o']) => {
            format!("an {class}")
        }
        Some(TerminalKind::Pattern(_)) => format!("a {class}"),
        _ => format!("`{}`", escape::shortened(name, MOST_QUOTED)),
    }
}
