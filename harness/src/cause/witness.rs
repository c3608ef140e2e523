//! Questions to a parser about one symptom, each asked only once.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
    rc::Rc,
};

use crate::{
    Fault, Harness,
    clock::Clock,
    fault::Symptom,
    generate::Model,
    shrink::{Edit, Shrinker, as_written},
};

/// A longer input counts as several questions.
const SHORT_INPUT: usize = 100;

/// What a question counts for if its answer costs a wait or a new process.
const SLOW_ANSWER: usize = 100;

/// The most answers that are remembered.
const MEMORY: usize = 1 << 20;

#[derive(Clone)]
enum Seen {
    /// Only the reference has been asked, and it says whether this is a sentence.
    Unasked(bool),
    /// The symptom shows, with this wording.
    Shows(Rc<str>),
    /// The parser accepts it, and rightly.
    Passes,
    /// It rejects it, and rightly.
    Refuses,
    Neither,
}

pub(crate) struct Witness<'w> {
    pub(crate) harness: &'w Harness<'w>,
    pub(crate) symptom: Symptom,
    pub(super) clock: Clock<'w>,
    /// By the input's hash, since inputs can be long.
    seen: HashMap<u64, Seen>,
    hasher: RandomState,
    /// How often the parser has been asked.
    pub(crate) questions: usize,
    /// If there is one, the symptom with any other wording does not count.
    pub(crate) required_wording: Option<Rc<str>>,
}

impl<'w> Witness<'w> {
    pub(crate) fn new(harness: &'w Harness<'w>, symptom: Symptom, clock: Clock<'w>) -> Self {
        let (seen, hasher) = Default::default();
        Self { harness, symptom, clock, seen, hasher, questions: 0, required_wording: None }
    }

    pub(super) fn model(&self) -> &'w Model {
        self.harness.model()
    }

    /// Once it is late, nothing shows and nothing passes.
    pub(crate) fn is_late(&self) -> bool {
        self.clock.is_late()
    }

    /// The wording of the parser's message, if `text` shows the symptom.
    pub(crate) fn wording(&mut self, text: &str) -> Option<Rc<str>> {
        let needs_valid = match self.symptom.fault {
            Fault::Tree | Fault::Span if !self.harness.recovery => Some(true),
            fault => fault.needs_valid(),
        };
        match self.see(text, needs_valid) {
            Seen::Shows(wording) => Some(wording)
                .filter(|it| self.required_wording.iter().all(|required| required == it)),
            _ => None,
        }
    }

    pub(crate) fn shows(&mut self, text: &str) -> bool {
        self.wording(text).is_some()
    }

    /// Whether the parser accepts `text`, and nothing is wrong with its answer.
    pub(crate) fn passes(&mut self, text: &str) -> bool {
        matches!(self.see(text, (!self.harness.compares).then_some(true)), Seen::Passes)
    }

    /// Whether the parser gets `text` right, and it could have shown the symptom.
    pub(super) fn is_right(&mut self, text: &str) -> bool {
        matches!(self.see(text, self.symptom.fault.needs_valid()), Seen::Passes | Seen::Refuses)
    }

    /// Asks the parser, unless the reference's verdict is not the one that is needed.
    fn see(&mut self, text: &str, needs_valid: Option<bool>) -> Seen {
        let is_in_vain = |valid: bool| needs_valid.is_some_and(|needed| needed != valid);
        let key = self.hasher.hash_one(text);
        match self.seen.get(&key) {
            Some(&Seen::Unasked(valid)) if !is_in_vain(valid) => {}
            Some(seen) => return seen.clone(),
            None => {}
        }
        if self.is_late() {
            return Seen::Neither;
        }
        let truth = self.harness.truth(text);
        let mut seen = Seen::Unasked(truth.error().is_none());
        if !is_in_vain(truth.error().is_none()) {
            // A value is wrong only beside another parser's.
            let only = self.symptom.parser.filter(|_| self.symptom.fault != Fault::Value);
            let trial = self.harness.ask(text, truth, only, self.clock);
            let is_slow = trial.symptoms.iter().any(|symptom| symptom.fault.is_slow());
            self.questions += if is_slow { SLOW_ANSWER } else { 1 + text.len() / SHORT_INPUT };
            seen = match trial.symptoms.contains(&self.symptom) {
                true => Seen::Shows(trial.wording(&self.symptom, text).into()),
                false if trial.is_passed_by(self.symptom.parser) => Seen::Passes,
                false if trial.symptoms.is_empty() && trial.is_answered() => Seen::Refuses,
                false => Seen::Neither,
            };
        }
        if self.seen.len() >= MEMORY {
            self.seen.clear();
        }
        self.seen.insert(key, seen.clone());
        seen
    }

    /// `text` with its keywords in the case that the grammar has them in, where that fails too.
    pub(super) fn tidy(&mut self, text: String) -> String {
        as_written(self.model(), &text).iter().fold(text, |text, edit| {
            Some(edit.apply(&text)).filter(|tidy| self.shows(tidy)).unwrap_or(text)
        })
    }

    /// The simplest text that `holds` and can be reached from `text`.
    pub(super) fn shrink(
        &mut self,
        text: String,
        mut holds: impl FnMut(&mut Self, &str, &Edit) -> bool,
    ) -> String {
        let mut shrinker = Shrinker::new(text);
        while let Some((text, edit)) = shrinker.propose(self.model()).filter(|_| !self.is_late()) {
            if holds(self, &text, &edit) {
                shrinker.accept(text);
            }
        }
        shrinker.best().to_owned()
    }
}
