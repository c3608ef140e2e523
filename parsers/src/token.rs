//! Token names and sets of tokens: the little that the four engines of a language share.

use quartet_grammars::{ErrorKind, Span, SyntaxError};

/// A token's text and its place.
#[derive(Clone, Copy)]
pub(crate) struct Lexeme<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

impl<'a> Lexeme<'a> {
    #[inline]
    pub(crate) fn new(source: &'a str, span: Span) -> Self {
        Self { text: &source[span.range()], span }
    }
}

/// Like `matches!` for a byte, by one look in a table. That is quicker than several comparisons.
#[allow(unused_macros, reason = "pest has no use for it")]
macro_rules! byte_matches {
    ($byte:expr, $pattern:pat) => {{
        const TABLE: [bool; 256] = {
            let (mut table, mut index) = ([false; 256], 0);
            while index < table.len() {
                table[index] = matches!(index as u8, $pattern);
                index += 1;
            }
            table
        };
        TABLE[usize::from($byte)]
    }};
}
#[allow(unused_imports, reason = "pest has no use for it")]
pub(crate) use byte_matches;

/// A token's number within its language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TokenId(pub(crate) u8);

impl TokenId {
    pub(crate) const END: Self = Self(0);
}

/// The tokens of a language. [`tokens!`] implements this.
pub(crate) trait TokenKind: Copy + Eq + 'static {
    /// The end of the input.
    const END: Self;
    /// A character that starts no token.
    const INVALID: Self;
    /// Every token, in the order of their ids.
    const ALL: &[Self];
    /// Whether keywords may be in any case.
    const IGNORE_CASE: bool;

    fn id(self) -> TokenId;

    /// A literal's text, or a class's name in angle brackets.
    fn name(self) -> &'static str;

    fn is_keyword(self) -> bool;

    /// The keyword that `word` spells, if any.
    fn keyword(word: &[u8]) -> Option<Self>;
}

/// A set of a language's tokens, one bit for each.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct TokenSet(u64);

impl TokenSet {
    pub(crate) const EMPTY: Self = Self(0);

    #[inline]
    pub(crate) const fn only(token: TokenId) -> Self {
        Self(1 << token.0)
    }

    #[inline]
    pub(crate) const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub(crate) const fn contains(self, token: TokenId) -> bool {
        self.0 & Self::only(token).0 != 0
    }

    /// An error that expects the tokens of this set.
    pub(crate) fn error<T: TokenKind>(self, kind: ErrorKind, at: usize) -> SyntaxError {
        let members = T::ALL.iter().filter(|token| self.contains(token.id()));
        SyntaxError::new(kind, at).expecting(members.map(|token| token.name()))
    }
}

impl<T: TokenKind> From<T> for TokenSet {
    #[inline]
    fn from(token: T) -> Self {
        Self::only(token.id())
    }
}

impl<S: Into<Self>> std::ops::BitOr<S> for TokenSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: S) -> Self {
        self.union(other.into())
    }
}

/// Declares `enum Token` from the names that the grammar file uses, adding `End` and `Invalid`.
macro_rules! tokens {
    (
        classes: { $($class:ident = $class_name:literal),* $(,)? },
        symbols: { $($symbol:ident = $symbol_text:literal),* $(,)? },
        keywords: { $($keyword:ident = $keyword_text:literal),* $(,)? },
        ignore_case: $ignore_case:literal $(,)?
    ) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Token { End, Invalid, $($class,)* $($symbol,)* $($keyword,)* }

        impl Token {
            #[allow(dead_code, reason = "not every engine needs sets")]
            const fn set(tokens: &[Self]) -> $crate::token::TokenSet {
                use $crate::token::{TokenId, TokenSet};
                match tokens {
                    [] => TokenSet::EMPTY,
                    [first, rest @ ..] => TokenSet::only(TokenId(*first as u8)).union(Self::set(rest)),
                }
            }
        }

        impl $crate::token::TokenKind for Token {
            const END: Self = Self::End;
            const INVALID: Self = Self::Invalid;
            const ALL: &[Self] = &[Self::End, Self::Invalid, $(Self::$class,)* $(Self::$symbol,)* $(Self::$keyword,)*];
            const IGNORE_CASE: bool = $ignore_case;

            #[inline]
            fn id(self) -> $crate::token::TokenId {
                $crate::token::TokenId(self as u8)
            }

            #[inline]
            fn name(self) -> &'static str {
                match self {
                    Self::End => "<end>",
                    Self::Invalid => "<invalid>",
                    $(Self::$class => $class_name,)*
                    $(Self::$symbol => $symbol_text,)*
                    $(Self::$keyword => $keyword_text,)*
                }
            }

            #[inline]
            fn is_keyword(self) -> bool {
                [$(Self::$keyword),*].contains(&self)
            }

            #[inline]
            fn keyword(word: &[u8]) -> Option<Self> {
                #[allow(unused_variables, reason = "some languages have no keywords")]
                let spells = |text: &str| match Self::IGNORE_CASE {
                    true => word.eq_ignore_ascii_case(text.as_bytes()),
                    false => word == text.as_bytes(),
                };
                $(if spells($keyword_text) { return Some(Self::$keyword); })*
                None
            }
        }
    };
}
pub(crate) use tokens;
