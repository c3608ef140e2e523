//! When a run must end.

use std::{
    sync::{
        OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

/// How long shrinking goes on once a run has been told to stop, or has used up its time.
const GRACE: Duration = Duration::from_secs(1);

/// Shows another thread how far a run has come, and lets it stop the run.
#[derive(Debug, Default)]
pub struct Monitor {
    pub(crate) cases: AtomicU64,
    pub(crate) failures: AtomicU64,
    stopped: OnceLock<Instant>,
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

    /// Makes the run finish its current cases, shrink for at most a second, and report.
    pub fn stop(&self) {
        self.stopped.get_or_init(Instant::now);
    }

    /// Whether [`stop`](Self::stop) has been called.
    pub fn is_stopped(&self) -> bool {
        self.stopped.get().is_some()
    }
}

/// The end of some phase of a run: a deadline, or the monitor's stop if that comes first.
#[derive(Clone, Copy)]
pub(crate) struct Clock<'m> {
    pub(crate) monitor: &'m Monitor,
    deadline: Option<Instant>,
}

impl<'m> Clock<'m> {
    pub(crate) fn new(monitor: &'m Monitor, time: Option<Duration>) -> Self {
        Self { monitor, deadline: time.and_then(|time| Instant::now().checked_add(time)) }
    }

    /// A clock for half of the time that is left.
    pub(crate) fn half(self) -> Self {
        self.share(2)
    }

    /// A clock for one of so many parts of the time that is left.
    pub(crate) fn share(self, parts: u32) -> Self {
        let now = Instant::now();
        Self { deadline: self.deadline.map(|end| now + end.duration_since(now) / parts), ..self }
    }

    pub(crate) fn is_up(self) -> bool {
        self.monitor.is_stopped() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// Whether even the grace for shrinking is over.
    pub(crate) fn is_late(self) -> bool {
        self.deadline.iter().chain(self.monitor.stopped.get()).any(|end| end.elapsed() > GRACE)
    }
}
