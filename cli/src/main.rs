//! The `quartet` program: arguments, reading files, and everything a person sees.
//!
//! The modules are layers, and each imports only from those below it. docs/cli.md is the manual.

// From the top down, which tests/layers.rs holds us to.
mod commands;

mod server;

mod book;

mod work;

mod views;

mod system;

mod text;

use std::{io::Write, process::ExitCode};

use crate::system::{output::Output, status::Error};

fn main() -> ExitCode {
    let mut out = Output::stdout();
    let result = commands::obey(&mut out);
    // What was printed before an error goes out before its message.
    let flushed = out.flush();
    result.and_then(|status| status.despite(flushed)).unwrap_or_else(Error::report).into()
}
