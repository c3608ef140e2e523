//! From failing inputs to one finding for each cause, with the accepted ones set aside.

use std::{
    collections::{BTreeMap, BTreeSet, HashSet, VecDeque},
    rc::Rc,
};

use super::{
    features::{Feature, features},
    search::AcceptedEntry,
    suspects::{Lineup, Suspects},
};
use crate::{
    Example, Finding, Harness, Report,
    cause::{Accepted, Cause, Inquiry, Witness, wording},
    clock::Clock,
    judge::Symptom,
    shrink::complexity,
};

/// The most new causes of one symptom that a run looks for.
const CAUSE_LIMIT: usize = 100;

/// The most inputs that a finding shows beside its own.
const SIMILAR_LIMIT: usize = 8;

/// How many inputs of a symptom are shrunk in a round although a cause seems to account for them.
const SECOND_LOOKS: usize = 24;

/// How many inputs of a symptom are tried before it is taken not to repeat.
const RETRIES: usize = 12;

pub(super) struct Triage<'t> {
    harness: &'t Harness<'t>,
    clock: Clock<'t>,
    pub(super) inquiry: Inquiry<'t>,
    files: BTreeMap<Symptom, File<'t>>,
    accepted: Accepted,
    pub(super) entries: &'t [AcceptedEntry],
    mended: Vec<Example>,
    found: Vec<Cause>,
}

/// What has been done about one symptom.
struct File<'t> {
    witness: Witness<'t>,
    /// The inputs that have been dealt with, and the shrunk ones whose causes are known.
    examined: HashSet<String>,
    explained: HashSet<String>,
    /// The features of each cause's input.
    patterns: Vec<BTreeSet<Feature>>,
    /// The messages that have come up. An input with another is always shrunk.
    wordings: HashSet<Rc<str>>,
    /// How many inputs did not fail a second time.
    misses: usize,
    /// How many inputs were left for want of time or questions.
    unexamined: usize,
}

impl<'t> Triage<'t> {
    pub(super) fn new(harness: &'t Harness<'t>, clock: Clock<'t>) -> Self {
        let (files, accepted, mended, found) = Default::default();
        let inquiry = Inquiry::new(harness.model());
        Self { harness, clock, inquiry, files, accepted, entries: &[], mended, found }
    }

