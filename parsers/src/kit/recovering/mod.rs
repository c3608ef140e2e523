//! The kits for parsers that recover. docs/recovery.md gives the algorithm that each implements.
//! They share only the form of a report, and of the node that stands for what did not parse.

#[cfg(feature = "chumsky")]
pub(crate) mod chumsky;
#[cfg(feature = "hand")]
pub(crate) mod hand;
#[cfg(feature = "nom")]
pub(crate) mod nom;
#[cfg(feature = "pest")]
pub(crate) mod pest;

use quartet_grammars::{ErrorKind, Span, SyntaxError};

use crate::token::{TokenKind, TokenSet};

/// A tree with error nodes, and every error.
pub(crate) type Recovered<O> = (O, Vec<SyntaxError>);

/// What a rule gives when it cannot start.
pub(crate) trait Placeholder {
    /// `span` is the text skipped, or else is empty and lies at the end of the token before.
    fn placeholder(span: Span) -> Self;
}

impl<T: Placeholder> Placeholder for Vec<T> {
    fn placeholder(span: Span) -> Self {
        vec![T::placeholder(span)]
    }
}

/// An error, before its tokens are given names.
#[derive(Clone, Copy)]
pub(crate) struct Report {
    pub(crate) kind: ErrorKind,
    pub(crate) at: usize,
    pub(crate) expected: TokenSet,
    pub(crate) skipped: Option<Span>,
}

/// The errors to show: the first at each offset, and none after `too-deep`.
pub(crate) fn errors<T: TokenKind>(reports: impl IntoIterator<Item = Report>) -> Vec<SyntaxError> {
    let mut errors: Vec<SyntaxError> = Vec::new();
    for Report { kind, at, expected, skipped } in reports {
        if errors.last().is_none_or(|last| last.at < at && last.kind != ErrorKind::TooDeep) {
            errors.push(expected.error::<T>(kind, at).skipping(skipped));
        }
    }
    errors
}
