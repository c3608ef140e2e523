//! Chooses the fix for one error.
//!
//! Edits are tried in stages, the cheapest first. A second mistake stops every fix alike, so a later
//! stage wins only if it gets the parse past the place where the best fix so far fails.

use super::{
    candidates::{Candidate, Scene},
    race::{self, SUCCESS},
    words::Splice,
};
use crate::model::ids::{Id, TokenId};

/// How many words before the error an edit is looked for: at first, and at most.
const NEAR: usize = 3;
pub(super) const FAR: usize = 24;

/// The words that must parse after an edit, for it to be more than chance.
const CONVINCING: usize = 3;

/// If one edit gets the parse this much further, no larger one is tried.
const SETTLED: usize = 8;

/// The tokens that may be read for the edits of two tokens, and again for those of three.
const READS_PER_STAGE: usize = 4_000;

/// The most tokens that are added to finish what is open: in the middle, and at the end.
const MOST_CLOSERS: usize = 16;
const LONGEST_ENDING: usize = 4_096;

/// Removing more words than this is no fix, but only a way to go on.
const MOST_REMOVED: usize = 8;

/// An edit, and the first word after it that cannot be read.
type Best = (Candidate, usize);

impl Scene<'_, '_> {
    /// The best edit, with its rewrite. `None` if there is none, or the budget ran out first.
    pub(super) fn fix(&mut self, delimiters: &[[String; 2]]) -> Option<Candidate> {
        let mut near = self.mendings(NEAR, delimiters);
        near.extend(self.edits(1, 0..=NEAR, 0));
        let mut best = self.better(None, near);
        let has_modes =
            self.reference.grammar().token_rules.as_ref().is_some_and(|it| it.modes.len() > 1);
        for stage in 0..5 {
            let progress = best.as_ref().map_or(0, |(_, reach)| reach.saturating_sub(self.error));
            let reserve = self.budget.saturating_sub(READS_PER_STAGE);
            let candidates = match stage {
                _ if best.as_ref().is_some_and(|it| it.1 == SUCCESS) || self.budget == 0 => break,
                0 if has_modes => self.edits_as_text(NEAR),
                1 => self.edits(1, NEAR + 1..=FAR, 0),
                2 | 3 if progress < SETTLED => {
                    let mut edits = self.edits(stage, 0..=NEAR, reserve);
                    // Once one mistake is mended, removing more could only hide the next.
                    edits.retain(|edit| progress < CONVINCING || edit.splice.removed == 0);
                    edits
                }
                4 if progress < SETTLED => {
                    let removable = if progress < CONVINCING { MOST_REMOVED } else { 0 };
                    Vec::from_iter(self.resumption(self.error + removable))
                }
                _ => continue,
            };
            best = self.better(best, candidates);
        }
        best.map(|(candidate, _)| candidate)
    }

    /// The likeliest of the candidates that get furthest, if that is clearly further than `best`.
    fn better(&mut self, best: Option<Best>, mut candidates: Vec<Candidate>) -> Option<Best> {
        candidates.sort_by(|one, other| {
            other.rank.0.cmp(&one.rank.0).then(other.rank.1.total_cmp(&one.rank.1))
        });
        let starts = candidates.iter().map(|it| (it.state.clone(), it.splice.end())).collect();
        let reaches = race::reaches(self.recogniser, self.words, starts);
        let to_beat = best.as_ref().map_or(0, |(_, reach)| reach.saturating_add(CONVINCING));
        let is_convincing = |candidate: &Candidate, reach: usize| {
            reach >= candidate.splice.end().max(self.error) + CONVINCING
        };
        let is_small = |it: &Candidate| {
            it.rewrite.is_some() || it.splice.removed.max(it.splice.added.len()) == 1
        };
        let mut left: Vec<Best> = candidates.into_iter().zip(reaches).collect();
        left.retain(|(it, reach)| *reach >= to_beat && (is_convincing(it, *reach) || is_small(it)));
        while let Some(furthest) = left.iter().map(|it| it.1).max() {
            // Of two that stop at the next mistake, one may notice it a word later.
            let slack = if furthest < self.error + SETTLED { 0 } else { CONVINCING - 1 };
            let first = left.iter().position(|it| it.1 >= furthest - slack).unwrap_or(0);
            let (mut candidate, reach) = left.remove(first);
            self.write(&mut candidate);
            if candidate.rewrite.is_some() {
                return Some((candidate, reach));
            }
        }
        best
    }

    pub(super) fn write(&mut self, candidate: &mut Candidate) {
        if candidate.rewrite.is_none() {
            let mut lexed = 0;
            candidate.rewrite = self.writer.exactly(&candidate.splice, self.habits, &mut lexed);
            self.budget = self.budget.saturating_sub(lexed);
        }
    }

    /// Röhrich's method: add the start of the shortest ending, and skip to the first word, up to
    /// `last`, from which the parse can then go on.
    pub(super) fn resumption(&mut self, last: usize) -> Option<Candidate> {
        let (words, at) = (self.words, self.error);
        let start = self.state_before(at)?.clone();
        let closers = self.recogniser.ending(&start, MOST_CLOSERS);
        let mut footholds = vec![(self.recogniser.expected(&start), start.clone())];
        for &token in &closers {
            let Some(state) = self.read(&footholds[footholds.len() - 1].1.clone(), Some(token))
            else {
                break;
            };
            footholds.push((self.recogniser.expected(&state), state));
        }
        for next in at..words.last().min(last.saturating_add(1)) {
            let Some(token) = words.all[next].token else { continue };
            for (count, (expected, state)) in footholds.iter().enumerate() {
                if expected.contains(token.index())
                    && self.gets_through(state, next..=next + CONVINCING - 1)
                {
                    let splice =
                        Splice { at, removed: next - at, added: closers[..count].to_vec() };
                    return Some(self.candidate(splice, state.clone()));
                }
            }
        }
        let added =
            self.recogniser.ending(&start, if last < words.last() { 0 } else { LONGEST_ENDING });
        let state = added.iter().try_fold(start, |state, &token| self.read(&state, Some(token)))?;
        self.read(&state, Some(TokenId::END)).filter(|_| last >= words.last())?;
        Some(self.candidate(Splice { at, removed: words.last() - at, added }, state))
    }
}
