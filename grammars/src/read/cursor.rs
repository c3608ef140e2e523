//! A place in a grammar file, for the readers that follow a definition.

use crate::{Grammar, GrammarError, Span, model::limits::too_deep};

pub(super) type Result<T> = std::result::Result<T, GrammarError>;

pub(super) const C_COMMENTS: &[(&str, Option<&str>)] = &[("/*", Some("*/")), ("//", None)];

#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    text: &'t str,
    pub(super) at: usize,
    /// How many brackets are open.
    depth: usize,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self::within(
            text,
            Span::new(text.len() - text.trim_start_matches('\u{feff}').len(), text.len()),
        )
    }

    /// A cursor that sees only a part of the text.
    pub(super) fn within(text: &'t str, part: Span) -> Self {
        Self { text: &text[..part.end()], at: part.start(), depth: 0 }
    }

    pub(super) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub(super) fn since(&self, start: usize) -> &'t str {
        &self.text[start..self.at]
    }

    pub(super) fn starts_line(&self) -> bool {
        let before = self.text[..self.at].trim_end_matches([' ', '\t', '\u{a0}', '\u{feff}']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn take(&mut self) -> Option<char> {
        self.peek().inspect(|next| self.at += next.len_utf8())
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let start = self.at;
        self.at = self.text.len() - self.rest().trim_start_matches(wanted).len();
        self.since(start)
    }

    pub(super) fn take_line(&mut self) -> &'t str {
        self.take_while(|c| !matches!(c, '\n' | '\r'))
    }

    /// Digits, if there are any. A number too big for any limit is cut down to one that still is.
    pub(super) fn number(&mut self, radix: u32) -> Option<u32> {
        let digits = self.take_while(|c| c.is_digit(radix));
        (!digits.is_empty()).then(|| u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }

    /// If `opener` is next, moves past `closer` and gives the text between them.
    pub(super) fn enclosed(&mut self, opener: &str, closer: &str) -> Result<Option<&'t str>> {
        let start = self.at;
        if !self.eat(opener) {
            return Ok(None);
        }
        let unclosed = || self.error_since(start, format!("this `{opener}` has no `{closer}`"));
        let (inside, _) = self.rest().split_once(closer).ok_or_else(unclosed)?;
        self.at += inside.len() + closer.len();
        Ok(Some(inside))
    }

    /// Moves past white space and comments. A comment with no closer ends with its line.
    pub(super) fn skip_blanks(&mut self, comments: &[(&str, Option<&str>)]) -> Result<()> {
        loop {
            self.take_while(char::is_whitespace);
            match comments.iter().find(|(opener, _)| self.rest().starts_with(opener)) {
                Some((opener, Some(closer))) => _ = self.enclosed(opener, closer)?,
                Some((_, None)) => _ = self.take_line(),
                None => return Ok(()),
            }
        }
    }

    /// Moves past code in another language, in which brackets nest but for those in strings and comments.
    pub(super) fn skip_code(&mut self, opener: char, closer: char) -> Result<()> {
        let (start, mut depth) = (self.at, 0_usize);
        loop {
            self.skip_blanks(C_COMMENTS)?;
            match self.take() {
                None => {
                    self.at = start + 1;
                    return Err(
                        self.error_since(start, format!("this `{opener}` has no `{closer}`"))
                    );
                }
                Some('\\') => _ = self.take(),
                Some(quote @ ('"' | '\'')) => self.skip_string(quote),
                Some(bracket) if bracket == opener => depth += 1,
                Some(bracket) if bracket == closer && depth <= 1 => return Ok(()),
                Some(bracket) => depth -= usize::from(bracket == closer),
            }
        }
    }

    /// A quote that is not closed on its line, as in Rust's `&'a str`, opens no string.
    fn skip_string(&mut self, quote: char) {
        let mut ahead = *self;
        while let Some(next) = ahead.take().filter(|&next| next != '\n') {
            if next == quote {
                *self = ahead;
                return;
            }
            if next == '\\' {
                ahead.take();
            }
        }
    }

    /// Notes that a bracket has just opened, so that a reader's recursion is bounded.
    pub(super) fn open(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > Grammar::MAX_NESTING {
            Err(too_deep(self.span_since(self.at - 1)))
        } else {
            Ok(())
        }
    }

    pub(super) fn close(&mut self, closer: &str) -> Result<()> {
        self.depth -= 1;
        self.expect(closer)
    }

    pub(super) fn span_since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    pub(super) fn error_since(&self, start: usize, message: impl Into<String>) -> GrammarError {
        GrammarError::new(message, self.span_since(start))
    }

    /// An error at the next character.
    pub(super) fn expected(&self, what: &str) -> GrammarError {
        let end = self.at + self.peek().map_or(0, char::len_utf8);
        GrammarError::new(format!("expected {what}"), Span::new(self.at, end))
    }
}
