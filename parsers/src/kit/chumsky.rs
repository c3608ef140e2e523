//! The kit for chumsky: a lexer that never fails, then a parser over its tokens.
//!
//! chumsky keeps the error that got furthest and merges those at the same place, so a set of
//! tokens is all the error type needs. The nesting depth travels in the context.

use chumsky::{
    DefaultExpected,
    error::{Error, LabelError},
    extra::{Full, SimpleState},
    input::MapExtra,
    prelude::*,
    primitive::map_ctx,
    util::MaybeRef,
};
use quartet_grammars::{ErrorKind, MAX_DEPTH, Span, SyntaxError};

use crate::{
    Arena,
    token::{Lexeme, TokenId, TokenKind, TokenSet},
};

/// A parser of bytes.
pub(crate) trait Lexer<'a, O>: Parser<'a, &'a [u8], O> + Clone {}
impl<'a, O, P: Parser<'a, &'a [u8], O> + Clone> Lexer<'a, O> for P {}

/// A parser of tokens.
pub(crate) trait Rule<'a, O>: Parser<'a, Tokens<'a>, O, Extra<'a>> + Clone + 'a {}
impl<'a, O, P: Parser<'a, Tokens<'a>, O, Extra<'a>> + Clone + 'a> Rule<'a, O> for P {}

pub(crate) type Tokens<'a> = &'a [TokenId];

/// The error type, the state, and the nesting depth as the context.
pub(crate) type Extra<'a> = Full<Failure, SimpleState<Lexed<'a>>, usize>;

/// The lexer's result. chumsky's spans count tokens, and this turns them back into text.
#[derive(Clone, Copy)]
pub(crate) struct Lexed<'a> {
    pub(crate) arena: &'a Arena,
    pub(crate) source: &'a str,
    pub(crate) tokens: Tokens<'a>,
    pub(crate) spans: &'a [Span],
    /// Whether a parser in a [`cut`] has failed.
    doomed: bool,
}

/// Splits `source` into tokens, and parses them all by the rule `start`.
pub(crate) fn run<'a, T: TokenKind, O>(
    arena: &'a Arena,
    source: &'a str,
    blank: impl Lexer<'a, ()>,
    token: impl Lexer<'a, T>,
    start: impl Rule<'a, O>,
) -> Result<O, SyntaxError> {
    let lexed = Lexed::new(arena, source, blank, token);
    let parsed = start.parse_with_state(lexed.tokens, &mut SimpleState(lexed));
    parsed.into_result().map_err(|failures| {
        let Failure { kind, at, expected } = failures[0];
        expected.error::<T>(kind, lexed.offset(at))
    })
}

impl<'a> Lexed<'a> {
    pub(crate) fn new<T: TokenKind>(
        arena: &'a Arena,
        source: &'a str,
        blank: impl Lexer<'a, ()>,
        token: impl Lexer<'a, T>,
    ) -> Self {
        // A character that starts no token is left for the parser to reject, if it gets that far.
        let character = any().then(one_of(0x80..0xc0).repeated());
        let token = token.or(character.to(T::INVALID)).map_with(|token, e| {
            let SimpleSpan { start, end, .. } = e.span();
            (token.id(), Span::new(start, end))
        });
        let lexer = blank.clone().ignore_then(token.then_ignore(blank).repeated().collect());
        let (tokens, spans): (Vec<TokenId>, Vec<Span>) = lexer.parse(source.as_bytes()).unwrap();
        // In the arena they last as long as the tree, so that rules need only one lifetime.
        Self {
            arena,
            source,
            tokens: arena.slice(&tokens),
            spans: arena.slice(&spans),
            doomed: false,
        }
    }

    /// Where the token at `index` starts.
    pub(crate) fn offset(&self, index: usize) -> usize {
        self.spans.get(index).map_or(self.source.len(), |span| span.start())
    }

    /// The text that a range of tokens covers. No tokens lie at the end of the one before.
    #[inline]
    pub(crate) fn span(&self, tokens: SimpleSpan) -> Span {
        let end = tokens.end.checked_sub(1).map_or(0, |last| self.spans[last].end());
        Span::new(self.offset(tokens.start).min(end), end)
    }
}

/// Matches a token.
pub(crate) fn token<'a>(kind: impl TokenKind) -> impl Rule<'a, ()> {
    just(kind.id()).ignored()
}

