//! How much of a grammar a run has exercised.

use std::{collections::HashSet, fmt};

use super::{Goal, Plan, Source, cells};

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
    pub(super) fn none_of(total: usize) -> Self {
        Self { reached: 0, total }
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.reached, self.total))
    }
}

/// What one thread has covered.
#[derive(Default)]
pub(crate) struct Reached {
    cases: usize,
    goals: Vec<Goal>,
    cells: HashSet<cells::Cell>,
}

impl Reached {
    pub(crate) fn note(&mut self, plan: &Plan<'_>, index: u64) {
        if let Source::Systematic(case) = plan.source(index) {
            self.cases += 1;
            self.goals.extend(case.goal);
            cells::consulted(plan.model, &case.text, |cell| {
                self.cells.insert(cell);
            });
        }
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.cases += other.cases;
        self.goals.extend(other.goals);
        self.cells.extend(other.cells);
    }

    pub(crate) fn coverage(&self, plan: &Plan<'_>) -> Coverage {
        let count = |wanted| self.goals.iter().filter(|&&goal| goal == wanted).count();
        let mut coverage = plan.totals;
        coverage.cases.reached = self.cases;
        coverage.productions.reached = count(Goal::Production);
        coverage.paths.reached = count(Goal::Path);
        coverage.spellings.reached = count(Goal::Spelling);
        if let Some(cells) = &mut coverage.cells {
            cells.reached = self.cells.len();
        }
        coverage
    }
}
