//! Recovery by hand: a cursor whose methods never fail, but report and repair.

use quartet_grammars::{ErrorKind, MAX_DEPTH, Span};

use super::{Placeholder, Recovered, Report, errors};
use crate::{
    Arena,
    kit::hand::Scan,
    token::{Lexeme, TokenSet},
};

pub(crate) struct Cursor<'a, T> {
    pub(crate) arena: &'a Arena,
    source: &'a str,
    pub(crate) token: T,
    span: Span,
    /// Where the token before this one ends.
    last_end: usize,
    depth: usize,
    reports: Vec<Report>,
}

/// Parses the whole of `source` by the rule `start`.
pub(crate) fn run<'a, T: Scan, O>(
    arena: &'a Arena,
    source: &'a str,
    start: impl FnOnce(&mut Cursor<'a, T>, TokenSet) -> O,
) -> Recovered<O> {
    let (token, span, reports) = (T::END, Span::empty(0), Vec::new());
    let mut p = Cursor { arena, source, token, span, last_end: 0, depth: 0, reports };
    p.advance();
    let tree = start(&mut p, T::END.into());
    (tree, errors::<T>(p.reports))
}

impl<'a, T: Scan> Cursor<'a, T> {
    /// Synchronises at the start of a rule, parses its `body`, and synchronises at its end.
    /// `body` is told where the rule starts.
    pub(crate) fn rule<O: Placeholder>(
        &mut self,
        first: impl Into<TokenSet>,
        recover: TokenSet,
        body: impl FnOnce(&mut Self, usize) -> O,
    ) -> O {
        let first = first.into();
        if !self.at(first) {
            let skipped = self.skip_to(first | recover, ErrorKind::CannotStart, first);
            if !self.at(first) {
                return O::placeholder(skipped.unwrap_or(Span::empty(self.last_end)));
            }
        }
        self.chosen(recover, body)
    }

    /// Like [`rule`](Self::rule), for a rule that its caller chose by the current token.
    pub(crate) fn chosen<O>(
        &mut self,
        recover: TokenSet,
        body: impl FnOnce(&mut Self, usize) -> O,
    ) -> O {
        let node = body(self, self.span.start());
        if !self.at(recover) {
            self.skip_to(recover, ErrorKind::CannotFollow, TokenSet::EMPTY);
        }
        node
    }

    /// Moves past `token`, or repairs the input as if it had been there. `next` holds the tokens
    /// that may come after it: the recovery set, if it ends the rule.
    pub(crate) fn expect(&mut self, token: T, next: impl Into<TokenSet>) {
        self.take(token, next).ok();
    }

    /// Like [`expect`](Self::expect), and gives the token, or else the place where it is lacking.
    pub(crate) fn take(&mut self, token: T, next: impl Into<TokenSet>) -> Result<Lexeme<'a>, Span> {
        if self.at(token) {
            return Ok(self.advance());
        }
        let (at, expected) = (self.span.start(), token.into());
        if self.at(next.into() | T::END) {
            self.reports.push(Report { kind: ErrorKind::Missing, at, expected, skipped: None });
            return Err(Span::empty(self.last_end));
        }
        let stray = self.advance().span;
        let (kind, taken) = match self.at(token) {
            true => (ErrorKind::Extra, Ok(self.advance())),
            false => (ErrorKind::Replaced, Err(stray)),
        };
        self.reports.push(Report { kind, at, expected, skipped: Some(stray) });
        taken
    }

    /// Parses what follows an opener, one level deeper. Too deep, it gives up the rest of the input.
    pub(crate) fn nested<O>(&mut self, inside: impl FnOnce(&mut Self) -> O) -> O {
        if self.depth == MAX_DEPTH {
            let (at, expected) = (self.span.start(), TokenSet::EMPTY);
            self.reports.push(Report { kind: ErrorKind::TooDeep, at, expected, skipped: None });
            (self.token, self.span) = (T::END, Span::empty(self.source.len()));
        }
        self.depth += 1;
        let node = inside(self);
        self.depth -= 1;
        node
    }

    /// Is the current token one of `tokens`?
    #[inline]
    pub(crate) fn at(&self, tokens: impl Into<TokenSet>) -> bool {
        tokens.into().contains(self.token.id())
    }

    /// Moves past one of several tokens, and gives the value paired with it.
    pub(crate) fn eat_one_of<V, const N: usize>(&mut self, choices: [(T, V); N]) -> Option<V> {
        let (_, value) = choices.into_iter().find(|&(token, _)| self.at(token))?;
        self.advance();
        Some(value)
    }

    /// The tokens read or skipped since the one at `start`.
    pub(crate) fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.last_end)
    }

    /// Moves past the current token, and gives it.
    pub(crate) fn advance(&mut self) -> Lexeme<'a> {
        let passed = Lexeme::new(self.source, self.span);
        let text = self.source.as_bytes();
        self.last_end = passed.span.end();
        let start = self.last_end + T::blank(&text[self.last_end..]);
        let (token, length) = T::scan(&text[start..]);
        // An invalid token is a whole character.
        let end = self.source.ceil_char_boundary(start + length);
        (self.token, self.span) = (token, Span::new(start, end));
        passed
    }

    /// Skips to a token in `stop`, with a report. This ends, as every recovery set holds the end.
    fn skip_to(&mut self, stop: TokenSet, kind: ErrorKind, expected: TokenSet) -> Option<Span> {
        let at = self.span.start();
        let mut skipped = None;
        while !self.at(stop) {
            skipped = Some(Span::new(at, self.advance().span.end()));
        }
        self.reports.push(Report { kind, at, expected, skipped });
        skipped
    }
}
