//! What the harness needs of a parser that runs in another process.

use std::sync::Mutex;

use super::Reply;
use crate::clock::Clock;

pub(crate) trait Apart: Sync {
    /// It waits for no reply once the clock is late.
    fn ask(&self, input: &str, clock: Clock<'_>) -> Reply;

    /// Ends its processes, so that the next answer owes nothing to earlier inputs.
    fn restart(&self);

    fn conduct(&self) -> &Mutex<Conduct>;
}

/// How such a parser has behaved in a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conduct {
    /// How many questions got a verdict or a fault, how many were skipped, and how many were still
    /// open when the run ended.
    pub(crate) answered: u64,
    pub(crate) skipped: u64,
    pub(crate) abandoned: u64,
    pub(crate) start_error: Option<String>,
    /// The last input of a process that wrote more replies than it got questions.
    pub(crate) out_of_step: Option<String>,
}