    fn open(&mut self, symptom: &Symptom) -> File<'t> {
        self.files.remove(symptom).unwrap_or_else(|| File {
            witness: Witness::new(self.harness, symptom.clone(), self.clock),
            examined: HashSet::new(),
            explained: HashSet::new(),
            patterns: Vec::new(),
            wordings: HashSet::new(),
            misses: 0,
            unexamined: 0,
        })
    }

    /// Works out an accepted cause afresh from its example, unless the parser has changed on it.
    pub(super) fn accept(&mut self, example: &Example) {
        let (harness, input) = (self.harness, &example.input);
        let trial = harness.trial(input, self.clock);
        let named = harness.parser_named(example.parser.as_deref());
        let mut symptoms = trial.symptoms.clone();
        symptoms.retain(|s| s.fault == example.fault && (named.is_none() || s.parser == named));
        if symptoms.is_empty() && trial.is_answered() {
            self.mended.push(example.clone());
        }
        for symptom in symptoms {
            let mut file = self.open(&symptom);
            let said = example.message.as_ref().map(|message| wording(message, input));
            // If the control now fails too, the fault has grown past what was accepted.
            let is_as_it_was = said.is_none_or(|said| said == trial.wording(&symptom, input))
                && example.control.as_ref().is_none_or(|control| file.witness.passes(control));
            if is_as_it_was && let Some(cause) = self.inquiry.cause(&mut file.witness, input) {
                file.note(harness, &cause);
                self.accepted.add(cause);
            }
            self.files.insert(symptom, file);
        }
    }

    /// Shrinks the suspects until the parsers have been asked so many `questions` in all. Of a
    /// symptom that `is_everywhere`, one example is enough.
    pub(super) fn examine(
        &mut self,
        suspects: &Suspects,
        questions: usize,
        is_everywhere: impl Fn(&Symptom) -> bool,
    ) {
        let remedies = self.inquiry.remedies.count();
        // Every symptom gets a finding before any gets a second.
        for (symptom, lineup) in &suspects.0 {
            let mut file = self.open(symptom);
            for input in lineup.inputs().into_iter().take(RETRIES) {
                if file.patterns.is_empty() && file.misses < RETRIES {
                    let is_plain = is_everywhere(symptom);
                    self.examine_one(&mut file, &input, is_plain);
                }
            }
            self.files.insert(symptom.clone(), file);
        }
        for (done, (symptom, lineup)) in suspects.0.iter().enumerate() {
            let asked: usize = self.files.values().map(|file| file.witness.questions).sum();
            let mut file = self.open(symptom);
            if !file.patterns.is_empty() && !is_everywhere(symptom) {
                let share = questions.saturating_sub(asked) / (suspects.0.len() - done).min(2);
                self.examine_more(&mut file, lineup, share);
            }
            self.files.insert(symptom.clone(), file);
        }
        if remedies != self.inquiry.remedies.count() {
            self.review();
        }
    }

    /// A cause that was found before a remedy may have two faults, which can now be parted.
    fn review(&mut self) {
        for cause in std::mem::take(&mut self.found) {
            let mut file = self.open(&cause.symptom);
            let (witness, input) = (&mut file.witness, &cause.finding.input);
            let may_change = cause.symptom.fault.has_controls();
            let shrunk = may_change.then(|| self.inquiry.shrink(witness, input.clone()));
            let shrunk = shrunk.filter(|shrunk| shrunk != input);
            let new = shrunk.and_then(|shrunk| self.inquiry.cause(witness, &shrunk));
            let cause = new.filter(|_| !self.clock.is_late()).unwrap_or(cause);
            file.note(self.harness, &cause);
            self.add(&mut file.witness, cause);
            self.files.insert(file.witness.symptom.clone(), file);
        }
    }

    /// Inputs that are unlike every cause so far go first.
    fn examine_more(&mut self, file: &mut File<'t>, lineup: &Lineup, questions: usize) {
        let (symptom, limit) = (file.witness.symptom.clone(), file.witness.questions + questions);
        let mut waiting = VecDeque::from(lineup.inputs());
        waiting.retain(|input| !file.examined.contains(&**input));
        let mut familiar = Vec::new();
        let may_go_on = |triage: &Self, file: &File<'_>| {
            let causes = triage.found.iter().filter(|cause| cause.symptom == symptom).count();
            file.witness.questions < limit && causes < CAUSE_LIMIT && !triage.clock.is_late()
        };
        while may_go_on(self, file)
            && let Some(input) = waiting.pop_front()
        {
            let wording = file.witness.wording(&input).unwrap_or_default();
            let has = features(self.harness, &input, &symptom, &wording);
            let is_new_wording = file.wordings.insert(wording);
            let Inquiry { remedies, fields, .. } = &self.inquiry;
            match !is_new_wording
                && (file.patterns.iter().any(|pattern| pattern.is_subset(&has))
                    || fields.explain(&mut file.witness, &input)
                    || !remedies.is_outlasted_by(&mut file.witness, &input))
            {
                true => familiar.push(input),
                false => self.examine_one(file, &input, false),
            }
        }
        file.unexamined = waiting.len();
        let step = familiar.len().div_ceil(SECOND_LOOKS).max(1);
        for (number, input) in familiar.iter().enumerate() {
            if number.is_multiple_of(step) && may_go_on(self, file) {
                self.examine_one(file, input, false);
            }
            file.examined.insert(input.to_string());
        }
    }

    fn examine_one(&mut self, file: &mut File<'t>, input: &str, freely: bool) {
        if file.examined.contains(input) || self.clock.is_late() {
            return;
        }
        let witness = &mut file.witness;
        let shrunk = match freely {
            true => self.inquiry.shrink_freely(witness, input.to_owned()),
            false => self.inquiry.shrink(witness, input.to_owned()),
        };
        let is_old = file.explained.contains(&shrunk);
        let cause = (!is_old).then(|| self.inquiry.cause(witness, &shrunk)).flatten();
        // An input that is only half shrunk would pass for a new cause.
        if self.clock.is_late() && !file.patterns.is_empty() {
            file.unexamined += 1;
            return;
        }
        file.examined.insert(input.to_owned());
        let Some(cause) = cause else {
            file.misses += usize::from(!is_old);
            return;
        };
        file.note(self.harness, &cause);
        self.add(&mut file.witness, cause);
    }

    fn add(&mut self, witness: &mut Witness<'_>, cause: Cause) {
        let is_matched = |entry: &AcceptedEntry| entry.matches(&cause.finding.examples[0]);
        if self.entries.iter().any(is_matched) || self.accepted.account_for(witness, &cause) {
            return;
        }
        let is_same = |old: &&mut Cause| old.covers(&cause) && cause.covers(old);
        match self.found.iter_mut().find(is_same) {
            Some(old) if complexity(&cause.finding.input) < complexity(&old.finding.input) => {
                *old = cause
            }
            Some(_) => {}
            None => self.found.push(cause),
        }
    }

    pub(super) fn report(mut self, suspects: Suspects, report: &mut Report) {
        let order = |cause: &Cause| (cause.symptom.fault, cause.symptom.parser);
        self.found.sort_by(|a, b| {
            (order(a), complexity(&a.finding.input)).cmp(&(order(b), complexity(&b.finding.input)))
        });
        let mut groups: Vec<Vec<&Cause>> = Vec::new();
        for cause in &self.found {
            match groups.iter_mut().find(|group| group.iter().any(|old| old.is_akin_to(cause))) {
                Some(group) => group.push(cause),
                None => groups.push(vec![cause]),
            }
        }
        report.findings = groups.iter().map(|group| finding(group)).collect();
        for (symptom, lineup) in suspects.0 {
            let file = self.files.get(&symptom);
            report.unexamined += file.map_or(0, |file| file.unexamined) + lineup.dropped();
            if let Some(file) = file.filter(|file| file.patterns.is_empty()) {
                // Either it never showed again, or there was no time to try.
                report.findings.push(Finding {
                    repeats: file.misses == 0,
                    can_be_accepted: file.misses == 0,
                    ..lineup.first
                });
            } else if self.found.iter().all(|cause| cause.symptom != symptom) {
                report.known += lineup.count;
            }
        }
        report.mended = self.mended;
    }
}

impl File<'_> {
    fn note(&mut self, harness: &Harness<'_>, cause: &Cause) {
        self.examined.insert(cause.finding.input.clone());
        self.explained.insert(cause.finding.input.clone());
        self.patterns.push(features(harness, &cause.finding.input, &cause.symptom, &cause.wording));
    }
}

/// The first of the causes, with the others beside it.
fn finding(causes: &[&Cause]) -> Finding {
    let mut finding = Finding { examples: Vec::new(), ..causes[0].finding.clone() };
    for Cause { finding: Finding { input, examples, .. }, control, .. } in causes {
        let with_control =
            |example: &Example| Example { control: control.clone(), ..example.clone() };
        finding.examples.extend(examples.iter().map(with_control));
        let is_shown = *input == finding.input || finding.similar.contains(input);
        if !is_shown && finding.similar.len() < SIMILAR_LIMIT {
            finding.similar.push(input.clone());
        }
    }
    finding
}
