//! Recovery with nom: the recovery set is an argument of each rule.
//!
//! Recovery skips whole tokens, so a lexer runs first. It gives one byte for each token, and nom's
//! parsers of bytes then serve as parsers of tokens. A parser fails only before it has consumed
//! anything, so no report is ever taken back.

use std::cell::{Cell, RefCell};

use nom::{
    IResult, Parser,
    branch::alt,
    bytes::complete::{take, take_till, take_while},
    combinator::{consumed, iterator, peek, success, value, verify},
    number::complete::u8 as any,
    sequence::{preceded, terminated},
};
use quartet_grammars::{ErrorKind, MAX_DEPTH, Span};

use super::{Placeholder, Recovered, Report, errors};
use crate::{
    Arena,
    kit::nom::Recognize,
    token::{Lexeme, TokenId, TokenKind, TokenSet},
};

/// The ids of the tokens still to be parsed. The last is that of the end, and is never consumed.
pub(crate) type Tokens<'a> = &'a [u8];

pub(crate) type Parsed<'a, O> = IResult<Tokens<'a>, O, ()>;

/// A parser of tokens.
pub(crate) trait Rule<'a, O>: Parser<Tokens<'a>, Output = O, Error = ()> {}
impl<'a, O, P: Parser<Tokens<'a>, Output = O, Error = ()>> Rule<'a, O> for P {}

struct State<'a> {
    arena: &'a Arena,
    source: &'a str,
    spans: &'a [Span],
    /// Where the last token that was read or skipped ends.
    last_end: Cell<usize>,
    depth: Cell<usize>,
    reports: RefCell<bumpalo::collections::Vec<'a, Report>>,
}

/// A rule's recovery set, with the state of the parse.
#[derive(Clone, Copy)]
pub(crate) struct Recovery<'a> {
    pub(crate) set: TokenSet,
    state: &'a State<'a>,
}

/// Splits `source` into tokens, and parses them all by the rule `start`.
pub(crate) fn run<'a, T: Recognize, O>(
    arena: &'a Arena,
    source: &'a str,
    token: impl Parser<&'a [u8], Output = T, Error = ()>,
    start: impl FnOnce(Tokens<'a>, Recovery<'a>) -> Parsed<'a, O>,
) -> Recovered<O> {
    let (tokens, spans) = lex(source.as_bytes(), token);
    let (spans, reports) = (arena.slice(&spans), RefCell::new(arena.vec()));
    let state = arena.alloc(State {
        arena,
        source,
        spans,
        last_end: Cell::new(0),
        depth: Cell::new(0),
        reports,
    });
    let parsed = start(arena.slice(&tokens), Recovery { set: T::END.into(), state });
    let (_, tree) = parsed.expect("a rule that synchronises cannot fail");
    (tree, errors::<T>(state.reports.borrow().iter().copied()))
}

fn lex<'a, T: Recognize>(
    text: &'a [u8],
    token: impl Parser<&'a [u8], Output = T, Error = ()>,
) -> (Vec<u8>, Vec<Span>) {
    let character = (any, take_while(|byte| (0x80..0xc0).contains(&byte)));
    let token = consumed(alt((token, value(T::INVALID, character))));
    let mut end = 0;
    iterator(text, (T::blank, token))
        .map(|(blank, (text, token))| {
            let start = end + blank.len();
            end = start + text.len();
            (token.id().0, Span::new(start, end))
        })
        .chain([(TokenId::END.0, Span::empty(text.len()))])
        .unzip()
}

/// Matches nothing, if the current token is one of `tokens`.
pub(crate) fn at<'a>(tokens: impl Into<TokenSet>) -> impl Rule<'a, u8> {
    let tokens = tokens.into();
    peek(verify(any, move |&id| tokens.contains(TokenId(id))))
}

impl<'a> Recovery<'a> {
    /// Calls `rule`, with the tokens that may come `next` added to the recovery set.
    pub(crate) fn call<O>(
        self,
        rule: impl Fn(Tokens<'a>, Self) -> Parsed<'a, O>,
        next: impl Into<TokenSet>,
    ) -> impl Rule<'a, O> {
        let inner = Self { set: self.set | next, ..self };
        move |input| rule(input, inner)
    }

    /// Calls the `rule` that ends the current one.
    pub(crate) fn call_last<O>(
        self,
        rule: impl Fn(Tokens<'a>, Self) -> Parsed<'a, O>,
    ) -> impl Rule<'a, O> {
        self.call(rule, TokenSet::EMPTY)
    }

