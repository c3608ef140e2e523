//! When to stop waiting for a parser because the run is over, whatever its timeout.

use std::{
    sync::OnceLock,
    time::{Duration, Instant},
};

use quartet_harness::Monitor;

/// As long as the harness goes on shrinking.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) struct Cutoff<'m> {
    pub(super) monitor: &'m Monitor,
    start: Instant,
    time: Option<Duration>,
    stopped: OnceLock<Instant>,
}

impl<'m> Cutoff<'m> {
    pub(crate) fn new(monitor: &'m Monitor, time: Option<Duration>) -> Self {
        Self { monitor, start: Instant::now(), time, stopped: OnceLock::new() }
    }

    pub(super) fn is_past(&self) -> bool {
        self.time.is_some_and(|time| self.start.elapsed() > time + GRACE)
            || self.monitor.is_stopped() && self.stopped.get_or_init(Instant::now).elapsed() > GRACE
    }
}
