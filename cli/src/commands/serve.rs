//! `quartet serve`: the book, live.

use std::{io::Write, time::Duration};

use crate::{
    server::{Bounds, Server},
    system::{input::parse_size, output::Output, status::Result},
    text::Message,
};

/// Serve the book with examples that you can edit, and a workbench for your own grammar
#[derive(Debug, clap::Args)]
#[command(after_help = "Only this computer can reach the server. Ctrl-C stops it.

Examples:
  quartet serve             then open the address that it prints
  quartet serve --port 0    on any free port")]
pub(crate) struct Args {
    /// The port to listen on, or 0 for any free one
    #[arg(long, value_name = "N", default_value_t = 4403)]
    port: u16,

    /// Give up on an answer after this long
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    max_seconds: u16,

    /// Give up on an answer that needs more memory (a number with K, M or G)
    #[arg(long, value_name = "SIZE", default_value = "512M", value_parser = parse_size)]
    max_memory: usize,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let time = Duration::from_secs(args.max_seconds.into());
    let server = Server::start(args.port, Bounds { time, memory: args.max_memory })?;
    writeln!(out, "{}", server.address())?;
    out.flush()?;
    Message::note("open that address in a browser; Ctrl-C stops the server").report();
    server.run()
}
