//! `quartet serve-worker`: a hidden command, which `serve` starts.

use crate::{
    server::worker,
    system::{output::Output, status::Result},
};

/// Answer the questions of `serve`, a line for each line
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The most bytes of memory to take
    memory: usize,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    worker::run(args.memory, out)
}
