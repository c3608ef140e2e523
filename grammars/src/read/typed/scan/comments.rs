//! Tells comments from the terminals that look like them, such as `#`, `//` and `--`.

use super::{Found, REACH, Scanner, word_length};
use crate::{
    GrammarError, Span,
    read::typed::lexeme::{Kind, is_space, is_word_character, names_nothing},
};

/// How much of a line is looked at to tell a remark from symbols.
const WORDS_JUDGED: usize = 24;

/// Words after `#` that belong to the language described.
const PREPROCESSOR: &[&str] = &["#include", "#define", "#ifdef", "#ifndef", "#endif", "#pragma"];

impl Scanner<'_> {
    /// The length of the comment or ruler that starts here.
    pub(super) fn comment(&mut self) -> Result<Option<usize>, GrammarError> {
        for (open, close) in [("/*", "*/"), ("(*", "*)"), ("<!--", "-->")] {
            if self.rest().starts_with(open) {
                return self.block(open, close);
            }
        }
        let is_comment = self.starts_line() && self.is_ruler() || self.is_line_comment();
        Ok(is_comment.then(|| self.rest().len()))
    }

    fn block(&mut self, open: &str, close: &'static str) -> Result<Option<usize>, GrammarError> {
        let inside = &self.text[self.at + open.len()..];
        // given: T -> n (*|/) n (* a product *)
        // reads: T = "n" ( "*" | "/" ) "n" ;
        let is_operators = inside.trim_start_matches(' ').starts_with(['|', ')']);
        if is_operators && !self.hints.quoted && !self.starts_line() {
            return Ok(None);
        }
        if !self.exhausted.contains(&close) {
            match inside.find(close) {
                Some(end) => return Ok(Some(open.len() + end + close.len())),
                None => self.exhausted.push(close),
            }
        }
        if (self.starts_line() || self.hints.quoted) && !self.hints.is_document {
            let span = Span::new(self.at, self.at + open.len());
            return Err(GrammarError::new(format!("this comment has no `{close}`"), span));
        }
        Ok(None)
    }

    /// Code in braces, as a textbook puts it into a rule.
    // given: E -> E + n { E.val = E1.val + 1 } | n { print('}') } | ε { $$ = 0; }
    // reads: E = E "+" "n" | "n" | ε ;
    // warns: action
    pub(super) fn action_in_braces(&self) -> Option<Found> {
        let code = self.near()[1..].split(['{', '}']).next()?.trim_start();
        let is_attribute = |word: &str| {
            let (owner, name) = word.split_once('.').unwrap_or_default();
            owner.starts_with(char::is_alphabetic) && name.starts_with(char::is_alphabetic)
        };
        let is_code = ["$$", "$1", "$2"].iter().any(|value| code.contains(value))
            || code.contains(['=', '(']) && code.split([' ', '(']).any(is_attribute)
            || ["print('", "print(\"", "printf(", "emit("]
                .iter()
                .any(|call| code.starts_with(call));
        let code = Some(&self.text[self.at..]).filter(|_| is_code)?;
        let (code, mut depth) = (&code[..code.floor_char_boundary(REACH)], 0);
        let (end, _) = code.match_indices(['{', '}']).find(|&(at, brace)| {
            let is_quoted =
                code[..at].ends_with(['\'', '"']) && code[at + 1..].starts_with(['\'', '"']);
            depth += if is_quoted {
                0
            } else if brace == "{" {
                1
            } else {
                -1
            };
            depth == 0
        })?;
        Some((Kind::Action, String::new(), end + 1))
    }

    /// An underline.
    // given: S -> a⏎------
    // reads: S = "a" ;
    fn is_ruler(&self) -> bool {
        let line = self.rest().trim_end_matches(is_space);
        let is_decoration = |c| "-=*_~─━═".contains(c);
        line.starts_with("===") || line == "%%" || line.len() > 2 && line.chars().all(is_decoration)
    }

    /// A `#name` that stands between the symbols of a rule, and so starts no comment.
    // given: S -> while #mark E do S #jump | x⏎E -> e1 #push
    // reads: S = "while" E "do" S | "x" ; E = "e1" ;
    // warns: action
    pub(super) fn action_symbol(&self) -> Option<&str> {
        let word =
            self.near().strip_prefix('#').filter(|word| word.starts_with(char::is_alphabetic))?;
        let (name, after) = self.near().split_at(1 + word_length(word));
        let goes_on = !after.trim().is_empty() && !self.reads_as_remark(after, false);
        let is_action = self.hints.action_symbols || goes_on && !self.hints.first_look;
        (is_action && name.len() > 2 && !self.starts_line() && !PREPROCESSOR.contains(&name))
            .then_some(name)
    }

    fn is_line_comment(&self) -> bool {
        let near = self.near();
        let Some(marker) =
            ["#", "//", "--", "% ", "; ", ";;", "! "].into_iter().find(|m| near.starts_with(m))
        else {
            return false;
        };
        let remark = near[marker.len()..].trim_matches(is_space);
        let is_code_point = super::enclosed::code_point(near).is_some();
        let is_symbol = !self.starts_line()
            && PREPROCESSOR.iter().any(|word| near.starts_with(word))
            || self.action_symbol().is_some();
        let is_arrow = marker == "--" && near.trim_start_matches('-').starts_with('>');
        if is_code_point || is_symbol || is_arrow {
            return false;
        }
        // given: ; one⏎% two⏎S -> a⏎  ; b
        // reads: S = "a" ";" "b" ;
        let Some(before) = self.before() else {
            return match marker {
                "#" | "//" | "--" => true,
                // These also start a continuation line, and yacc's `;` may have a rule after it.
                _ => self.at == self.line.0 && !remark.is_empty() && !remark.contains(['=', ':']),
            };
        };
        if !matches!(marker, "#" | "//" | "--") {
            return false;
        }
        if self.hints.quoted || before.kind == Kind::Pattern || names_nothing(remark) {
            return true;
        }
        // Among bare terminals, a comment is set apart by space or has words of its own.
        // given: S -> S // S | a -- | b⏎S -> c # the last one
        // reads: S = S "//" S | "a" "--" | "b" | "c" ;
        let set_apart = self.at - before.span.end() > 1 || self.text[..self.at].ends_with('\t');
        let is_alone = remark.is_empty() || remark.starts_with('|');
        if is_alone || self.is_glued() && !before.is(";") {
            return false;
        }
        set_apart || self.reads_as_remark(remark, before.is_arrow() || before.is_bar())
    }

    /// Whether the words after a marker are foreign to the grammar.
    fn reads_as_remark(&self, remark: &str, starts_alternative: bool) -> bool {
        let words = remark.split(|c| !is_word_character(c) && c != '\'' && c != '-');
        let is_foreign = |word: &str| word.len() > 1 && !self.hints.names.contains(word);
        let needed = if starts_alternative || remark.contains(" | ") { 2 } else { 1 };
        words.take(WORDS_JUDGED).filter(|word| is_foreign(word)).count() >= needed
    }
}
