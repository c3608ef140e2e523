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
    node::List,
    token::{Lexeme, TokenId, TokenKind, TokenSet, byte_matches},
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
pub(crate) struct Lexed<'a> {
    pub(crate) arena: &'a Arena,
    pub(crate) source: &'a str,
    pub(crate) tokens: Tokens<'a>,
    /// Those of the tokens, between an empty one at each end of the text. So no index needs a test.
    spans: Vec<Span>,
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
    let mut lexed = SimpleState(Lexed::new(arena, source, blank, token));
    let parsed = start.parse_with_state(lexed.tokens, &mut lexed);
    parsed.into_result().map_err(|failures| {
        let Failure { cause, at, expected } = failures[0];
        let kind = match cause {
            Cause::Unexpected => ErrorKind::Unexpected,
            Cause::TooDeep => ErrorKind::TooDeep,
        };
        expected.error::<T>(kind, lexed.offset(at as usize))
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
        let Lists(tokens, mut spans) = lexer.parse(source.as_bytes()).unwrap();
        spans.push(Span::empty(source.len()));
        // In the arena the tokens last as long as the tree, so that rules need only one lifetime.
        Self { arena, source, tokens: arena.slice(&tokens), spans, doomed: false }
    }

    /// Where the token at `index` starts.
    pub(crate) fn offset(&self, index: usize) -> usize {
        self.spans[index + 1].start()
    }

    /// The text that a range of tokens covers. No tokens lie at the end of the one before.
    pub(crate) fn span(&self, tokens: SimpleSpan) -> Span {
        let end = self.spans[tokens.end].end();
        Span::new(self.offset(tokens.start).min(end), end)
    }
}

/// The lexer's tokens, and their spans after the first empty one.
struct Lists(Vec<TokenId>, Vec<Span>);

impl FromIterator<(TokenId, Span)> for Lists {
    fn from_iter<I: IntoIterator<Item = (TokenId, Span)>>(found: I) -> Self {
        let (mut tokens, mut spans) = (Vec::new(), vec![Span::empty(0)]);
        for (token, span) in found {
            tokens.push(token);
            spans.push(span);
        }
        Self(tokens, spans)
    }
}

/// Matches a token.
pub(crate) fn token<'a>(kind: impl TokenKind) -> impl Rule<'a, ()> {
    just(kind.id()).ignored()
}

/// Matches one of several tokens, and gives the value paired with it. A `choice` would make and
/// merge an error for each token that is not there, and this makes one for all.
pub(crate) fn one_token_of<'a, V: Copy + 'a, const N: usize>(
    choices: [(impl TokenKind, V); N],
) -> impl Rule<'a, V> {
    let expected = choices.iter().fold(TokenSet::EMPTY, |set, &(token, _)| set | token);
    custom::<_, Tokens<'a>, V, Extra<'a>>(move |input| {
        let at = input.span_since(&input.cursor()).start as u32;
        match input.next() {
            Some(found) if expected.contains(found) => {
                let keep = |kept, &(token, value)| {
                    if TokenKind::id(token) == found { value } else { kept }
                };
                Ok(choices[1..].iter().fold(choices[0].1, keep))
            }
            _ => Err(Failure { cause: Cause::Unexpected, at, expected }),
        }
    })
}

/// Matches a token whose text matters.
pub(crate) fn lexeme<'a>(kind: impl TokenKind) -> impl Rule<'a, Lexeme<'a>> {
    token(kind).map_with(|(), e| {
        let index = e.span().start;
        let lexed = e.state();
        Lexeme::new(lexed.source, lexed.spans[index + 1])
    })
}

/// Parses what follows an opener, one level deeper.
pub(crate) fn nested<'a, O: 'a>(inside: impl Rule<'a, O>) -> impl Rule<'a, O> {
    let has_room = check(Cause::TooDeep, |_, depth| depth < MAX_DEPTH);
    has_room.ignore_then(map_ctx::<_, _, _, Extra<'a>, _, _>(|depth: &usize| depth + 1, inside))
}

/// Makes a failure of `parser` final: after it, every `cut` fails at once.
pub(crate) fn cut<'a, O: 'a>(parser: impl Rule<'a, O>) -> impl Rule<'a, O> {
    let has_hope = check(Cause::Unexpected, |lexed, _| !lexed.doomed);
    has_hope.ignore_then(parser.map_err_with_state(|failure, _, lexed| {
        lexed.doomed = true;
        failure
    }))
}

/// Matches nothing, if the state and the depth pass `test`.
fn check<'a>(
    cause: Cause,
    test: impl Fn(&Lexed<'a>, usize) -> bool + Clone + 'a,
) -> impl Rule<'a, ()> {
    custom::<_, Tokens<'a>, (), Extra<'a>>(move |input| {
        let (depth, at) = (*input.ctx(), input.span_since(&input.cursor()).start as u32);
        test(input.state(), depth).then_some(()).ok_or(Failure {
            cause,
            at,
            expected: TokenSet::EMPTY,
        })
    })
}

/// An item of a [`list`]. It carries the arena, which `collect` could not reach otherwise.
pub(crate) type Listed<'a, O> = (&'a Arena, O);

pub(crate) fn listed<'a, O: 'a>(item: impl Rule<'a, O>) -> impl Rule<'a, Listed<'a, O>> {
    item.map_with(|item, e| (arena(e), item))
}

/// Collects `items` into a slice in the arena, with no `Vec` for a short list.
pub(crate) fn list<'a, O: Copy + 'a>(
    items: impl IterParser<'a, Tokens<'a>, Listed<'a, O>, Extra<'a>> + Clone + 'a,
) -> impl Rule<'a, &'a [O]> {
    items.collect().map(|InArena(slice)| slice)
}

struct InArena<'a, O>(&'a [O]);

