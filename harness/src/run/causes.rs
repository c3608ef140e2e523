//! From failing inputs to one finding for each cause.
//!
//! Shrinking takes the inputs of one cause to the same text, or nearly. So two findings count as
//! one if their shrunk inputs have the same shape.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use super::{
    Monitor,
    suspects::{Feature, Lineup, Suspects, features},
};
use crate::{
    Fault, Finding, Harness,
    judge::Symptom,
    shrink::{Witness, class_of, complexity},
};

/// How long shrinking goes on once the run has been told to stop.
const GRACE: Duration = Duration::from_secs(2);

/// The most findings of one symptom, and the most similar inputs of one finding.
const FINDING_LIMIT: usize = 10;
const SIMILAR_LIMIT: usize = 8;

/// How many inputs of a symptom are shrunk although they have every feature of a known cause.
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
    let mut causes = Causes { harness, found: Vec::new() };
    for (symptom, lineup) in suspects.0 {
        let questions = if symptom.fault.is_slow() { 0 } else { questions };
        let inputs = shrunk(harness, &symptom, &lineup, questions, &mut is_late);
        let mut repeats = false;
        for input in inputs {
            repeats |= causes.add(&symptom, input);
        }
        if !repeats {
            let again = harness.trial(&lineup.first.input).symptoms.contains(&symptom);
            causes.found.push((symptom, Finding { repeats: again, ..lineup.first }));
        }
    }
    causes.found.into_iter().map(|(_, finding)| finding).collect()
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
    found: Vec<(Symptom, Finding)>,
}

impl Causes<'_> {
    /// Files a shrunk input under its cause. Returns whether it still shows the symptom.
    fn add(&mut self, symptom: &Symptom, input: String) -> bool {
        let trial = self.harness.trial(&input);
        if !trial.symptoms.contains(symptom) {
            return false;
        }
        let same_cause = self.found.iter().position(|known| self.explains(known, symptom, &input));
        let mut same_symptom = (0..self.found.len()).filter(|&i| self.found[i].0 == *symptom);
        match same_cause.or_else(|| same_symptom.nth(FINDING_LIMIT - 1)) {
            Some(index) => {
                let Finding { input: first, similar, .. } = &mut self.found[index].1;
                if similar.len() < SIMILAR_LIMIT && *first != input && !similar.contains(&input) {
                    similar.push(input);
                }
            }
            None => {
                self.found.push((symptom.clone(), self.harness.finding(&input, &trial, symptom)))
            }
        }
        true
    }

    fn explains(&self, (known, finding): &(Symptom, Finding), new: &Symptom, input: &str) -> bool {
        if known.fault == new.fault && finding.input == input {
            return finding.repeats;
        }
        let (site, known_site) = (self.site(input), self.site(&finding.input));
        match (known.fault, new.fault) {
            _ if known.parser != new.parser => false,
            (Fault::Panic | Fault::Expected, _) if known == new && !new.detail.is_empty() => true,
            // A parser that goes on past an error also stops at a later one, and expects too much.
            (Fault::AcceptsInvalid, Fault::Offset) => site == known_site,
            (Fault::AcceptsInvalid, Fault::Expected) => {
                new.detail.is_empty() && site.0 == known_site.0
            }
            _ => known == new && shape(input) == shape(&finding.input),
        }
    }

    /// The shape of the text before the reference's error, and the class of the character there.
    fn site(&self, input: &str) -> (Vec<char>, Option<char>) {
        let at = self.harness.truth(input).error().map_or(input.len(), |error| error.at);
        (shape(input[..at].trim_end()), input[at..].chars().next().map(class_of))
    }
}

/// The classes of a text's characters, with one for each run.
fn shape(text: &str) -> Vec<char> {
    let mut classes: Vec<char> = text.chars().map(class_of).collect();
    classes.dedup();
    classes
}
