//! Shrinking against a parser, with as few questions to it as possible.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
};

use super::Shrinker;
use crate::{Fault, Harness, judge::Symptom};

/// Says whether inputs show one symptom, and remembers.
pub(crate) struct Witness<'w> {
    harness: &'w Harness<'w>,
    symptom: &'w Symptom,
    is_late: &'w mut dyn FnMut() -> bool,
    /// By the input's hash, since inputs can be long.
    verdicts: HashMap<u64, bool>,
    hasher: RandomState,
    /// How often the parser has been asked.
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
        let mut shrinker = Shrinker::new(input);
        while let Some(text) = shrinker.propose(self.harness.model()).filter(|_| !self.is_late()) {
            let key = self.hasher.hash_one(&text);
            let fails = self.verdicts.get(&key).copied().unwrap_or_else(|| self.shows(&text));
            self.verdicts.insert(key, fails);
            if fails {
                shrinker.accept(text);
            }
        }
        shrinker.best().to_owned()
    }

    pub(crate) fn is_late(&mut self) -> bool {
        (self.is_late)()
    }

    fn shows(&mut self, text: &str) -> bool {
        let truth = self.harness.truth(text);
        let needs_valid = match self.symptom.fault {
            Fault::Tree | Fault::Span if !self.harness.recovery => Some(true),
            fault => fault.needs_valid(),
        };
        if needs_valid.is_some_and(|valid| valid != truth.error().is_none()) {
            return false;
        }
        self.questions += 1;
        self.harness.ask(text, truth, Some(self.symptom)).symptoms.contains(self.symptom)
    }
}