/// Matches a token whose text matters.
pub(crate) fn lexeme<'a>(kind: impl TokenKind) -> impl Rule<'a, Lexeme<'a>> {
    token(kind).map_with(|(), e| {
        let index = e.span().start;
        let lexed = e.state();
        Lexeme::new(lexed.source, lexed.spans[index])
    })
}

/// Parses what follows an opener, one level deeper.
pub(crate) fn nested<'a, O: 'a>(inside: impl Rule<'a, O>) -> impl Rule<'a, O> {
    let has_room = empty::<Tokens<'a>, Extra<'a>>().try_map_with(|(), e| match *e.ctx() {
        ..MAX_DEPTH => Ok(()),
        _ => {
            Err(Failure { kind: ErrorKind::TooDeep, at: e.span().start, expected: TokenSet::EMPTY })
        }
    });
    has_room.ignore_then(map_ctx::<_, _, _, Extra<'a>, _, _>(|depth: &usize| depth + 1, inside))
}

/// Makes a failure of `parser` final: after it, every `cut` fails at once.
pub(crate) fn cut<'a, O: 'a>(parser: impl Rule<'a, O>) -> impl Rule<'a, O> {
    let has_hope = empty::<Tokens<'a>, Extra<'a>>().try_map_with(|(), e| match e.state().doomed {
        false => Ok(()),
        true => Err(Failure {
            kind: ErrorKind::Unexpected,
            at: e.span().start,
            expected: TokenSet::EMPTY,
        }),
    });
    has_hope.ignore_then(parser.map_err_with_state(|failure, _, lexed| {
        lexed.doomed = true;
        failure
    }))
}

/// The text that the parser just matched.
#[inline]
pub(crate) fn span<'a>(e: &mut MapExtra<'a, '_, Tokens<'a>, Extra<'a>>) -> Span {
    let tokens = e.span();
    e.state().span(tokens)
}

#[inline]
pub(crate) fn arena<'a>(e: &mut MapExtra<'a, '_, Tokens<'a>, Extra<'a>>) -> &'a Arena {
    e.state().arena
}

/// What was wanted at the token with the index `at`.
#[derive(Clone, Copy)]
pub(crate) struct Failure {
    kind: ErrorKind,
    at: usize,
    expected: TokenSet,
}

impl<'a> LabelError<'a, Tokens<'a>, DefaultExpected<'a, TokenId>> for Failure {
    #[inline]
    fn expected_found<E: IntoIterator<Item = DefaultExpected<'a, TokenId>>>(
        expected: E,
        _found: Option<MaybeRef<'a, TokenId>>,
        span: SimpleSpan,
    ) -> Self {
        let expected = expected.into_iter().fold(TokenSet::EMPTY, |set, expected| match expected {
            DefaultExpected::Token(token) => set | TokenSet::only(*token),
            DefaultExpected::EndOfInput => set | TokenSet::only(TokenId::END),
            _ => set,
        });
        Self { kind: ErrorKind::Unexpected, at: span.start, expected }
    }
}

impl<'a> Error<'a, Tokens<'a>> for Failure {
    #[inline]
    fn merge(self, other: Self) -> Self {
        Self { expected: self.expected | other.expected, ..self }
    }
}

/// `[ \t\r\n]*`. chumsky's own `padded` would take other white space too.
pub(crate) fn white_space<'a>() -> impl Lexer<'a, ()> {
    select! { b' ' | b'\t' | b'\r' | b'\n' => () }.repeated()
}

/// `[0-9]+`
pub(crate) fn digits<'a>() -> impl Lexer<'a, ()> {
    let digit = select! { b'0'..=b'9' => () };
    digit.then_ignore(digit.repeated())
}

/// `[A-Za-z][A-Za-z0-9_]*`
pub(crate) fn word<'a>() -> impl Lexer<'a, &'a [u8]> {
    let letter = select! { b'A'..=b'Z' | b'a'..=b'z' => () };
    let tail = select! { b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' | b'_' => () };
    letter.then(tail.repeated()).to_slice()
}

/// A whole word: a keyword, or else `otherwise`.
pub(crate) fn keyword_or<'a, T: TokenKind>(otherwise: T) -> impl Lexer<'a, T> {
    word().map(move |word| T::keyword(word).unwrap_or(otherwise))
}

/// `(\.[0-9]+)?([eE][-+]?[0-9]+)?`
pub(crate) fn fraction_and_exponent<'a>() -> impl Lexer<'a, ()> {
    let fraction = just(b'.').then(digits());
    let exponent = one_of(b"eE").then(one_of(b"-+").or_not()).then(digits());
    fraction.or_not().then(exponent.or_not()).ignored()
}
