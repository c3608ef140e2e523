//! All that a run works out about one symptom: its accepted causes, and its new ones.

use std::{
    collections::{BTreeSet, HashSet, VecDeque},
    mem,
    rc::Rc,
};

use super::{
    features::{Feature, features},
    search::AcceptedEntry,
    suspects::Lineup,
};
use crate::{
    Example, Fault,
    cause::{Boundary, Diagnosis, Inquiry, Witness},
    judge::{Trial, wording},
    shrink::complexity,
};

/// The most new examples of one symptom that a run looks for.
const EXAMPLE_LIMIT: usize = 100;

/// How many inputs are shrunk in a round although they have all the features of a known example.
const SECOND_LOOKS: usize = 24;

/// An input up to this long may be diagnosed without being shrunk.
const SHORT: usize = 32;

/// How many inputs are tried before the symptom is taken not to repeat.
const RETRIES: usize = 12;

pub(super) struct File<'f> {
    pub(super) inquiry: Inquiry<'f>,
    entries: &'f [AcceptedEntry],
    pub(super) accepted: Vec<Diagnosis>,
    /// None of these covers another.
    pub(super) found: Vec<Diagnosis>,
    /// Inputs just outside the boundary of an accepted example, which now fail.
    pub(super) breaches: Vec<Diagnosis>,
    /// The inputs that have been dealt with, and the shrunk ones whose causes are known.
    examined: HashSet<String>,
    diagnosed: HashSet<String>,
    /// The features of each diagnosed input whose fault cannot be mended in others.
    patterns: Vec<BTreeSet<Feature>>,
    /// The messages that have come up. An input with another is always shrunk.
    wordings: HashSet<Rc<str>>,
    /// How many inputs did not fail a second time.
    pub(super) misses: usize,
    /// How many inputs were left for want of time or questions.
    pub(super) unexamined: usize,
}

impl<'f> File<'f> {
    pub(super) fn new(witness: Witness<'f>, entries: &'f [AcceptedEntry]) -> Self {
        let (accepted, found, breaches) = Default::default();
        let (examined, diagnosed, patterns, wordings) = Default::default();
        let inquiry = Inquiry::new(witness);
        Self {
            inquiry,
            entries,
            accepted,
            found,
            breaches,
            examined,
            diagnosed,
            patterns,
            wordings,
            misses: 0,
            unexamined: 0,
        }
    }

    pub(super) fn has_diagnosis(&self) -> bool {
        !self.diagnosed.is_empty()
    }

    /// Works out an accepted cause afresh from its example, unless the fault has changed.
    pub(super) fn accept(&mut self, example: &Example, trial: &Trial) {
        let (witness, input) = (&mut self.inquiry.witness, &example.input);
        let said = example.message.as_ref().map(|message| wording(message, input));
        let is_worded_alike =
            said.is_none_or(|said| said == trial.wording(&witness.symptom, input));
        let Some(diagnosis) = is_worded_alike.then(|| self.inquiry.diagnose(input)).flatten()
        else {
            return;
        };
        let witness = &mut self.inquiry.witness;
        let breach = Boundary::breach(witness, example, &diagnosis);
        if breach.is_none()
            && example.control.as_ref().is_none_or(|control| witness.passes(control))
        {
            self.note(&diagnosis);
            self.wordings.insert(diagnosis.wording.clone());
            return self.accepted.push(diagnosis);
        }
        // No pattern hides this. Only accepting the new input does.
        let examples = || self.entries.iter().flat_map(|entry| &entry.examples);
        let breach = breach.and_then(|breach| self.inquiry.diagnose(&breach));
        self.breaches
            .extend(breach.filter(|breach| examples().all(|it| it.input != breach.input())));
    }

    /// Shrinks inputs until one has a cause. If the symptom `is_everywhere`, any cause will do.
    pub(super) fn examine_first(&mut self, lineup: &Lineup, is_everywhere: bool) {
        for input in lineup.inputs().into_iter().take(RETRIES) {
            if !self.has_diagnosis() && self.misses < RETRIES {
                self.examine(&input, is_everywhere);
            }
        }
    }

