//! Recovery with pest: the grammar has a production for every error, and so always matches. The
//! walk over its pairs turns those of the error productions into reports.

use std::iter::Peekable;

use pest::{
    Parser, RuleType,
    iterators::{Pair, Pairs},
};
use quartet_grammars::{ErrorKind, MAX_DEPTH, Span};

use super::{Placeholder, Recovered, Report, errors};
use crate::{
    Arena,
    kit::pest::{lexeme, part},
    token::{Lexeme, TokenKind, TokenSet},
};

/// The `Rule` enum that pest derives from a recovering grammar.
pub(crate) trait Rules: RuleType {
    type Parser: Parser<Self>;
    type Token: TokenKind;

    /// The silent rule for the whole input.
    const INPUT: Self;
    /// A token that is skipped.
    const STRAY: Self;

    /// The error that this rule marks, if it is such a marker.
    fn marks(self) -> Option<ErrorKind>;
}

/// The pairs of a rule that the walk has yet to take.
pub(crate) type Parts<'a, R> = Peekable<Pairs<'a, R>>;

/// Takes every pair in order, so that it knows where the last token ended and how deep it is.
pub(crate) struct Walk<'a> {
    pub(crate) arena: &'a Arena,
    last_end: usize,
    depth: usize,
    /// The end of the first opener that is too deep.
    limit: Option<usize>,
    reports: Vec<Report>,
}

/// Parses the whole of `source`, and gives the pair of the start rule to `start`.
pub(crate) fn run<'a, R: Rules, O>(
    arena: &'a Arena,
    source: &'a str,
    start: impl Fn(&mut Walk<'a>, Pair<'a, R>) -> O,
) -> Recovered<O> {
    let walk = |source| {
        let mut pairs = R::Parser::parse(R::INPUT, source).expect("every error has a production");
        let mut walk = Walk { arena, last_end: 0, depth: 0, limit: None, reports: Vec::new() };
        (start(&mut walk, part(&mut pairs)), walk)
    };
    let (tree, Walk { limit, reports, .. }) = walk(source);
    // The grammar cannot count levels, so it went on past the limit. The tree must stop there.
    let tree = limit.map_or(tree, |limit| walk(&source[..limit]).0);
    (tree, errors::<R::Token>(reports))
}

impl<'a> Walk<'a> {
    /// Takes a rule's pair: what was skipped at its start, its `body`, and what was skipped at its
    /// end. `body` is told where the rule starts.
    pub(crate) fn rule<R: Rules, O: Placeholder>(
        &mut self,
        first: impl Into<TokenSet>,
        pair: Pair<'a, R>,
        body: impl FnOnce(&mut Self, &mut Parts<'a, R>, usize) -> O,
    ) -> O {
        let mut parts = pair.into_inner().peekable();
        let skipped = self.error(&mut parts, first.into()).and_then(|report| report.skipped);
        let Some(start) = parts.peek().map(|pair| pair.as_span().start()) else {
            return O::placeholder(skipped.unwrap_or(Span::empty(self.last_end)));
        };
        let node = body(self, &mut parts, start);
        self.error(&mut parts, TokenSet::EMPTY);
        node
    }

    /// Like [`rule`](Self::rule), for a rule that is only tried at its first token.
    pub(crate) fn chosen<R: Rules, O>(
        &mut self,
        pair: Pair<'a, R>,
        body: impl FnOnce(&mut Self, &mut Parts<'a, R>, usize) -> O,
    ) -> O {
        let start = pair.as_span().start();
        let mut parts = pair.into_inner().peekable();
        let node = body(self, &mut parts, start);
        self.error(&mut parts, TokenSet::EMPTY);
        node
    }

    /// Takes a token that is there.
    pub(crate) fn token<R: Rules>(&mut self, pair: Pair<'a, R>) -> Lexeme<'a> {
        let token = lexeme(pair);
        self.last_end = token.span.end();
        token
    }

    /// Takes `token` with any repair to it.
    pub(crate) fn expect<R: Rules>(&mut self, parts: &mut Parts<'a, R>, token: R::Token) {
        self.take(parts, token).ok();
    }

    /// Like [`expect`](Self::expect), and gives the token, or else the place where it is lacking.
    pub(crate) fn take<R: Rules>(
        &mut self,
        parts: &mut Parts<'a, R>,
        token: R::Token,
    ) -> Result<Lexeme<'a>, Span> {
        match self.error(parts, token.into()) {
            None | Some(Report { kind: ErrorKind::Extra, .. }) => Ok(self.token(part(parts))),
            Some(Report { skipped, .. }) => Err(skipped.unwrap_or(Span::empty(self.last_end))),
        }
    }

    /// Takes an opener and the `level` pair after it. [`close`](Self::close) ends the level.
    pub(crate) fn open<R: Rules>(&mut self, parts: &mut Parts<'a, R>) {
        let opener = self.token(part(parts));
        let at = part(parts).as_span().start();
        if self.depth == MAX_DEPTH {
            self.limit.get_or_insert(opener.span.end());
            self.reports.push(Report {
                kind: ErrorKind::TooDeep,
                at,
                expected: TokenSet::EMPTY,
                skipped: None,
            });
        }
        self.depth += 1;
    }

    pub(crate) fn close(&mut self) {
        self.depth -= 1;
    }

    /// The tokens read or skipped since the one at `start`.
    pub(crate) fn span_from(&self, start: usize) -> Span {
        Span::new(start.min(self.last_end), self.last_end)
    }

    /// Takes and reports an error's marker and its stray tokens, if they come next.
    fn error<R: Rules>(&mut self, parts: &mut Parts<'a, R>, expected: TokenSet) -> Option<Report> {
        let kind = parts.peek()?.as_rule().marks()?;
        let at = part(parts).as_span().start();
        let mut skipped = None;
        while let Some(stray) = parts.next_if(|pair| pair.as_rule() == R::STRAY) {
            skipped = Some(Span::new(at, self.token(stray).span.end()));
        }
        let report = Report { kind, at, expected, skipped };
        self.reports.push(report);
        Some(report)
    }
}
