//! The `quartet` program: arguments, reading files, and everything a person sees.
//!
//! Each command is a module with its `Args` and a `run` function. docs/cli.md is the manual.

mod bench;
mod book;
mod completions;
mod console;
mod engines;
mod escape;
mod eval;
mod fuzz;
mod generate;
mod grammar;
mod highlight;
mod input;
mod lang;
mod list;
mod message;
mod output;
mod parse;
mod prefix;
mod render;
mod repl;
mod show;
mod status;
mod style;
mod tokens;
mod trace;

use std::{io::Write, process::ExitCode};

use clap::Parser;

use crate::{
    output::Output,
    status::{Error, Result},
};

const AFTER_HELP: &str = "Examples:
  quartet parse arith -e '1 + 2 * 3'    a tree that all four engines agree on
  quartet eval prefix -e 'add(1, 2)'    a value
  quartet show arith Factor             a rule in all four engines
  quartet repl basic                    the interactive interpreter
  quartet fuzz                          look for a disagreement between the engines
  quartet help parse                    a command's options and more examples

Exit status:
  0  done
  1  the input has an error, or `fuzz` found a disagreement
  2  a wrong call or an unreadable file
  3  `parse` saw the engines disagree";

#[derive(Debug, Parser)]
#[command(version, about, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    List(list::Args),
    Parse(parse::Args),
    Eval(eval::Args),
    Repl(repl::Args),
    Tokens(tokens::Args),
    Trace(trace::Args),
    Bench(bench::Args),
    Show(show::Args),
    Book(book::Args),
    Generate(generate::Args),
    Fuzz(fuzz::Args),
    Grammar(grammar::Args),
    #[command(hide = true)]
    ServePest(fuzz::PestArgs),
    Completions(completions::Args),
}

impl Command {
    fn run(&self, out: &mut Output) -> Result {
        match self {
            Self::List(args) => list::run(args, out),
            Self::Parse(args) => parse::run(args, out),
            Self::Eval(args) => eval::run(args, out),
            Self::Repl(args) => repl::run(args, out),
            Self::Tokens(args) => tokens::run(args, out),
            Self::Trace(args) => trace::run(args, out),
            Self::Bench(args) => bench::run(args, out),
            Self::Show(args) => show::run(args, out),
            Self::Book(args) => book::run(args, out),
            Self::Generate(args) => generate::run(args, out),
            Self::Fuzz(args) => fuzz::run(args, out),
            Self::Grammar(args) => grammar::run(args, out),
            Self::ServePest(args) => fuzz::serve_pest(args, out),
            Self::Completions(args) => completions::run(args, out),
        }
    }
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let mut out = Output::stdout();
    let result = command.run(&mut out);
    // What was printed before an error goes out before its message.
    let flushed = out.flush().map_err(Error::from);
    let result = result.and_then(|status| flushed.map(|()| status));
    result.unwrap_or_else(Error::report).into()
}
