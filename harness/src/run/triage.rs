//! From failing inputs to one finding for each cause, with the accepted ones set aside.

use std::{collections::BTreeMap, mem};

use super::{file::File, search::AcceptedEntry, suspects::Suspects, tally::Tally};
use crate::{
    Example, Finding, Harness, Report,
    cause::{Diagnosis, Witness},
    clock::Clock,
    fault::Symptom,
    shrink::complexity,
    symbols::{Id, TokenId},
};

/// The most inputs that a finding shows beside its own.
const SIMILAR_LIMIT: usize = 8;

pub(super) struct Triage<'t> {
    harness: &'t Harness<'t>,
    clock: Clock<'t>,
    entries: &'t [AcceptedEntry],
    files: BTreeMap<Symptom, File<'t>>,
    mended: Vec<Example>,
}

impl<'t> Triage<'t> {
    pub(super) fn new(
        harness: &'t Harness<'t>,
        entries: &'t [AcceptedEntry],
        clock: Clock<'t>,
    ) -> Self {
        Self { harness, clock, entries, files: BTreeMap::new(), mended: Vec::new() }
    }

    fn file(&mut self, symptom: &Symptom) -> &mut File<'t> {
        self.files.entry(symptom.clone()).or_insert_with(|| {
            File::new(Witness::new(self.harness, symptom.clone(), self.clock), self.entries)
        })
    }

    pub(super) fn accept(&mut self, example: &Example) {
        let trial = self.harness.trial(&example.input, self.clock);
        let named = self.harness.parser_named(example.parser.as_deref());
        let mut symptoms = trial.symptoms.clone();
        symptoms.retain(|s| s.fault == example.fault && (named.is_none() || s.parser == named));
        if symptoms.is_empty() && trial.is_answered() {
            self.mended.push(example.clone());
        }
        symptoms.iter().for_each(|symptom| self.file(symptom).accept(example, &trial));
    }

    /// Shrinks the suspects until each parser has been asked so many `questions` in all.
    pub(super) fn examine(&mut self, suspects: &Suspects, questions: usize, tally: &Tally) {
        // Every symptom gets a finding before any gets a second.
        for (symptom, lineup) in &suspects.0 {
            self.file(symptom).examine_first(lineup, tally.is_everywhere(symptom));
        }
        for (symptom, lineup) in &suspects.0 {
            let own = self.files.iter().filter(|(other, _)| other.parser == symptom.parser);
            let asked: usize = own.clone().map(|(_, file)| file.inquiry.witness.questions).sum();
            let waiting = own.filter(|(other, _)| *other >= symptom).count();
            let file = self.file(symptom);
            if file.has_diagnosis() && !tally.is_everywhere(symptom) {
                file.examine_more(lineup, questions.saturating_sub(asked) / waiting.min(2));
                file.review();
            }
        }
    }

    pub(super) fn report(mut self, suspects: Suspects, tally: &Tally, report: &mut Report) {
        let is_running = |triage: &Self, parser: Option<usize>| {
            let files = triage.files.values().flat_map(|it| it.found.iter().chain(&it.accepted));
            let has_control = |it: &Diagnosis| it.symptom.parser == parser && it.control.is_some();
            parser.is_none_or(|parser| !tally.takes_nothing(parser)) || { files }.any(has_control)
        };
        let symptoms = suspects.0.keys().map(|symptom| symptom.parser);
        let dead: Vec<_> = symptoms.filter(|&parser| !is_running(&self, parser)).collect();
        let groups = self.groups(&dead);
        for (symptom, lineup) in suspects.0 {
            let file = self.files.get(&symptom);
            report.unexamined += file.map_or(0, |file| file.unexamined) + lineup.dropped();
            if let Some(file) =
                file.filter(|file| !file.has_diagnosis() && file.breaches.is_empty())
            {
                // Either it never showed again, or there was no time to try.
                let repeats = file.misses == 0;
                let can_be_accepted = repeats && !dead.contains(&symptom.parser);
                report.findings.push(Finding { repeats, can_be_accepted, ..lineup.first });
            } else if groups.iter().flatten().all(|diagnosis| diagnosis.symptom != symptom) {
                report.known += lineup.count;
            }
        }
        let undiagnosed = mem::take(&mut report.findings);
        for group in groups {
            let mut finding = self.finding(&group);
            finding.can_be_accepted = !dead.contains(&group[0].symptom.parser);
            // A run in which nothing is accepted has tested nothing, whoever is to blame.
            match finding.guessed_token.is_some() && finding.can_be_accepted {
                true => report.unsettled.push(finding),
                false => report.findings.push(finding),
            }
        }
        report.findings.extend(undiagnosed);
        report.mended = self.mended;
    }

    /// The new examples of each cause, the gravest first. Nothing is accepted of a `dead` parser.
    fn groups(&mut self, dead: &[Option<usize>]) -> Vec<Vec<Diagnosis>> {
        let (mut breaches, mut found) = (Vec::new(), Vec::new());
        for (symptom, file) in &mut self.files {
            breaches.append(&mut file.breaches);
            found.append(&mut file.found);
            if dead.contains(&symptom.parser) {
                found.append(&mut file.accepted);
            }
        }
        // A wrong error may come of another symptom's wrong verdict.
        let accepted = || self.files.values().flat_map(|file| &file.accepted);
        found.retain(|new| !accepted().any(|old| old.covers(new)));
        let order = |diagnosis: &Diagnosis| (diagnosis.symptom.fault, diagnosis.symptom.parser);
        found.sort_by(|a, b| {
            (order(a), complexity(a.input())).cmp(&(order(b), complexity(b.input())))
        });
        let mut groups: Vec<Vec<Diagnosis>> = Vec::new();
        for new in breaches.into_iter().chain(found) {
            // Several parsers with one fault on one input are shown side by side anyway.
            let is_shown = |old: &Diagnosis| {
                (old.input(), old.symptom.fault) == (new.input(), new.symptom.fault)
            };
            let is_home = |group: &&mut Vec<Diagnosis>| {
                is_shown(&group[0]) || group.iter().any(|old| old.explains(&new))
            };
            match groups.iter_mut().find(is_home) {
                Some(group) => group.push(new),
                None => groups.push(vec![new]),
            }
        }
        groups.sort_by_key(|group| order(&group[0]));
        groups
    }

    /// The first of the examples, with the others beside it.
    fn finding(&mut self, group: &[Diagnosis]) -> Finding {
        let mut finding = Finding { examples: Vec::new(), ..group[0].finding.clone() };
        let grammar = self.harness.model().reference.grammar();
        let guesses = group.iter().map(|it| self.file(&it.symptom).inquiry.guess(it));
        let guesses: Vec<_> = guesses.collect();
        // Wrong errors only follow from the first example, so they prove nothing by themselves.
        let is_proof = |(diagnosis, guess): (&Diagnosis, &Option<TokenId>)| {
            guess.is_none() && diagnosis.symptom.fault == finding.fault
        };
        if let Some(token) = guesses[0].filter(|_| !group.iter().zip(&guesses).any(is_proof)) {
            finding.guessed_token = Some(grammar.terminals()[token.index()].name.clone());
            finding.rules.push(grammar.display_spelling(token.index()));
        }
        for diagnosis in group {
            let boundary = self.file(&diagnosis.symptom).inquiry.boundary(diagnosis);
            let mut example = diagnosis.finding.examples[0].clone();
            example.control.clone_from(&diagnosis.control);
            boundary.record(&mut example);
            let head = |rule: &str| rule.split_once(" = ").map(|(head, _)| head.to_owned());
            let is_new = |new: &String| finding.rules.iter().all(|old| head(old) != head(new));
            finding.rules.extend(boundary.rule.filter(is_new));
            let is_shown =
                example.input == finding.input || finding.similar.contains(&example.input);
            if !is_shown && finding.similar.len() < SIMILAR_LIMIT {
                finding.similar.push(example.input.clone());
            }
            finding.examples.push(example);
        }
        finding
    }
}