    /// Asks about so many more `questions`. Inputs that are unlike every cause so far go first.
    pub(super) fn examine_more(&mut self, lineup: &Lineup, questions: usize) {
        let limit = self.inquiry.witness.questions + questions;
        let may_go_on = |file: &Self| {
            let witness = &file.inquiry.witness;
            witness.questions < limit && file.found.len() < EXAMPLE_LIMIT && !witness.is_late()
        };
        let mut waiting = VecDeque::from(lineup.inputs());
        waiting.retain(|input| !self.examined.contains(&**input));
        let mut familiar = Vec::new();
        while may_go_on(self)
            && let Some(input) = waiting.pop_front()
        {
            let witness = &mut self.inquiry.witness;
            let wording = witness.wording(&input).unwrap_or_default();
            let has = features(witness.harness, &input, &witness.symptom, &wording);
            if self.wordings.insert(wording) {
                self.examine_new_message(&input);
            } else if self.inquiry.explains(&input) {
                self.examined.insert(input.to_string());
            } else if self.patterns.iter().any(|pattern| pattern.is_subset(&has)) {
                familiar.push(input);
            } else if self.is_plainly_known(&input) {
                self.examined.insert(input.to_string());
            } else {
                self.examine(&input, false);
            }
        }
        self.unexamined = waiting.len();
        let step = familiar.len().div_ceil(SECOND_LOOKS).max(1);
        for (number, input) in familiar.iter().enumerate() {
            if number.is_multiple_of(step) && may_go_on(self) {
                self.examine(input, false);
            }
            self.examined.insert(input.to_string());
        }
    }

    /// Only its message tells one clash of names from another, so a clash must keep its own.
    fn examine_new_message(&mut self, input: &str) {
        let wording = self.inquiry.witness.wording(input);
        self.inquiry.witness.required_wording = wording.filter(|_| self.inquiry.is_clash(input));
        self.examine(input, false);
        self.inquiry.witness.required_wording = None;
    }

    fn examine(&mut self, input: &str, freely: bool) {
        if self.examined.contains(input) || self.inquiry.witness.is_late() {
            return;
        }
        let shrunk = match freely {
            true => self.inquiry.shrink_freely(input.to_owned()),
            false => self.inquiry.shrink(input.to_owned()),
        };
        self.inquiry.witness.required_wording = None;
        let is_old = self.diagnosed.contains(&shrunk);
        let diagnosis = (!is_old).then(|| self.inquiry.diagnose(&shrunk)).flatten();
        // An input that is only half shrunk would pass for a new cause.
        if self.inquiry.witness.is_late() && self.has_diagnosis() {
            self.unexamined += 1;
            return;
        }
        self.examined.insert(input.to_owned());
        self.misses += usize::from(!is_old && diagnosis.is_none());
        if let Some(diagnosis) = diagnosis {
            self.add(diagnosis);
        }
    }

    fn note(&mut self, diagnosis: &Diagnosis) {
        let (harness, input) = (self.inquiry.witness.harness, diagnosis.input());
        self.examined.insert(input.to_owned());
        self.diagnosed.insert(input.to_owned());
        if !diagnosis.has_mend() {
            self.patterns.push(features(harness, input, &diagnosis.symptom, &diagnosis.wording));
        }
        self.inquiry.learn(diagnosis);
    }

    fn add(&mut self, new: Diagnosis) {
        let is_matched = |entry: &AcceptedEntry| entry.matches(&new.finding.examples[0]);
        let is_accepted =
            self.entries.iter().any(is_matched) || self.accepted.iter().any(|old| old.covers(&new));
        // `0000-00-00` has three numbers to blame, and no control that shows just one of them.
        let is_worded_alike = self.known().any(|old| old.wording == new.wording);
        let is_mixture = is_worded_alike && self.inquiry.explains(new.input());
        self.diagnosed.insert(new.input().to_owned());
        if !is_mixture {
            self.note(&new);
        }
        if is_accepted {
            return;
        }
        match self.found.iter_mut().find(|old| old.covers(&new)) {
            Some(old) if complexity(new.input()) < complexity(old.input()) => *old = new,
            None if !is_mixture => self.found.push(new),
            _ => {}
        }
    }

    fn known(&self) -> impl Iterator<Item = &Diagnosis> {
        self.accepted.iter().chain(&self.found)
    }

    /// Whether a short input is a known fault as it stands, which spares shrinking it.
    fn is_plainly_known(&mut self, input: &str) -> bool {
        let is_cheap =
            self.inquiry.witness.symptom.fault == Fault::AcceptsInvalid && input.len() <= SHORT;
        let diagnosis = is_cheap.then(|| self.inquiry.diagnose(input)).flatten();
        diagnosis.is_some_and(|new| {
            self.known().any(|old| old.covers(&new) && old.input().len() <= input.len())
        })
    }

    /// An input that was shrunk before a simpler cause was known may have that fault as well as its
    /// own. This goes through them again, those with the nearest controls first, and takes the two apart.
    pub(super) fn review(&mut self) {
        let mut found = mem::take(&mut self.found);
        found.sort_by(|a, b| {
            (a.distance(), complexity(a.input())).cmp(&(b.distance(), complexity(b.input())))
        });
        self.inquiry.forget();
        self.accepted.iter().for_each(|diagnosis| self.inquiry.learn(diagnosis));
        for old in found {
            let may_change = old.symptom.fault.has_controls() && !old.symptom.fault.is_slow();
            let new = may_change.then(|| self.inquiry.without_known_faults(old.input())).flatten();
            self.add(new.filter(|_| !self.inquiry.witness.is_late()).unwrap_or(old));
        }
    }
}
