//! `quartet serve-pest`: a hidden command, which `fuzz --pest` starts.

use std::path::PathBuf;

use crate::{
    system::{output::Output, status::Result},
    work::fuzz::pest::serve_pest,
};

/// Answer JSON lines by a pest grammar (for `fuzz --pest`)
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    file: PathBuf,
    rule: String,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    serve_pest(&args.file, &args.rule, out)
}