impl<'a, O: Copy> FromIterator<Listed<'a, O>> for InArena<'a, O> {
    fn from_iter<I: IntoIterator<Item = Listed<'a, O>>>(items: I) -> Self {
        let (mut home, mut list) = (None, List::new());
        for (arena, item) in items {
            home = Some(arena);
            list.push(item);
        }
        Self(home.map_or(&[], |arena| arena.slice(&list)))
    }
}

/// The text that the parser just matched.
pub(crate) fn span<'a>(e: &mut MapExtra<'a, '_, Tokens<'a>, Extra<'a>>) -> Span {
    let tokens = e.span();
    e.state().span(tokens)
}

pub(crate) fn arena<'a>(e: &mut MapExtra<'a, '_, Tokens<'a>, Extra<'a>>) -> &'a Arena {
    e.state().arena
}

/// What was wanted at the token with the index `at`.
#[derive(Clone, Copy)]
pub(crate) struct Failure {
    cause: Cause,
    at: u32,
    expected: TokenSet,
}

/// Every token that is tried in vain makes a [`Failure`], and with no padding it is quick to copy.
#[derive(Clone, Copy)]
#[repr(u32)]
enum Cause {
    Unexpected,
    TooDeep,
}

impl<'a> LabelError<'a, Tokens<'a>, DefaultExpected<'a, TokenId>> for Failure {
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
        Self { cause: Cause::Unexpected, at: span.start as u32, expected }
    }
}

impl<'a> Error<'a, Tokens<'a>> for Failure {
    fn merge(self, other: Self) -> Self {
        Self { expected: self.expected | other.expected, ..self }
    }
}

/// All the bytes that pass `test`. `repeated` would end each run by failing and going back.
pub(crate) fn bytes_while<'a>(test: impl Fn(u8) -> bool + Clone) -> impl Lexer<'a, ()> {
    custom(move |input| {
        while input.peek().is_some_and(&test) {
            input.skip();
        }
        Ok(())
    })
}

/// `[ \t\r\n]*`. chumsky's own `padded` would take other white space too.
pub(crate) fn white_space<'a>() -> impl Lexer<'a, ()> {
    bytes_while(|byte| byte_matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
}

/// `[-+]?`, which likewise looks before it reads.
pub(crate) fn sign<'a>() -> impl Lexer<'a, ()> {
    custom(|input| {
        if let Some(b'-' | b'+') = input.peek() {
            input.skip();
        }
        Ok(())
    })
}

/// `[0-9]+`
pub(crate) fn digits<'a>() -> impl Lexer<'a, ()> {
    select! { b'0'..=b'9' => () }.then_ignore(bytes_while(|byte| byte.is_ascii_digit()))
}

/// `[A-Za-z][A-Za-z0-9_]*`
pub(crate) fn word<'a>() -> impl Lexer<'a, &'a [u8]> {
    let letter = select! { b'A'..=b'Z' | b'a'..=b'z' => () };
    letter.then(bytes_while(is_word_character)).to_slice()
}

fn is_word_character(byte: u8) -> bool {
    byte_matches!(byte, b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' | b'_')
}

/// A whole word: a keyword, or else `otherwise`.
pub(crate) fn keyword_or<'a, T: TokenKind>(otherwise: T) -> impl Lexer<'a, T> {
    word().map(move |word| T::keyword(word).unwrap_or(otherwise))
}

/// `(\.[0-9]+)?([eE][-+]?[0-9]+)?`
pub(crate) fn fraction_and_exponent<'a>() -> impl Lexer<'a, ()> {
    let fraction = just(b'.').then(digits());
    let exponent = select! { b'e' | b'E' => () }.then(sign()).then(digits());
    fraction.or_not().then(exponent.or_not()).ignored()
}
