//! Counting what the systematic inputs have covered.

use foldhash::HashSet;

use super::{Case, Goal, Plan, cells};
use crate::{Coverage, generate::Model};

/// What one thread has covered.
#[derive(Default)]
pub(crate) struct Reached {
    cases: usize,
    goals: Vec<Goal>,
    cells: HashSet<cells::Cell>,
}

impl Reached {
    pub(super) fn note(&mut self, model: &Model, case: &Case) {
        self.cases += 1;
        self.goals.extend(case.goal);
        cells::consulted(model, &case.text, |cell| {
            self.cells.insert(cell);
        });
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
