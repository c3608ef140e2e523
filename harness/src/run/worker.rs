//! One thread's share of a run.

use std::sync::atomic::Ordering::Relaxed;

use super::{
    suspects::{Source, Suspects},
    tally::Tally,
};
use crate::{Harness, clock::Clock, judge::Trial, search::Reached};

/// Past its first cases a thread tells the monitor only of each so many, to spare the shared cache.
const PROGRESS_STEP: u64 = 64;
const PROMPT_CASES: u64 = 64 * PROGRESS_STEP;

pub(super) struct Worker<'r> {
    harness: &'r Harness<'r>,
    clock: Clock<'r>,
    pub(super) cases: u64,
    pub(super) valid: u64,
    pub(super) bytes: u64,
    pub(super) probes: u64,
    pub(super) reached: Reached,
    pub(super) suspects: Suspects,
    pub(super) tally: Tally,
}

impl<'r> Worker<'r> {
    pub(super) fn new(harness: &'r Harness<'r>, clock: Clock<'r>) -> Self {
        let (reached, suspects, tally) = Default::default();
        Self { harness, clock, cases: 0, valid: 0, bytes: 0, probes: 0, reached, suspects, tally }
    }

    pub(super) fn try_case(&mut self, number: u64, input: &str) -> Trial {
        let trial = self.judge(input, Source::Case(number));
        self.tally.note(&trial);
        self.valid += u64::from(trial.truth.error().is_none());
        self.bytes += input.len() as u64;
        self.cases += 1;
        let step = if self.cases <= PROMPT_CASES { 1 } else { PROGRESS_STEP };
        if self.cases.is_multiple_of(step) {
            self.clock.monitor.cases.fetch_add(step, Relaxed);
        }
        trial
    }

    /// Tries an input, which need not be a case of the search.
    pub(super) fn judge(&mut self, input: &str, source: Source) -> Trial {
        self.note(input, source, self.harness.trial(input, self.clock))
    }

    /// Tries an input on one parser, and says whether it is a sentence that the parser accepts.
    pub(super) fn probe(&mut self, input: &str, source: Source, parser: usize) -> bool {
        let (harness, truth) = (self.harness, self.harness.truth(input));
        let trial = self.note(input, source, harness.ask(input, truth, Some(parser), self.clock));
        self.probes += 1;
        trial.truth.error().is_none() && trial.verdicts().nth(parser) == Some(Some(true))
    }

    fn note(&mut self, input: &str, source: Source, trial: Trial) -> Trial {
        if !trial.symptoms.is_empty() {
            self.clock.monitor.failures.fetch_add(u64::from(source < Source::Probe), Relaxed);
            self.suspects.add(self.harness, input, source, &trial);
        }
        trial
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.cases += other.cases;
        self.valid += other.valid;
        self.bytes += other.bytes;
        self.probes += other.probes;
        self.reached.merge(other.reached);
        self.suspects.merge(other.suspects);
        self.tally.merge(other.tally);
    }
}