    /// Synchronises at the start of a rule, parses its `body`, and synchronises at its end.
    pub(crate) fn rule<O: Placeholder>(
        self,
        first: impl Into<TokenSet>,
        input: Tokens<'a>,
        body: impl FnMut(Tokens<'a>) -> Parsed<'a, O>,
    ) -> Parsed<'a, O> {
        let first = first.into();
        let skip = self.skip_to(first | self.set, ErrorKind::CannotStart, first);
        let (input, skipped) = alt((value(None, at(first)), skip)).parse(input)?;
        let placeholder = success(()).map(|()| O::placeholder(skipped.unwrap_or(self.gap())));
        alt((preceded(at(first), self.ended(body)), placeholder)).parse(input)
    }

    /// Like [`rule`](Self::rule), for an alternative: it fails if `body` does not start here.
    pub(crate) fn ended<O>(self, body: impl Rule<'a, O>) -> impl Rule<'a, O> {
        let skip = self.skip_to(self.set, ErrorKind::CannotFollow, TokenSet::EMPTY);
        terminated(body, alt((value(None, at(self.set)), skip)))
    }

    /// Matches one of `tokens`, and fails if none is there.
    pub(crate) fn token(self, tokens: impl Into<TokenSet>) -> impl Rule<'a, Lexeme<'a>> {
        preceded(at(tokens), self.any_token())
    }

    /// Matches `token`, or repairs the input and gives the place where it is lacking. `next` holds
    /// the tokens that may come after it: the recovery set, if it ends the rule.
    pub(crate) fn expect<T: TokenKind>(
        self,
        token: T,
        next: impl Into<TokenSet>,
    ) -> impl Rule<'a, Result<Lexeme<'a>, Span>> {
        let next = next.into() | T::END;
        move |input| {
            let report = |kind, skipped| self.report(input, kind, token.into(), skipped);
            let missing = at(next).map(|_| {
                report(ErrorKind::Missing, None);
                Err(self.gap())
            });
            let extra = (self.any_token(), self.token(token)).map(|(stray, found)| {
                report(ErrorKind::Extra, Some(stray.span));
                Ok(found)
            });
            let replaced = self.any_token().map(|stray| {
                report(ErrorKind::Replaced, Some(stray.span));
                Err(stray.span)
            });
            alt((self.token(token).map(Ok), missing, extra, replaced)).parse(input)
        }
    }

    /// Parses what follows an opener, one level deeper. Too deep, it gives up the rest of the input.
    pub(crate) fn nested<O>(self, mut inside: impl Rule<'a, O>) -> impl Rule<'a, O> {
        let depth = &self.state.depth;
        move |mut input: Tokens<'a>| {
            if depth.get() == MAX_DEPTH {
                self.report(input, ErrorKind::TooDeep, TokenSet::EMPTY, None);
                input = &input[input.len() - 1..];
            }
            depth.update(|depth| depth + 1);
            let parsed = inside.parse(input);
            depth.update(|depth| depth - 1);
            parsed
        }
    }

    pub(crate) fn arena(self) -> &'a Arena {
        self.state.arena
    }

    /// The tokens read or skipped so far, from `input` on.
    pub(crate) fn span(self, input: Tokens<'a>) -> Span {
        Span::new(self.place(input).start(), self.state.last_end.get())
    }

    fn any_token(self) -> impl Rule<'a, Lexeme<'a>> {
        move |input| {
            let (rest, _) = take(1_usize)(input)?;
            let span = self.place(input);
            self.state.last_end.set(span.end());
            Ok((rest, Lexeme::new(self.state.source, span)))
        }
    }

    /// Skips to a token in `stop`, with a report.
    fn skip_to(
        self,
        stop: TokenSet,
        kind: ErrorKind,
        expected: TokenSet,
    ) -> impl Rule<'a, Option<Span>> {
        move |input: Tokens<'a>| {
            let (rest, strays) = take_till(|id| stop.contains(TokenId(id)))(input)?;
            let skipped = strays.len().checked_sub(1).map(|last| {
                self.state.last_end.set(self.place(&input[last..]).end());
                self.span(input)
            });
            self.report(input, kind, expected, skipped);
            Ok((rest, skipped))
        }
    }

    fn report(self, input: Tokens<'a>, kind: ErrorKind, expected: TokenSet, skipped: Option<Span>) {
        let at = self.place(input).start();
        self.state.reports.borrow_mut().push(Report { kind, at, expected, skipped });
    }

    /// The span of the first token of `input`.
    fn place(self, input: Tokens<'a>) -> Span {
        self.state.spans[self.state.spans.len() - input.len()]
    }

    /// The place of something that is missing here.
    fn gap(self) -> Span {
        Span::empty(self.state.last_end.get())
    }
}
