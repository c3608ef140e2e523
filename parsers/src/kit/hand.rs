//! The kit for recursive descent by hand: a cursor with one token of lookahead.
//!
//! Every test of the current token adds to the set of expected tokens, and moving on clears it. So
//! when a rule gives up, the set holds exactly the tokens that would have let the parse go on.
//!
//! A reference or a slice comes back from a call in registers. A whole node goes through memory, and
//! the processor waits to read it back. So where nodes are small and many, a rule gives a reference
//! (`boolean`), or the rules are inlined up to the one that gives a list (`tuple` and `json`).

use std::hint::select_unpredictable;

use quartet_grammars::{ErrorKind, MAX_DEPTH, Span, SyntaxError};

pub(crate) use crate::kit::lanes::digits;
use crate::{
    Arena,
    kit::lanes::{letters, spaces},
    token::{Lexeme, TokenKind, TokenSet, byte_matches},
};

/// What a rule returns.
pub(crate) type Parsed<T> = Result<T, Failed>;

/// The cursor knows what the failure is, where it is, and what was expected there.
pub(crate) struct Failed;

/// A language's lexer.
pub(crate) trait Scan: TokenKind {
    /// The token at the front of `text`, and its length.
    ///
    /// It is usually `inline(always)`, as [`Cursor::advance`] explains. Whatever is long or rare then
    /// goes in a function that is `inline(never)`, to keep the copies small.
    fn scan(text: &[u8]) -> (Self, usize);

    /// The length of what is skipped at the front of `text`.
    #[inline(always)]
    fn blank(text: &[u8]) -> usize {
        white_space(text)
    }
}

pub(crate) struct Cursor<'a, T> {
    pub(crate) arena: &'a Arena,
    source: &'a str,
    token: T,
    start: usize,
    end: usize,
    /// Where the token before this one ends.
    last_end: usize,
    expected: TokenSet,
    depth: usize,
    failure: ErrorKind,
}

/// Parses the whole of `source` by the rule `start`.
pub(crate) fn run<'a, T: Scan, O>(
    arena: &'a Arena,
    source: &'a str,
    start: impl FnOnce(&mut Cursor<'a, T>) -> Parsed<O>,
) -> Result<O, SyntaxError> {
    let mut p = Cursor::new(arena, source);
    let parsed = start(&mut p).and_then(|tree| p.expect(T::END).map(|()| tree));
    parsed.map_err(|Failed| p.expected.error::<T>(p.failure, p.start))
}

impl<'a, T: Scan> Cursor<'a, T> {
    fn new(arena: &'a Arena, source: &'a str) -> Self {
        let expected = TokenSet::EMPTY;
        let mut p = Self {
            arena,
            source,
            token: T::END,
            start: 0,
            end: 0,
            last_end: 0,
            expected,
            depth: 0,
            failure: ErrorKind::Unexpected,
        };
        p.advance();
        p
    }

    /// Is the current token `token`?
    #[inline]
    pub(crate) fn at(&mut self, token: T) -> bool {
        self.at_any(token.into())
    }

    /// Is the current token one of `tokens`?
    #[inline]
    pub(crate) fn at_any(&mut self, tokens: TokenSet) -> bool {
        self.expected = self.expected | tokens;
        tokens.contains(self.token.id())
    }

    /// The value paired with the current token, if it is among `choices`.
    #[inline(always)]
    pub(crate) fn at_one_of<V: Copy, const N: usize>(&mut self, choices: [(T, V); N]) -> Option<V> {
        let tokens = choices.iter().fold(TokenSet::EMPTY, |set, &(token, _)| set | token);
        if !self.at_any(tokens) {
            return None;
        }
        let mut found = choices[0].1;
        for &(token, value) in &choices[1..] {
            // An `if` would make the processor guess which of them it is.
            found = select_unpredictable(token == self.token, value, found);
        }
        Some(found)
    }

    /// Moves past `token` if it is there, and says whether it was.
    #[inline(always)]
    pub(crate) fn eat(&mut self, token: T) -> bool {
        let found = self.at(token);
        if found {
            self.advance();
        }
        found
    }

    /// Moves past one of several tokens, and gives the value paired with it.
    #[inline(always)]
    pub(crate) fn eat_one_of<V: Copy, const N: usize>(
        &mut self,
        choices: [(T, V); N],
    ) -> Option<V> {
        let value = self.at_one_of(choices)?;
        self.advance();
        Some(value)
    }

