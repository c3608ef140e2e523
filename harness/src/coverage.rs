//! How much of a grammar a run has exercised.

use std::fmt;

/// So many out of so many.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// How many were reached.
    pub reached: usize,
    /// How many there are.
    pub total: usize,
}

/// What the systematic inputs of a run covered. Random inputs aren't counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// The systematic inputs themselves.
    pub cases: Share,
    /// The BNF productions that some sentence uses.
    pub productions: Share,
    /// Chains of two or three productions, each expanding a symbol of the one before.
    pub paths: Share,
    /// The cells of the LL(1) table that some input consults, empty ones too. `None` unless the
    /// grammar is LL(1).
    pub cells: Option<Share>,
    /// Branches and boundaries of the patterns of tokens and of skipped text. In a grammar over
    /// characters, the ends of its ranges.
    pub spellings: Share,
}

impl Share {
    pub(crate) fn none_of(total: usize) -> Self {
        Self { reached: 0, total }
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.reached, self.total))
    }
}
