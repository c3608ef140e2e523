//! From failing inputs to one finding for each cause.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use super::{
    Monitor,
    signature::Signature,
    suspects::{Feature, Lineup, Suspects, features},
};
use crate::{
    Finding, Harness,
    judge::Symptom,
    shrink::{Witness, complexity},
};

/// How long shrinking goes on once the run has been told to stop.
const GRACE: Duration = Duration::from_secs(2);

/// The most findings of one symptom, and the most similar inputs of one finding.
const FINDING_LIMIT: usize = 10;
const SIMILAR_LIMIT: usize = 8;

/// How many inputs of a symptom are shrunk although they have every feature of a known cause,
/// or tried again when none of the shrunk ones fails a second time.
const SECOND_LOOKS: usize = 12;

pub(super) fn find(
    harness: &Harness<'_>,
    suspects: Suspects,
    cases: u64,
    monitor: &Monitor,
) -> Vec<Finding> {
    let mut stopped_at = None;
    let mut is_late =
        || monitor.is_stopped() && stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE;
    // Looking for further causes takes about as long as the search did, however slow the parser.
    let questions = (cases as usize / suspects.0.len().max(1)).clamp(200, 20_000);
    let mut causes = Causes { harness, found: Vec::new(), unrepeated: Vec::new() };
    for (symptom, lineup) in suspects.0 {
        let questions = if symptom.fault.is_slow() { 0 } else { questions };
        let inputs = shrunk(harness, &symptom, &lineup, questions, &mut is_late);
        let mut repeats = false;
        for input in inputs {
            repeats |= causes.add(&symptom, input);
        }
        let mut unshrunk = lineup.inputs().into_iter().take(SECOND_LOOKS);
        if !repeats && !unshrunk.any(|input| causes.add(&symptom, input.to_string())) {
            causes.unrepeated.push(Finding { repeats: false, ..lineup.first });
        }
    }
    causes.found.into_iter().map(|(_, finding)| finding).chain(causes.unrepeated).collect()
}

/// Shrinks the simplest input, and then others while `questions` last. Those that are unlike any
/// cause so far go first.
fn shrunk(
    harness: &Harness<'_>,
    symptom: &Symptom,
    lineup: &Lineup,
    questions: usize,
    is_late: &mut dyn FnMut() -> bool,
) -> Vec<String> {
    let mut witness = Witness::new(harness, symptom, is_late);
    let (mut results, mut known): (Vec<String>, Vec<BTreeSet<Feature>>) = Default::default();
    let with_features = |input: &str| (features(harness, input, symptom.fault), input.to_owned());
    let mut waiting: Vec<_> = lineup.inputs().iter().map(|input| with_features(input)).collect();
    let mut second_looks = 0;
    while !waiting.is_empty() && (results.is_empty() || witness.questions < questions) {
        let unlike = waiting.iter().position(|(has, _)| !known.iter().any(|k| k.is_subset(has)));
        second_looks += usize::from(unlike.is_none());
        if second_looks > SECOND_LOOKS {
            break;
        }
        let (has, input) = waiting.remove(unlike.unwrap_or(0));
        let input = witness.shrink(input);
        if witness.is_late() && !results.is_empty() {
            break;
        }
        known.extend([has, features(harness, &input, symptom.fault)]);
        results.push(input);
    }
    results.sort_by(|a, b| complexity(a).cmp(&complexity(b)));
    results.dedup();
    results
}

struct Causes<'h> {
    harness: &'h Harness<'h>,
    found: Vec<(Signature, Finding)>,
    unrepeated: Vec<Finding>,
}

impl Causes<'_> {
    /// Files a shrunk input under its cause. Returns whether it still shows the symptom.
    fn add(&mut self, symptom: &Symptom, input: String) -> bool {
        let trial = self.harness.trial(&input);
        if !trial.symptoms.contains(symptom) {
            return false;
        }
        let signature = Signature::new(self.harness.model(), &input, symptom, &trial);
        // Several parsers with one fault on one input are shown side by side anyway.
        let same_cause = self.found.iter().position(|(known, finding)| {
            known.explains(&signature) || finding.fault == symptom.fault && finding.input == input
        });
        let mut same_symptom =
            (0..self.found.len()).filter(|&i| self.found[i].0.symptom == *symptom);
        match same_cause.or_else(|| same_symptom.nth(FINDING_LIMIT - 1)) {
            Some(index) => {
                let Finding { input: first, similar, .. } = &mut self.found[index].1;
                if similar.len() < SIMILAR_LIMIT && *first != input && !similar.contains(&input) {
                    similar.push(input);
                }
            }
            None => self.found.push((signature, self.harness.finding(&input, &trial, symptom))),
        }
        true
    }
}
