//! What can be wrong with an input or a grammar, and what a parser answers.

use std::{borrow::Cow, fmt};

use crate::{MAX_DEPTH, Span, Tree};

/// The ways in which an input can be wrong. Only a recovering parser gives the last five.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence has this token here.
    Unexpected,
    /// The token follows an opener past [`MAX_DEPTH`].
    TooDeep,
    /// The input is longer than [`Span::MAX_OFFSET`], or the reference has used up
    /// [its memory](crate::Reference::with_memory) at this token.
    TooLong,
    /// The grammar reads the input in so many ways that the general parser gave up at this token.
    TooAmbiguous,
    /// The expected token was assumed to be there.
    Missing,
    /// One token was skipped, and the expected one came next.
    Extra,
    /// One token was taken to stand for the expected one.
    Replaced,
    /// The token cannot start the rule that is due.
    CannotStart,
    /// The token cannot follow the rule that has just ended.
    CannotFollow,
}

impl ErrorKind {
    /// The kind's name in JSON, such as `too-deep`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unexpected => "unexpected",
            Self::TooDeep => "too-deep",
            Self::TooLong => "too-long",
            Self::TooAmbiguous => "too-ambiguous",
            Self::Missing => "missing",
            Self::Extra => "extra",
            Self::Replaced => "replaced",
            Self::CannotStart => "cannot-start",
            Self::CannotFollow => "cannot-follow",
        }
    }
}

/// One thing wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// What is wrong.
    pub kind: ErrorKind,
    /// The byte offset of the token at fault, or the input's length if it ends too soon.
    pub at: usize,
    /// Token names, sorted by their bytes: every token that could be here (`Unexpected`), the one
    /// that was due (`Missing`, `Extra`, `Replaced`), or those that start the rule (`CannotStart`).
    pub expected: Vec<Cow<'static, str>>,
    /// The tokens that recovery passed over, if any.
    pub skipped: Option<Span>,
}

impl SyntaxError {
    /// An error that expects and skips nothing.
    pub fn new(kind: ErrorKind, at: usize) -> Self {
        Self { kind, at, expected: Vec::new(), skipped: None }
    }

    /// The same error with these token names, given in any order, as its expected set.
    pub fn expecting(
        mut self,
        names: impl IntoIterator<Item = impl Into<Cow<'static, str>>>,
    ) -> Self {
        self.expected = names.into_iter().map(Into::into).collect();
        self.expected.sort_unstable();
        self.expected.dedup();
        self
    }

    /// The same error, having skipped `span`.
    pub fn skipping(mut self, span: Option<Span>) -> Self {
        self.skipped = span;
        self
    }

    /// Refuses a text whose offsets a [`Span`] cannot hold.
    #[inline]
    pub fn check_length(source: &str) -> Result<(), Self> {
        if source.len() > Span::MAX_OFFSET {
            return Err(Self::new(ErrorKind::TooLong, 0));
        }
        Ok(())
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: ", self.at)?;
        match self.kind {
            ErrorKind::Unexpected => f.write_str("expected")?,
            ErrorKind::TooDeep => write!(f, "nested deeper than {MAX_DEPTH} levels")?,
            kind => f.write_str(kind.name())?,
        }
        self.expected.iter().try_for_each(|name| write!(f, " {name}"))?;
        self.skipped.map_or(Ok(()), |span| write!(f, " (skipped {span:?})"))
    }
}

impl std::error::Error for SyntaxError {}

/// A parser's whole answer. A plain parser gives a tree or one error; a recovering one gives both.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The tree, if there is one.
    pub tree: Option<Tree>,
    /// The errors, in the order of their offsets.
    pub errors: Vec<SyntaxError>,
}

impl Outcome {
    /// An answer made of these parts.
    pub fn new(tree: Option<Tree>, errors: Vec<SyntaxError>) -> Self {
        Self { tree, errors }
    }
}

impl From<Result<Tree, SyntaxError>> for Outcome {
    fn from(result: Result<Tree, SyntaxError>) -> Self {
        match result {
            Ok(tree) => Self::new(Some(tree), Vec::new()),
            Err(error) => Self::new(None, vec![error]),
        }
    }
}

/// Why a grammar cannot be read or used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct GrammarError {
    /// What is wrong, for a person.
    pub message: String,
    /// Where in the grammar's text, or in the one that `in_rules` names.
    pub span: Span,
    /// For a fault in one of [`ReadOptions::rules`](crate::ReadOptions::rules), its index there.
    pub in_rules: Option<usize>,
}

impl GrammarError {
    #[doc(hidden)]
    pub fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span, in_rules: None }
    }
}

/// Something in a grammar file that may not mean what its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What was done about it, for a person.
    pub message: String,
    /// Where in the grammar's text.
    pub span: Span,
}

impl Warning {
    #[doc(hidden)]
    pub fn new(message: impl Into<String>, span: Span) -> Self {
        let message = message.into();
        Self { message, span }
    }
}
