//! One thread's share of a run.

use std::sync::atomic::Ordering::Relaxed;

use super::{Monitor, suspects::Suspects};
use crate::{Harness, search::Reached};

/// Past its first cases a thread tells the monitor only of each so many, to spare the shared cache.
const PROGRESS_STEP: u64 = 64;
const PROMPT_CASES: u64 = 64 * PROGRESS_STEP;

pub(super) struct Worker<'r> {
    harness: &'r Harness<'r>,
    monitor: &'r Monitor,
    pub(super) cases: u64,
    pub(super) valid: u64,
    pub(super) bytes: u64,
    pub(super) reached: Reached,
    pub(super) suspects: Suspects,
}

impl<'r> Worker<'r> {
    pub(super) fn new(harness: &'r Harness<'r>, monitor: &'r Monitor) -> Self {
        let (reached, suspects) = Default::default();
        Self { harness, monitor, cases: 0, valid: 0, bytes: 0, reached, suspects }
    }

    pub(super) fn try_case(&mut self, input: &str) {
        self.valid += u64::from(self.judge(input));
        self.bytes += input.len() as u64;
        self.cases += 1;
        let step = if self.cases <= PROMPT_CASES { 1 } else { PROGRESS_STEP };
        if self.cases.is_multiple_of(step) {
            self.monitor.cases.fetch_add(step, Relaxed);
        }
    }

    pub(super) fn replay(&mut self, input: &str) {
        self.judge(input);
    }

    /// Returns whether the input is a sentence.
    fn judge(&mut self, input: &str) -> bool {
        let trial = self.harness.trial(input);
        if !trial.symptoms.is_empty() {
            self.monitor.failures.fetch_add(1, Relaxed);
            self.suspects.add(self.harness, input, &trial);
        }
        trial.truth.error().is_none()
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.cases += other.cases;
        self.valid += other.valid;
        self.bytes += other.bytes;
        self.reached.merge(other.reached);
        self.suspects.merge(other.suspects);
    }
}
