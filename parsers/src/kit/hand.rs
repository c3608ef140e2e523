//! The kit for recursive descent by hand: a cursor with one token of lookahead.
//!
//! Every test of the current token adds to the set of expected tokens, and moving on clears it. So
//! when a rule gives up, the set holds exactly the tokens that would have let the parse go on.

use quartet_grammars::{ErrorKind, MAX_DEPTH, Span, SyntaxError};

use crate::{
    Arena,
    token::{Lexeme, TokenKind, TokenSet},
};

/// What a rule returns. The cursor knows where a failure is, and what was expected there.
pub(crate) type Parsed<T> = Result<T, ErrorKind>;

/// A language's lexer.
pub(crate) trait Scan: TokenKind {
    /// The token at the front of `text`, and its length.
    fn scan(text: &[u8]) -> (Self, usize);

    /// The length of what is skipped at the front of `text`.
    #[inline]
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
}

/// Parses the whole of `source` by the rule `start`.
pub(crate) fn run<'a, T: Scan, O>(
    arena: &'a Arena,
    source: &'a str,
    start: impl FnOnce(&mut Cursor<'a, T>) -> Parsed<O>,
) -> Result<O, SyntaxError> {
    let mut p = Cursor::new(arena, source);
    let parsed = start(&mut p).and_then(|tree| p.expect(T::END).map(|()| tree));
    parsed.map_err(|kind| p.expected.error::<T>(kind, p.start))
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
        };
        p.advance();
        p
    }

    /// Is the current token `token`?
    #[inline(always)]
    pub(crate) fn at(&mut self, token: T) -> bool {
        self.at_any(token.into())
    }

    /// Is the current token one of `tokens`?
    #[inline(always)]
    pub(crate) fn at_any(&mut self, tokens: TokenSet) -> bool {
        self.expected = self.expected | tokens;
        tokens.contains(self.token.id())
    }

    /// The value paired with the current token, if it is among `choices`.
    #[inline(always)]
    pub(crate) fn at_one_of<V, const N: usize>(&mut self, choices: [(T, V); N]) -> Option<V> {
        let tokens = choices.iter().fold(TokenSet::EMPTY, |set, &(token, _)| set | token);
        if !self.at_any(tokens) {
            return None;
        }
        choices.into_iter().find(|&(token, _)| token == self.token).map(|(_, value)| value)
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
    pub(crate) fn eat_one_of<V, const N: usize>(&mut self, choices: [(T, V); N]) -> Option<V> {
        let value = self.at_one_of(choices)?;
        self.advance();
        Some(value)
    }

    /// Moves past `token`, which must be there.
    #[inline(always)]
    pub(crate) fn expect(&mut self, token: T) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.fail() }
    }

    /// Like [`expect`](Self::expect), for a token whose text matters.
    #[inline(always)]
    pub(crate) fn take(&mut self, token: T) -> Parsed<Lexeme<'a>> {
        let span = Span::new(self.start, self.end);
        self.expect(token).map(|()| Lexeme::new(self.source, span))
    }

    /// Like [`eat`](Self::eat), for a token whose text matters.
    #[inline(always)]
    pub(crate) fn try_take(&mut self, token: T) -> Option<Lexeme<'a>> {
        self.take(token).ok()
    }

    /// Gives up at the current token.
    #[inline]
    pub(crate) fn fail<O>(&self) -> Parsed<O> {
        Err(ErrorKind::Unexpected)
    }

    /// Parses what follows an opener, one level deeper.
    #[inline(always)]
    pub(crate) fn nested<O>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<O>) -> Parsed<O> {
        if self.depth == MAX_DEPTH {
            return Err(ErrorKind::TooDeep);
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
    #[inline(never)]
    pub(crate) fn advance(&mut self) {
        let text = self.source.as_bytes();
        let start = self.end + T::blank(&text[self.end..]);
        let (token, length) = T::scan(&text[start..]);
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
#[inline]
pub(crate) fn white_space(text: &[u8]) -> usize {
    run_of(text, |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
}

/// The length of `[0-9]*`.
#[inline]
pub(crate) fn digits(text: &[u8]) -> usize {
    run_of(text, |byte| byte.is_ascii_digit())
}

/// Scans a whole word: a keyword, or else `otherwise`.
#[inline(always)]
pub(crate) fn word<T: TokenKind>(text: &[u8], otherwise: T) -> (T, usize) {
    let length = run_of(text, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
    (T::keyword(&text[..length]).unwrap_or(otherwise), length)
}

/// The length of `(\.[0-9]+)?([eE][-+]?[0-9]+)?`.
#[inline]
pub(crate) fn fraction_and_exponent(text: &[u8]) -> usize {
    let fraction = match text {
        [b'.', b'0'..=b'9', ..] => 1 + digits(&text[1..]),
        _ => 0,
    };
    let marker = match text[fraction..] {
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        _ => return fraction,
    };
    fraction + marker + digits(&text[fraction + marker..])
}
