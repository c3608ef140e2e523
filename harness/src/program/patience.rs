//! How long to wait for an outside parser.
//!
//! A parser gets the whole timeout until it has once used it up. From then on it gets a few times
//! its slowest answer, or a parser that often hangs would stall the run. An input that it failed
//! that way gets the whole timeout when it comes again, as each does before it is reported.

use std::{
    collections::VecDeque,
    hash::{BuildHasher, RandomState},
    io,
    sync::{Mutex, PoisonError},
    time::{Duration, Instant},
};

use crate::Reply;

const SHORTEST_WAIT: Duration = Duration::from_millis(50);

/// How many of the inputs that were given up on are remembered.
const REMEMBERED: usize = 10_000;

pub(super) struct Patience {
    timeout: Duration,
    hasher: RandomState,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    slowest: Duration,
    /// The hashes of the latest inputs that got no answer.
    unanswered: VecDeque<u64>,
}

impl Record {
    fn usual_wait(&self) -> Duration {
        (self.slowest * 3).max(SHORTEST_WAIT)
    }
}

impl Patience {
    pub(super) fn new(timeout: Duration) -> Self {
        Self { timeout, hasher: RandomState::new(), record: Mutex::default() }
    }

    pub(super) fn has_hung_on(&self, input: &str) -> bool {
        let record = self.record.lock().unwrap_or_else(PoisonError::into_inner);
        !record.unanswered.is_empty() && record.unanswered.contains(&self.hasher.hash_one(input))
    }

    /// Whether this is far longer than any answer has taken.
    pub(super) fn is_unusual(&self, wait: Duration) -> bool {
        wait > self.record.lock().unwrap_or_else(PoisonError::into_inner).usual_wait()
    }

    /// Calls `ask` with the time that `input` may take, and learns from the reply.
    pub(super) fn timing(
        &self,
        input: &str,
        ask: impl FnOnce(Duration) -> io::Result<Reply>,
    ) -> io::Result<Reply> {
        let record = || self.record.lock().unwrap_or_else(PoisonError::into_inner);
        let hash = self.hasher.hash_one(input);
        let wait = match &*record() {
            Record { unanswered, .. } if unanswered.is_empty() || unanswered.contains(&hash) => {
                self.timeout
            }
            record => record.usual_wait().min(self.timeout),
        };
        let start = Instant::now();
        let reply = ask(wait)?;
        let (elapsed, mut record) = (start.elapsed(), record());
        if reply == Reply::Hung {
            record.unanswered.truncate(REMEMBERED - 1);
            record.unanswered.push_front(hash);
        } else {
            record.slowest = record.slowest.max(elapsed);
        }
        Ok(reply)
    }
}
