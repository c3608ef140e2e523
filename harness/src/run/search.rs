//! What to search.

use std::{num::NonZeroUsize, thread, time::Duration};

use regex_automata::meta::Regex;

use crate::Example;

/// A finding that a person has accepted.
#[derive(Clone, Debug)]
pub(crate) struct AcceptedEntry {
    pub(crate) input: String,
    pub(crate) examples: Vec<Example>,
    /// Any input that fails as an example does, with a message that this matches, is accepted too.
    pub(crate) pattern: Option<Regex>,
}

impl AcceptedEntry {
    pub(super) fn matches(&self, failure: &Example) -> bool {
        let Some((pattern, message)) = self.pattern.as_ref().zip(failure.message.as_ref()) else {
            return false;
        };
        self.examples.iter().any(|own| own.fault == failure.fault) && pattern.is_match(message)
    }
}

#[derive(Clone, Debug)]
pub(super) enum Extent {
    Cases(u64),
    Time(Duration),
    Exhaustive(usize),
    Only(String),
}

/// Which inputs a run tries. Unless told otherwise it has seed 0 and uses every core.
///
/// A seed's cases are numbered, and the same on any number of threads. The systematic ones come
/// first, and then random ones without end.
#[derive(Clone, Debug)]
#[must_use]
pub struct Search {
    pub(super) extent: Extent,
    pub(super) seed: u64,
    pub(super) jobs: usize,
    /// Counted from 0.
    pub(super) shard: u64,
    pub(super) shards: u64,
    pub(super) replayed: Vec<String>,
    pub(crate) accepted: Vec<AcceptedEntry>,
    pub(super) corpus: Vec<String>,
    pub(super) is_thorough: bool,
}

impl Search {
    /// The seed's first `count` cases.
    pub fn cases(count: u64) -> Self {
        Self::new(Extent::Cases(count))
    }

    /// As many of the seed's cases as there is time for. Planning and shrinking count too, and
    /// the shrinking of a late failure may take a second more. If planning needs over half of the
    /// time it is cut short, and the cases are then not those of a longer run.
    pub fn time(duration: Duration) -> Self {
        Self::new(Extent::Time(duration))
    }

    /// Every sequence of up to `tokens` tokens that a sentence can start with, alone and followed
    /// by each token. Shorter ones come first.
    pub fn exhaustive(tokens: usize) -> Self {
        Self::new(Extent::Exhaustive(tokens))
    }

    /// Just this input, with a finding for each kind of fault. They are not shrunk.
    pub fn only(input: impl Into<String>) -> Self {
        Self::new(Extent::Only(input.into()))
    }

    fn new(extent: Extent) -> Self {
        let jobs = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let (replayed, accepted, corpus) = Default::default();
        let is_thorough = false;
        Self { extent, seed: 0, jobs, shard: 0, shards: 1, replayed, accepted, corpus, is_thorough }
    }

    /// Chooses the seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses this many threads, and at least one.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.max(1), ..self }
    }

    /// Takes only the `number`th of `count` parts, which together are the whole search.
    ///
    /// # Panics
    /// Unless `number` is from 1 to `count`.
    pub fn shard(self, number: u64, count: u64) -> Self {
        assert!((1..=count).contains(&number), "shards are numbered from 1 to {count}");
        Self { shard: number - 1, shards: count, ..self }
    }

    /// Tries these inputs before any other: those of earlier findings, say.
    pub fn replay(mut self, inputs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.replayed.extend(inputs.into_iter().map(Into::into));
        self
    }

    /// Takes the causes of these examples as known. Inputs that fail for them are counted, and are
    /// no findings. Use shrunk inputs, such as [`Finding::examples`](crate::Finding::examples).
    pub fn accept(mut self, examples: impl IntoIterator<Item = Example>) -> Self {
        self.accepted.extend(examples.into_iter().map(|example| AcceptedEntry {
            input: example.input.clone(),
            examples: vec![example],
            pattern: None,
        }));
        self
    }

    /// Allows several times the usual probes and shrinking. Use it for a run whose findings you will
    /// accept, since a cause that it misses may come up by chance in a later run, and fail that.
    pub fn thorough(self) -> Self {
        Self { is_thorough: true, ..self }
    }

    /// Makes these real texts the first cases. Half of the later ones are then made from them, by
    /// damage and by swapping parts that the same rule matches. An exhaustive search ignores them.
    pub fn corpus(mut self, texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.corpus.extend(texts.into_iter().map(Into::into));
        self
    }
}
