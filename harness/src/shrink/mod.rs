//! Making a failing input as simple as it can be: by rules, by tokens, and by characters.

mod edit;
mod passes;

use std::cmp::Ordering;

pub(crate) use edit::Edit;
use passes::PASSES;
pub(crate) use passes::{as_written, characters, spell};

use crate::generate::Model;

/// The most work that goes into one input, in bytes of candidates. Each counts for some more than
/// its length, so that the number of short ones is bounded too.
const FUEL: usize = 6_000_000;
const CANDIDATE_COST: usize = 500;

/// Proposes simpler texts, one at a time, until none of its passes has any more.
#[derive(Clone, Debug)]
pub(crate) struct Shrinker {
    /// The simplest text that is known to fail.
    best: String,
    pass: usize,
    /// The current pass's edits of `best`, once they have been listed.
    edits: Option<Vec<Edit>>,
    /// Each edit is tried as it is, and then with separators where words would run together.
    step: usize,
    passes_without_gain: usize,
    fuel: usize,
}

impl Shrinker {
    pub(crate) fn new(input: String) -> Self {
        Self { best: input, pass: 0, edits: None, step: 0, passes_without_gain: 0, fuel: FUEL }
    }

    pub(crate) fn best(&self) -> &str {
        &self.best
    }

    /// The next text to try, which is simpler than the best so far, and the edit that makes it.
    pub(crate) fn propose(&mut self, model: &Model) -> Option<(String, Edit)> {
        while self.passes_without_gain <= PASSES.len() && self.fuel > 0 {
            let edits = self.edits.get_or_insert_with(|| PASSES[self.pass](model, &self.best));
            let Some(edit) = edits.get(self.step / 2) else {
                (self.pass, self.edits, self.step) = ((self.pass + 1) % PASSES.len(), None, 0);
                self.passes_without_gain += 1;
                continue;
            };
            let edit = match self.step % 2 {
                0 => Some(edit.clone()),
                _ => edit.apart(&self.best, &model.vocabulary.separator),
            };
            self.step += 1;
            if let Some((text, edit)) = edit.map(|edit| (edit.apply(&self.best), edit))
                && complexity(&text) < complexity(&self.best)
            {
                self.fuel = self.fuel.saturating_sub(text.len() + CANDIDATE_COST);
                return Some((text, edit));
            }
        }
        None
    }

    /// Takes the last proposal, which still fails, as the best. The pass goes on from its place.
    pub(crate) fn accept(&mut self, text: String) {
        let is_much_shorter = text.len() < self.best.len() * 3 / 4;
        self.step = if is_much_shorter { 0 } else { self.step.saturating_sub(1) / 2 * 2 };
        (self.best, self.edits, self.passes_without_gain) = (text, None, 0);
    }
}

/// The order in which shrinking goes: shorter first, and then by plainer characters.
#[derive(PartialEq, Eq)]
pub(crate) struct Complexity<'t>(&'t str);

pub(crate) fn complexity(text: &str) -> Complexity<'_> {
    Complexity(text)
}

impl Ord for Complexity<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |c: char| match c {
            '0'..='9' => (0, c),
            'a'..='z' => (1, c),
            ' '..='~' | 'é' => (2, c),
            _ => (3, c),
        };
        let by_characters = || self.0.chars().map(rank).cmp(other.0.chars().map(rank));
        self.0.len().cmp(&other.0.len()).then_with(by_characters)
    }
}

impl PartialOrd for Complexity<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
