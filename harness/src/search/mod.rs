//! The inputs of a run: systematic ones first, then random ones, or else every short one.

mod busy_nests;
mod cells;
mod coverage;
mod exhaustive;
mod lexical;
mod near_misses;
mod paths;
mod pumping;

use fastrand::Rng;
use quartet_grammars::{ErrorKind, MAX_DEPTH};

pub(crate) use coverage::Reached;
pub use coverage::{Coverage, Share};
pub(crate) use exhaustive::{Viable, extensions};

use crate::{
    Harness,
    generate::{Model, Style, damage, rng_for},
};

/// The most inputs of one family. Only a very large grammar has more.
const FAMILY_LIMIT: usize = 20_000;

/// What a systematic input was made to cover, and does, by the reference's lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Goal {
    Production,
    Path,
    Spelling,
}

struct Case {
    text: String,
    goal: Option<Goal>,
}

impl From<String> for Case {
    fn from(text: String) -> Self {
        Self { text, goal: None }
    }
}

/// The endless, numbered inputs of one seed.
pub(crate) struct Plan<'m> {
    model: &'m Model,
    seed: u64,
    recovery: bool,
    any_depth: bool,
    systematic: Vec<Case>,
    /// What there is to cover, with nothing reached yet.
    totals: Coverage,
}

impl<'m> Plan<'m> {
    pub(crate) fn new(harness: &'m Harness<'_>, seed: u64) -> Self {
        let (model, any_depth) = (harness.model(), harness.takes_any_depth());
        let rng = &mut rng_for(seed, u64::MAX);
        let mut totals = Coverage::default();
        let mut cases = paths::cases(model, rng, &mut totals);
        let errors = cells::cases(model, &cases, rng);
        cases.extend(errors.into_iter().map(Case::from));
        cases.extend(near_misses::cases(model, rng).into_iter().map(Case::from));
        cases.extend(lexical::cases(model, rng, &mut totals));
        cases.extend(pumping::cases(model, rng).into_iter().map(Case::from));
        cases.extend(busy_nests::cases(model, rng).into_iter().map(Case::from));
        cases.push(String::new().into());
        totals.cells = cells::reachable(model).map(Share::none_of);
        let systematic = balance(model, cases, any_depth, rng);
        totals.cases.total = systematic.len();
        Self { systematic, model, seed, recovery: harness.recovery, any_depth, totals }
    }

    pub(crate) fn input(&self, index: u64) -> String {
        if let Some(case) = self.systematic_case(index) {
            return case.text.clone();
        }
        let rng = &mut rng_for(self.seed, index);
        let again = if rng.u8(..64) == 0 { rng.choice(&self.systematic) } else { None };
        // Damage could take a long input past the nesting limit, behind an earlier error.
        if let Some(case) = again.filter(|case| self.any_depth || case.text.len() < MAX_DEPTH) {
            let mut text = case.text.clone();
            (0..rng.usize(1..3)).for_each(|_| damage::written(&mut text, self.model, rng));
            text
        } else if self.recovery {
            self.model.random_recovery_case(rng)
        } else {
            self.model.random_case(rng)
        }
    }

    fn systematic_case(&self, index: u64) -> Option<&Case> {
        self.systematic.get(usize::try_from(index).ok()?)
    }
}

/// Shuffles the cases and spreads the valid ones evenly, so that a short run gets some of each
/// kind. Random sentences are added until a third are valid.
fn balance(model: &Model, mut cases: Vec<Case>, any_depth: bool, rng: &mut Rng) -> Vec<Case> {
    rng.shuffle(&mut cases);
    let (mut valid, mut invalid) = (Vec::new(), Vec::new());
    for case in cases {
        match model.reference.parse(&case.text) {
            Ok(_) => valid.push(case),
            Err(error) if error.kind == ErrorKind::TooDeep && !any_depth => {}
            Err(_) => invalid.push(case),
        }
    }
    let lacking = (invalid.len() / 2).saturating_sub(valid.len());
    let sentences = (0..lacking).filter_map(|_| model.short_sentence(Style::Wild, rng));
    valid.extend(sentences.map(Case::from));
    rng.shuffle(&mut valid);

    let spread = |cases: Vec<Case>, scale: usize| {
        let places = (1..).step_by(2).map(move |place| place * scale);
        places.zip(cases)
    };
    let scales = (invalid.len(), valid.len());
    let mut all: Vec<_> = spread(valid, scales.0).chain(spread(invalid, scales.1)).collect();
    all.sort_by_key(|(place, _)| *place);
    all.into_iter().map(|(_, case)| case).collect()
}
