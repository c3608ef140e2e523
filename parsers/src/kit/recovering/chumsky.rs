//! Recovery with chumsky: the recovery set travels in the context, and `recover_with` repairs.
//!
//! `recover_with` reports the failure that it recovered from, which says what was expected where.
//! Only the strategy knows what it then did, so it emits a note just before.

use chumsky::{
    DefaultExpected,
    error::{Error, LabelError},
    extra::{Full, SimpleState},
    input::MapExtra,
    prelude::*,
    primitive::map_ctx,
    util::MaybeRef,
};
use quartet_grammars::{ErrorKind, MAX_DEPTH, Span};

use super::{Placeholder, Recovered, Report, errors};
use crate::{
    Arena,
    kit::chumsky::{Lexed, Lexer, Tokens},
    token::{Lexeme, TokenId, TokenKind, TokenSet},
};

type Extra<'a> = Full<Fault, SimpleState<State<'a>>, Context>;

pub(crate) struct State<'a> {
    lexed: Lexed<'a>,
    /// How many tokens count. Those after an opener that is too deep are in no span.
    limit: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Context {
    recover: TokenSet,
    depth: usize,
}

/// The context of the start rule.
impl Default for Context {
    fn default() -> Self {
        Self { recover: TokenSet::only(TokenId::END), depth: 0 }
    }
}

/// A parser of tokens.
pub(crate) trait Rule<'a, O: 'a>: Parser<'a, Tokens<'a>, O, Extra<'a>> + Clone + 'a {
    /// Adds the tokens that may come `next` to this rule's recovery set.
    fn before(self, next: impl Into<TokenSet>) -> impl Rule<'a, O> {
        let next = next.into();
        within(move |outer| Context { recover: outer.recover | next, ..*outer }, self)
    }
}
impl<'a, O: 'a, P: Parser<'a, Tokens<'a>, O, Extra<'a>> + Clone + 'a> Rule<'a, O> for P {}

/// Splits `source` into tokens, and parses them all by the rule `start`.
pub(crate) fn run<'a, T: TokenKind, O: 'a>(
    arena: &'a Arena,
    source: &'a str,
    blank: impl Lexer<'a, ()>,
    token: impl Lexer<'a, T>,
    start: impl Rule<'a, O>,
) -> Recovered<O> {
    let lexed = Lexed::new(arena, source, blank, token);
    let mut state = SimpleState(State { limit: lexed.tokens.len(), lexed });
    let (tree, faults) =
        start.parse_with_state(state.lexed.tokens, &mut state).into_output_errors();
    let reports = faults.windows(2).filter_map(|pair| match *pair {
        [Fault::Repair { kind, skipped }, Fault::Expected { at, expected }] => {
            Some(Report { kind, at: state.lexed.offset(at), expected, skipped })
        }
        _ => None,
    });
    (tree.expect("a rule that synchronises cannot fail"), errors::<T>(reports))
}

/// Synchronises at the start of a rule, parses its `body`, and synchronises at its end.
pub(crate) fn rule<'a, O: Placeholder + 'a>(
    first: impl Into<TokenSet>,
    body: impl Rule<'a, O>,
) -> impl Rule<'a, O> {
    let first = first.into();
    let skip = noted(ErrorKind::CannotStart, skip_to(first));
    let start = at(first).to(Span::empty(0)).recover_with(via_parser(skip));
    let started = at(first).ignore_then(ended(body));
    start
        .then(started.or_not())
        .map(|(skipped, node)| node.unwrap_or_else(|| O::placeholder(skipped)))
        .boxed()
}

/// Like [`rule`], for an alternative: it fails if `body` does not start here.
pub(crate) fn ended<'a, O: 'a>(body: impl Rule<'a, O>) -> impl Rule<'a, O> {
    let skip = noted(ErrorKind::CannotFollow, skip_to(TokenSet::EMPTY)).ignored();
    body.then_ignore(at_recovery_or(TokenSet::EMPTY).recover_with(via_parser(skip)))
}

/// Matches a token, and fails if it is not there.
pub(crate) fn token<'a>(kind: impl TokenKind) -> impl Rule<'a, Lexeme<'a>> {
    just(kind.id()).map_with(|_, e: &mut MapExtra<'a, '_, Tokens<'a>, Extra<'a>>| {
        Lexeme::new(e.state().lexed.source, span(e))
    })
}

/// Matches a token, or repairs the input and gives the place where it is lacking. `next` holds
/// the tokens that may come after it.
pub(crate) fn expect<'a, T: TokenKind>(
    kind: T,
    next: impl Into<TokenSet>,
) -> impl Rule<'a, Result<Lexeme<'a>, Span>> {
    repaired(kind, at(next.into() | T::END))
}

/// Like [`expect`], for the token that ends a rule.
pub(crate) fn expect_last<'a>(kind: impl TokenKind) -> impl Rule<'a, Result<Lexeme<'a>, Span>> {
    repaired(kind, at_recovery_or(TokenSet::EMPTY))
}

