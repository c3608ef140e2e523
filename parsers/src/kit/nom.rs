//! The kit for nom: an input that carries state, and a parser for one token.
//!
//! There is no lexer. Each rule tries tokens straight on the bytes, and backtracks when they fail.
//! `opt`, `alt` and `many0` throw errors away, so the error type is `()`. Instead [`token`] notes
//! the furthest place that it has reached, and every token that has failed there.

use std::{
    cell::Cell,
    iter::{Copied, Enumerate},
    slice,
};

use nom::{
    IResult, Mode, Needed, OutputMode, PResult, Parser,
    branch::alt,
    bytes::complete::{tag, tag_no_case, take_while},
    character::complete::{char, digit1, multispace0},
    combinator::{eof, not, opt, peek, recognize, verify},
    multi::fold_many0,
    number::complete::u8 as any,
    sequence::{preceded, terminated},
};
use quartet_grammars::{ErrorKind, MAX_DEPTH, Span, SyntaxError};

use crate::{
    Arena,
    node::List,
    token::{Lexeme, TokenKind, TokenSet, byte_matches},
};

/// What a rule returns. `Err::Failure` means that the nesting is too deep.
pub(crate) type Parsed<'a, O> = IResult<Input<'a>, O, ()>;

/// What the recogniser of a token returns: the rest of the text, and the token's bytes.
pub(crate) type Recognized<'a> = IResult<&'a [u8], &'a [u8], ()>;

/// A language's tokens.
pub(crate) trait Recognize: TokenKind {
    /// Matches this token at the front of `text`.
    fn recognize(self, text: &[u8]) -> Recognized<'_>;

    /// Matches what is skipped between tokens.
    #[inline]
    fn blank(text: &[u8]) -> Recognized<'_> {
        multispace0(text)
    }
}

struct State<'a> {
    arena: &'a Arena,
    source: &'a str,
    /// Where the last token that matched ends.
    last_end: Cell<usize>,
    /// How many bytes are left after the furthest token, and the tokens that have failed there.
    unread: Cell<usize>,
    expected: Cell<TokenSet>,
    depth: Cell<usize>,
}

/// The text still to be parsed, which starts at a token.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    rest: &'a [u8],
    state: &'a State<'a>,
}

/// Parses the whole of `source` by the rule `start`.
pub(crate) fn run<'a, T: Recognize, O>(
    arena: &'a Arena,
    source: &'a str,
    start: impl Parser<Input<'a>, Output = O, Error = ()>,
) -> Result<O, SyntaxError> {
    let input = Input::new::<T>(arena, source);
    let parsed = terminated(start, token(T::END)).parse(input);
    parsed.map(|(_, tree)| tree).map_err(|error| {
        let at = source.len() - input.state.unread.get();
        match error {
            nom::Err::Failure(()) => SyntaxError::new(ErrorKind::TooDeep, at),
            _ => input.state.expected.get().error::<T>(ErrorKind::Unexpected, at),
        }
    })
}

/// Matches a token and the blanks after it.
#[inline]
pub(crate) fn token<'a, T: Recognize>(
    kind: T,
) -> impl Parser<Input<'a>, Output = Lexeme<'a>, Error = ()> {
    OneToken(kind)
}

/// A closure would do, but as a `Parser` it is inlined where its kind is a constant, and nom's
/// output mode tells it when nobody wants the lexeme.
struct OneToken<T>(T);

impl<'a, T: Recognize> Parser<Input<'a>> for OneToken<T> {
    type Output = Lexeme<'a>;
    type Error = ();

    #[inline(always)]
    fn process<M: OutputMode>(
        &mut self,
        input: Input<'a>,
    ) -> PResult<M, Input<'a>, Lexeme<'a>, ()> {
        let found = if self.0 == T::END { eof(input.rest) } else { self.0.recognize(input.rest) };
        let Ok((rest, text)) = found else {
            input.note_expected(self.0);
            return Err(nom::Err::Error(M::Error::bind(|| ())));
        };
        let span = Span::new(input.offset(), input.offset() + text.len());
        input.state.last_end.set(span.end());
        let rest = T::blank(rest).map_or(rest, |(rest, _)| rest);
        if rest.len() < input.state.unread.get() {
            input.state.unread.set(rest.len());
            input.state.expected.set(TokenSet::EMPTY);
        }
        Ok((Input { rest, ..input }, M::Output::bind(|| Lexeme::new(input.state.source, span))))
    }
}

/// Parses what follows an opener, one level deeper.
#[inline]
pub(crate) fn nested<'a, O>(
    mut inside: impl Parser<Input<'a>, Output = O, Error = ()>,
) -> impl Parser<Input<'a>, Output = O, Error = ()> {
    move |input: Input<'a>| {
        let depth = &input.state.depth;
        if depth.get() == MAX_DEPTH {
            return Err(nom::Err::Failure(()));
        }
        depth.update(|depth| depth + 1);
        let parsed = inside.parse(input);
        depth.update(|depth| depth - 1);
        parsed
    }
}

