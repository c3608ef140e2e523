//! Shrinking against a parser, with as few questions to it as possible.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
};

use super::{Edit, Shrinker, oddities};
use crate::{
    Fault, Harness,
    judge::{Symptom, Truth},
};

const SHORT_INPUT: usize = 100;

/// Says whether inputs show one symptom, and remembers.
pub(crate) struct Witness<'w> {
    harness: &'w Harness<'w>,
    symptom: &'w Symptom,
    is_late: &'w mut dyn FnMut() -> bool,
    /// By the input's hash, since inputs can be long.
    verdicts: HashMap<u64, bool>,
    hasher: RandomState,
    /// How often the parser has been asked. A long input counts as several.
    pub(crate) questions: usize,
}

impl<'w> Witness<'w> {
    pub(crate) fn new(
        harness: &'w Harness<'w>,
        symptom: &'w Symptom,
        is_late: &'w mut dyn FnMut() -> bool,
    ) -> Self {
        let (verdicts, hasher) = Default::default();
        Self { harness, symptom, is_late, verdicts, hasher, questions: 0 }
    }

    /// The simplest text with the symptom that can be reached from `input`, which has it.
    pub(crate) fn shrink(&mut self, input: String) -> String {
        let mut text = match self.symptom.fault {
            Fault::AcceptsInvalid => self.shrink_overlooked(input),
            _ => self.shrink_while(input, |_, _| true),
        };
        // Where case is ignored, the plainest keyword is the one that the grammar writes.
        let model = self.harness.model();
        let tokens: Vec<_> = model.reference.lexer().tokens(&text).collect();
        for (span, word) in
            tokens.iter().filter_map(|t| Some((t.span, &model.vocabulary.words[t.terminal()?])))
        {
            if word.pattern.is_none() && text[span.range()] != word.shortest && !self.is_late() {
                let plainer = Edit::replace(span.range(), &word.shortest).apply(&text);
                if self.ask(&plainer, self.harness.truth(&plainer)) {
                    text = plainer;
                }
            }
        }
        text
    }

    /// Left to itself `[100,]` could turn into `[00,]` and then `00`, and one fault would be lost
    /// behind another. So an error that was overlooked must at first stay the same error, and after
    /// that the text may gain nothing odd.
    fn shrink_overlooked(&mut self, input: String) -> String {
        let expected = |truth: &Truth| truth.error().map(|error| error.expected.clone());
        let first = expected(&self.harness.truth(&input));
        let input = self.shrink_while(input, |_, truth| expected(truth) == first);
        let model = self.harness.model();
        let odd = oddities(model, &input);
        self.shrink_while(input, |text, _| oddities(model, text).is_subset(&odd))
    }

    fn shrink_while(&mut self, input: String, allowed: impl Fn(&str, &Truth) -> bool) -> String {
        let mut shrinker = Shrinker::new(input);
        while let Some(text) = shrinker.propose(self.harness.model()).filter(|_| !self.is_late()) {
            let key = self.hasher.hash_one(&text);
            let known = self.verdicts.get(&key).copied();
            let truth = (known != Some(false)).then(|| self.harness.truth(&text));
            if let Some(truth) = truth.filter(|truth| allowed(&text, truth)) {
                let shows = known.unwrap_or_else(|| self.ask(&text, truth));
                self.verdicts.insert(key, shows);
                if shows {
                    shrinker.accept(text);
                }
            }
        }
        shrinker.best().to_owned()
    }

    pub(crate) fn is_late(&mut self) -> bool {
        (self.is_late)()
    }

    fn ask(&mut self, text: &str, truth: Truth) -> bool {
        let needs_valid = match self.symptom.fault {
            Fault::Tree | Fault::Span if !self.harness.recovery => Some(true),
            fault => fault.needs_valid(),
        };
        if needs_valid.is_some_and(|valid| valid != truth.error().is_none()) {
            return false;
        }
        self.questions += 1 + text.len() / SHORT_INPUT;
        self.harness.ask(text, truth, Some(self.symptom)).symptoms.contains(self.symptom)
    }
}