fn repaired<'a>(
    kind: impl TokenKind,
    belongs_later: impl Rule<'a, ()>,
) -> impl Rule<'a, Result<Lexeme<'a>, Span>> {
    let missing = noted(ErrorKind::Missing, belongs_later).map(Err);
    let extra = noted(ErrorKind::Extra, any().ignored()).ignore_then(token(kind)).map(Ok);
    let replaced = noted(ErrorKind::Replaced, any().ignored()).map(Err);
    token(kind).map(Ok).recover_with(via_parser(choice((missing, extra, replaced)).boxed()))
}

/// Parses what follows an opener, one level deeper. Too deep, it gives up the rest of the input.
pub(crate) fn nested<'a, O: 'a>(inside: impl Rule<'a, O>) -> impl Rule<'a, O> {
    let has_room = check(TokenSet::EMPTY, |_, context| context.depth < MAX_DEPTH);
    let give_up = any::<Tokens<'a>, Extra<'a>>().repeated().validate(|(), e, emitter| {
        e.state().limit = e.span().start.min(e.state().limit);
        emitter.emit(Fault::Repair { kind: ErrorKind::TooDeep, skipped: None });
    });
    let deeper = within(|outer| Context { depth: outer.depth + 1, ..*outer }, inside);
    has_room.recover_with(via_parser(give_up)).ignore_then(deeper)
}

/// Matches nothing, if the current token is one of `tokens`.
pub(crate) fn at<'a>(tokens: impl Into<TokenSet>) -> impl Rule<'a, ()> {
    let tokens = tokens.into();
    check(tokens, move |token, _| tokens.contains(token))
}

fn at_recovery_or<'a>(tokens: TokenSet) -> impl Rule<'a, ()> {
    check(tokens, move |token, context| (context.recover | tokens).contains(token))
}

/// Matches nothing, if the current token and the context pass `test`.
fn check<'a>(
    expected: TokenSet,
    test: impl Fn(TokenId, &Context) -> bool + Clone + 'a,
) -> impl Rule<'a, ()> {
    custom::<_, Tokens<'a>, (), Extra<'a>>(move |input| {
        match test(input.peek().unwrap_or(TokenId::END), input.ctx()) {
            true => Ok(()),
            false => Err(Fault::Expected { at: input.span_since(&input.cursor()).start, expected }),
        }
    })
}

/// Skips to a token that is in `first` or in the recovery set.
fn skip_to<'a>(first: TokenSet) -> impl Rule<'a, ()> {
    let is_stray =
        check(TokenSet::EMPTY, move |token, context| !(context.recover | first).contains(token));
    is_stray.then(any()).repeated()
}

/// Notes a repair of this `kind`, and gives the span of what `skip` passed over.
fn noted<'a>(kind: ErrorKind, skip: impl Rule<'a, ()>) -> impl Rule<'a, Span> {
    skip.validate(move |(), e, emitter| {
        let span = span(e);
        emitter.emit(Fault::Repair { kind, skipped: (span.start() < span.end()).then_some(span) });
        span
    })
}

fn within<'a, O: 'a>(
    context: impl Fn(&Context) -> Context + Clone + 'a,
    parser: impl Rule<'a, O>,
) -> impl Rule<'a, O> {
    map_ctx::<_, _, _, Extra<'a>, _, _>(context, parser)
}

/// The tokens that the parser just read or skipped.
pub(crate) fn span<'a>(e: &mut MapExtra<'a, '_, Tokens<'a>, Extra<'a>>) -> Span {
    let SimpleSpan { start, end, .. } = e.span();
    let State { lexed, limit } = &e.state().0;
    lexed.span((start.min(*limit)..end.min(*limit)).into())
}

pub(crate) fn arena<'a>(e: &mut MapExtra<'a, '_, Tokens<'a>, Extra<'a>>) -> &'a Arena {
    e.state().lexed.arena
}

#[derive(Clone, Copy)]
pub(crate) enum Fault {
    /// What a parser wanted at the token with the index `at`.
    Expected { at: usize, expected: TokenSet },
    /// What a strategy did about the fault that comes next in the list.
    Repair { kind: ErrorKind, skipped: Option<Span> },
}

impl<'a> LabelError<'a, Tokens<'a>, DefaultExpected<'a, TokenId>> for Fault {
    fn expected_found<E: IntoIterator<Item = DefaultExpected<'a, TokenId>>>(
        expected: E,
        _found: Option<MaybeRef<'a, TokenId>>,
        span: SimpleSpan,
    ) -> Self {
        let expected = match expected.into_iter().next() {
            Some(DefaultExpected::Token(token)) => TokenSet::only(*token),
            _ => TokenSet::EMPTY,
        };
        Self::Expected { at: span.start, expected }
    }
}

impl<'a> Error<'a, Tokens<'a>> for Fault {
    /// An option that was not taken leaves a failure here too. Only the newest is being repaired.
    fn merge(self, newer: Self) -> Self {
        newer
    }
}
