//! How often each parser accepts, which tells a few faults from a wrong grammar or adapter.

use crate::{Fault, Harness, fault::Symptom, judge::Trial};

/// With fewer inputs than this, nothing is nearly always so.
const ENOUGH: u64 = 20;

/// For each parser: its verdicts on other text, and on sentences.
#[derive(Default)]
pub(super) struct Tally(Vec<[Verdicts; 2]>);

#[derive(Clone, Copy, Default)]
struct Verdicts {
    accepted: u64,
    rejected: u64,
    /// How many of these inputs showed a fault, whether or not they got a verdict.
    failed: u64,
}

impl Verdicts {
    fn all(self) -> u64 {
        self.accepted + self.rejected
    }

    /// Whether `count` is nine in ten of them, or more.
    fn is_nearly_all(self, count: u64) -> bool {
        self.all() >= ENOUGH && count * 10 >= self.all() * 9
    }
}

impl Tally {
    pub(super) fn note(&mut self, trial: &Trial) {
        let is_sentence = usize::from(trial.truth.error().is_none());
        self.0.resize(trial.verdicts().len(), Default::default());
        for (verdicts, accepts) in self.0.iter_mut().zip(trial.verdicts()) {
            verdicts[is_sentence].accepted += u64::from(accepts == Some(true));
            verdicts[is_sentence].rejected += u64::from(accepts == Some(false));
        }
        for parser in trial.symptoms.iter().filter_map(|symptom| symptom.parser) {
            self.0[parser][is_sentence].failed += 1;
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.0.resize(self.0.len().max(other.0.len()), Default::default());
        for (ours, theirs) in self.0.iter_mut().flatten().zip(other.0.into_iter().flatten()) {
            ours.accepted += theirs.accepted;
            ours.rejected += theirs.rejected;
            ours.failed += theirs.failed;
        }
    }

    pub(super) fn failed(&self, parser: usize) -> u64 {
        self.0.get(parser).map_or(0, |[others, sentences]| others.failed + sentences.failed)
    }

    pub(super) fn has_verdicts(&self, parser: usize) -> bool {
        self.0.get(parser).is_some_and(|[others, sentences]| others.all() + sentences.all() > 0)
    }

    /// Whether the parser has failed on sentences and accepted nothing, as if it were not running.
    pub(super) fn takes_nothing(&self, parser: usize) -> bool {
        self.0.get(parser).is_some_and(|[others, sentences]| {
            sentences.failed > 0 && others.accepted + sentences.accepted == 0
        })
    }

    /// Whether the parser is wrong in this way whatever the input.
    pub(super) fn is_everywhere(&self, symptom: &Symptom) -> bool {
        symptom.parser.and_then(|parser| self.0.get(parser)).is_some_and(|[others, sentences]| {
            match symptom.fault {
                Fault::AcceptsInvalid => others.is_nearly_all(others.accepted),
                Fault::RejectsValid => sentences.all() > 0 && sentences.accepted == 0,
                _ => others.all() + sentences.all() == 0,
            }
        })
    }

    pub(super) fn doubts(&self, harness: &Harness<'_>) -> Vec<String> {
        let doubt = |(name, [others, sentences]): (&str, &[Verdicts; 2])| {
            let what = if sentences.is_nearly_all(sentences.rejected) {
                format!("rejects {} of {} sentences", sentences.rejected, sentences.all())
            } else if others.is_nearly_all(others.accepted) {
                format!("accepts {} of {} invalid inputs", others.accepted, others.all())
            } else {
                return None;
            };
            Some(format!("`{name}` {what}, so the grammar or the adapter is probably wrong"))
        };
        harness.names().zip(&self.0).filter_map(doubt).collect()
    }
}