/// `item { separator item }`, as a slice in the arena. nom's own `separated_list1` would allocate
/// a `Vec` for each list.
#[inline]
pub(crate) fn separated<'a, O: Copy + 'a>(
    separator: impl Recognize,
    item: impl Fn(Input<'a>) -> Parsed<'a, O> + Copy,
) -> impl Parser<Input<'a>, Output = &'a [O], Error = ()> {
    move |input: Input<'a>| {
        let mut items = List::new();
        let (rest, first) = item(input)?;
        items.push(first);
        let further = preceded(token(separator), item);
        let (rest, ()) = fold_many0(further, || (), |(), item| items.push(item)).parse(rest)?;
        Ok((rest, input.arena().slice(&items)))
    }
}

impl<'a> Input<'a> {
    fn new<T: Recognize>(arena: &'a Arena, source: &'a str) -> Self {
        let text = source.as_bytes();
        let rest = T::blank(text).map_or(text, |(rest, _)| rest);
        let state = arena.alloc(State {
            arena,
            source,
            last_end: Cell::new(0),
            unread: Cell::new(rest.len()),
            expected: Cell::default(),
            depth: Cell::new(0),
        });
        Self { rest, state }
    }

    #[inline]
    pub(crate) fn arena(self) -> &'a Arena {
        self.state.arena
    }

    #[inline]
    pub(crate) fn offset(self) -> usize {
        self.state.source.len() - self.rest.len()
    }

    /// The tokens matched so far, from this input on.
    #[inline]
    pub(crate) fn span(self) -> Span {
        let end = self.state.last_end.get();
        Span::new(self.offset().min(end), end)
    }

    #[inline]
    fn note_expected(self, kind: impl TokenKind) {
        if self.rest.len() == self.state.unread.get() {
            self.state.expected.update(|expected| expected | kind);
        }
    }
}

/// Matches a symbol's text.
#[inline]
pub(crate) fn symbol(kind: impl TokenKind, text: &[u8]) -> Recognized<'_> {
    match kind.name().as_bytes() {
        // `char` compares one byte with no loop.
        &[byte] => recognize(char(byte.into())).parse(text),
        name => tag(name)(text),
    }
}

/// Matches a whole word that is the keyword `kind`.
#[inline]
pub(crate) fn keyword<T: TokenKind>(kind: T, text: &[u8]) -> Recognized<'_> {
    let boundary = not(verify(any, |&byte| is_word_character(byte)));
    match T::IGNORE_CASE {
        true => terminated(tag_no_case(kind.name()), boundary).parse(text),
        false => terminated(|text| symbol(kind, text), boundary).parse(text),
    }
}

/// Matches a whole word that is none of the language's keywords.
#[inline]
pub(crate) fn identifier<T: TokenKind>(text: &[u8]) -> Recognized<'_> {
    verify(word, |word| T::keyword(word).is_none()).parse(text)
}

/// `[A-Za-z][A-Za-z0-9_]*`
#[inline]
pub(crate) fn word(text: &[u8]) -> Recognized<'_> {
    preceded(peek(verify(any, u8::is_ascii_alphabetic)), take_while(is_word_character)).parse(text)
}

fn is_word_character(byte: u8) -> bool {
    byte_matches!(byte, b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' | b'_')
}

/// `[-+]?`
#[inline]
pub(crate) fn sign(text: &[u8]) -> Recognized<'_> {
    recognize(opt(alt((char('-'), char('+'))))).parse(text)
}

/// `(\.[0-9]+)?([eE][-+]?[0-9]+)?`
#[inline]
pub(crate) fn fraction_and_exponent(text: &[u8]) -> Recognized<'_> {
    let fraction = (char('.'), digit1);
    let exponent = (alt((char('e'), char('E'))), sign, digit1);
    recognize((opt(fraction), opt(exponent))).parse(text)
}

/// Only nom-language's `precedence` needs this. nom's own repetitions compare `input_len`.
impl PartialEq for Input<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.rest.len() == other.rest.len()
    }
}

impl<'a> nom::Input for Input<'a> {
    type Item = u8;
    type Iter = Copied<slice::Iter<'a, u8>>;
    type IterIndices = Enumerate<Self::Iter>;

    #[inline]
    fn input_len(&self) -> usize {
        self.rest.len()
    }

    fn take(&self, index: usize) -> Self {
        Self { rest: &self.rest[..index], ..*self }
    }

    fn take_from(&self, index: usize) -> Self {
        Self { rest: &self.rest[index..], ..*self }
    }

    fn take_split(&self, index: usize) -> (Self, Self) {
        (self.take_from(index), self.take(index))
    }

    fn position<P: Fn(u8) -> bool>(&self, predicate: P) -> Option<usize> {
        self.rest.position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.rest.iter_elements()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.rest.iter_indices()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        self.rest.slice_index(count)
    }
}
