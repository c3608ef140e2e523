//! What to search, and how to watch a search from another thread.

use std::{
    num::NonZeroUsize,
    sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    thread,
    time::Duration,
};

#[derive(Clone, Copy, Debug)]
pub(super) enum Extent {
    Cases(u64),
    Time(Duration),
    Exhaustive(usize),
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
}

impl Search {
    /// The seed's first `count` cases.
    pub fn cases(count: u64) -> Self {
        Self::new(Extent::Cases(count))
    }

    /// As many of the seed's cases as there is time for. Planning and shrinking come on top.
    pub fn time(duration: Duration) -> Self {
        Self::new(Extent::Time(duration))
    }

    /// Every sequence of up to `tokens` tokens that a sentence can start with, alone and followed
    /// by each token. Shorter ones come first.
    pub fn exhaustive(tokens: usize) -> Self {
        Self::new(Extent::Exhaustive(tokens))
    }

    fn new(extent: Extent) -> Self {
        let jobs = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self { extent, seed: 0, jobs, shard: 0, shards: 1, replayed: Vec::new() }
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
}

/// Shows another thread how far a run has come, and lets it stop the run.
#[derive(Debug, Default)]
pub struct Monitor {
    pub(super) cases: AtomicU64,
    pub(super) failures: AtomicU64,
    stopped: AtomicBool,
}

impl Monitor {
    /// About how many cases have been tried, over all the runs that it has watched.
    pub fn cases(&self) -> u64 {
        self.cases.load(Relaxed)
    }

    /// How many inputs have shown a fault. Many may have one cause.
    pub fn failures(&self) -> u64 {
        self.failures.load(Relaxed)
    }

    /// Makes the run finish its current cases, shrink briefly, and report.
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    /// Whether [`stop`](Self::stop) has been called.
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }
}