    /// Moves past `token`, which must be there.
    pub(crate) fn expect(&mut self, token: T) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.fail() }
    }

    /// Like [`expect`](Self::expect), for a token whose text matters.
    #[inline(always)]
    pub(crate) fn take(&mut self, token: T) -> Parsed<Lexeme<'a>> {
        if !self.at(token) {
            return self.fail();
        }
        let lexeme = Lexeme::new(self.source, Span::new(self.start, self.end));
        self.advance();
        Ok(lexeme)
    }

    /// Like [`eat`](Self::eat), for a token whose text matters.
    #[inline]
    pub(crate) fn try_take(&mut self, token: T) -> Option<Lexeme<'a>> {
        self.take(token).ok()
    }

    /// Gives up at the current token.
    #[inline]
    pub(crate) fn fail<O>(&self) -> Parsed<O> {
        Err(Failed)
    }

    /// Parses what follows an opener, one level deeper.
    pub(crate) fn nested<O>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<O>) -> Parsed<O> {
        if self.depth == MAX_DEPTH {
            self.failure = ErrorKind::TooDeep;
            return self.fail();
        }
        self.depth += 1;
        let parsed = inside(self);
        self.depth -= 1;
        parsed
    }

    /// Where the current token starts.
    #[inline]
    pub(crate) fn start(&self) -> usize {
        self.start
    }

    /// The tokens read since [`start`](Self::start) gave `start`.
    #[inline]
    pub(crate) fn span_from(&self, start: usize) -> Span {
        Span::new(start.min(self.last_end), self.last_end)
    }

    /// Moves to the next token.
    ///
    /// With a copy of this at each place in the rules, the processor learns which tokens are likely
    /// at that place.
    #[inline(always)]
    pub(crate) fn advance(&mut self) {
        let rest = &self.source.as_bytes()[self.end..];
        let blank = T::blank(rest);
        let (token, length) = T::scan(&rest[blank..]);
        let start = self.end + blank;
        self.last_end = self.end;
        (self.token, self.start, self.end) = (token, start, start + length);
        self.expected = TokenSet::EMPTY;
    }
}

/// The length of the run of bytes at the front of `text` that pass `test`.
#[inline]
pub(crate) fn run_of(text: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let mut length = 0;
    while length < text.len() && test(text[length]) {
        length += 1;
    }
    length
}

/// The length of `[ \t\r\n]*`.
#[inline(always)]
pub(crate) fn white_space(text: &[u8]) -> usize {
    match text {
        [b'!'..=0xff, ..] => 0,
        [b' ', b'!'..=0xff, ..] => 1,
        _ => lines_and_indentation(text),
    }
}

#[inline(never)]
fn lines_and_indentation(text: &[u8]) -> usize {
    let mut length = 0;
    while let Some(b' ' | b'\t' | b'\r' | b'\n') = text.get(length) {
        length += 1 + spaces(&text[length + 1..]);
    }
    length
}

/// Scans a whole word: a keyword, or else `otherwise`.
#[inline(always)]
pub(crate) fn word<T: TokenKind>(text: &[u8], otherwise: T) -> (T, usize) {
    let mut length = letters(text);
    while text.get(length).is_some_and(|&byte| is_word_character(byte)) {
        length += 1;
    }
    (T::keyword(&text[..length]).unwrap_or(otherwise), length)
}

/// Scans a word that starts like `keyword`, in a language that has no identifiers.
#[inline(always)]
pub(crate) fn keyword<T: TokenKind>(text: &[u8], keyword: T) -> (T, usize) {
    match text.strip_prefix(keyword.name().as_bytes()) {
        Some([next, ..]) if is_word_character(*next) => invalid(text),
        Some(_) => (keyword, keyword.name().len()),
        None => invalid(text),
    }
}

/// Scans one of some keywords that all have the same length, likewise.
#[inline(always)]
pub(crate) fn keyword_among<T: TokenKind, const N: usize>(
    text: &[u8],
    keywords: [T; N],
) -> (T, usize) {
    let Some((word, after)) = text.split_at_checked(keywords[0].name().len()) else {
        return invalid(text);
    };
    let mut found = T::INVALID;
    for keyword in keywords {
        // An `if` would make the processor guess which of them it is.
        found = select_unpredictable(word == keyword.name().as_bytes(), keyword, found);
    }
    match after {
        [next, ..] if is_word_character(*next) => invalid(text),
        _ if found == T::INVALID => invalid(text),
        _ => (found, word.len()),
    }
}

/// Scans what is no token: a whole word, or else one byte.
#[cold]
pub(crate) fn invalid<T: TokenKind>(text: &[u8]) -> (T, usize) {
    (T::INVALID, if text[0].is_ascii_alphabetic() { run_of(text, is_word_character) } else { 1 })
}

fn is_word_character(byte: u8) -> bool {
    byte_matches!(byte, b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' | b'_')
}

/// The length of `(\.[0-9]+)?([eE][-+]?[0-9]+)?`.
#[inline(always)]
pub(crate) fn fraction_and_exponent(text: &[u8]) -> usize {
    let fraction = match text {
        [b'.', b'0'..=b'9', rest @ ..] => 2 + digits(rest),
        _ => 0,
    };
    match text.get(fraction) {
        Some(b'e' | b'E') => fraction + exponent(&text[fraction..]),
        _ => fraction,
    }
}

fn exponent(text: &[u8]) -> usize {
    match text {
        [_, b'0'..=b'9', rest @ ..] => 2 + digits(rest),
        [_, b'+' | b'-', b'0'..=b'9', rest @ ..] => 3 + digits(rest),
        _ => 0,
    }
}

/// Whether `text` starts with a digit.
#[inline]
pub(crate) fn at_digit(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_digit)
}
