//! `quartet book`: the study material, written to a folder.

use std::{io::Write, path::PathBuf};

use crate::{
    book,
    system::{
        output::Output,
        status::{Result, Status},
    },
    text::escape,
};

/// Write the study material as a site that needs no server and no network
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  quartet book --out book    then open book/index.html")]
pub(crate) struct Args {
    /// The folder to write to. A file there is replaced only if it is as `book` left it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let pages = book::write(&args.out)?;
    let start = args.out.join(book::FRONT_PAGE);
    writeln!(out, "wrote {pages} pages; open {}", escape::line(start.display()))?;
    Ok(Status::Done)
}
