//! Questions to one parser, within a budget, each asked only once.

use std::{
    collections::HashMap,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
};

use crate::clock::Clock;

/// How many inputs are shared among the threads at a time.
const BATCH: usize = 512;

/// Whether the parser accepts each input, and the input is a sentence. By the input's hash.
pub(crate) type Memory = HashMap<u64, bool>;

pub(crate) struct Oracle<'o> {
    /// It is told whether the inputs are leads. It gives fewer answers if the time runs out.
    pub(crate) ask: &'o mut dyn FnMut(&[String], bool) -> Vec<bool>,
    pub(crate) memory: &'o mut Memory,
    /// How many questions may be remembered in the end.
    pub(crate) budget: usize,
    /// The number of this shard from 0, and how many there are.
    pub(crate) shard: (u64, u64),
    pub(crate) clock: Clock<'o>,
    /// Whether the budget or the time has run out at any point.
    pub(crate) is_cut_short: bool,
}

impl Oracle<'_> {
    pub(super) fn left(&self) -> usize {
        if self.clock.is_up() { 0 } else { self.budget.saturating_sub(self.memory.len()) }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left() == 0
    }

    /// Lets `work` have `parts` in `whole` of the questions that are left.
    pub(super) fn with_share<T>(
        &mut self,
        parts: usize,
        whole: usize,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let budget = self.budget;
        self.budget = self.memory.len() + self.left() * parts / whole;
        let result = work(self);
        self.is_cut_short |= self.is_spent();
        self.budget = budget;
        result
    }

    /// `None` once the budget is spent.
    pub(super) fn verdict(&mut self, text: &str) -> Option<bool> {
        self.ask_all([text.to_owned()]);
        self.memory.get(&hash(text)).copied()
    }

    pub(super) fn takes(&mut self, text: &str) -> bool {
        self.verdict(text) == Some(true)
    }

    /// Asks about inputs whose answers lead to nothing more, so that shards can share them out.
    pub(super) fn try_all(&mut self, texts: impl IntoIterator<Item = String>) {
        let (shard, shards) = self.shard;
        self.ask_all(texts.into_iter().filter(|text| hash(text) % shards == shard));
    }

    pub(super) fn ask_all(&mut self, texts: impl IntoIterator<Item = String>) {
        self.ask_in_batches(texts, false);
    }

    /// Each of these that fails is looked into, however much it is like another failing input.
    pub(super) fn try_leads(&mut self, texts: impl IntoIterator<Item = String>) {
        self.ask_in_batches(texts, true);
    }

    fn ask_in_batches(&mut self, texts: impl IntoIterator<Item = String>, are_leads: bool) {
        let mut texts = texts.into_iter();
        loop {
            let room = self.left().min(BATCH);
            let is_new = |text: &String| {
                !self.memory.contains_key(&hash(text))
                    && self.memory.insert(hash(text), false).is_none()
            };
            let batch: Vec<_> = texts.by_ref().filter(is_new).take(room).collect();
            if batch.is_empty() {
                return;
            }
            let verdicts = (self.ask)(&batch, are_leads);
            for text in &batch[verdicts.len()..] {
                self.memory.remove(&hash(text));
            }
            self.memory.extend(batch.iter().map(|text| hash(text)).zip(verdicts));
        }
    }
}

fn hash(text: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(text)
}
