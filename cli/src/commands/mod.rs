//! The commands. Each is a module with its `Args`, and a `run` function that reads them and calls.

mod bench;
mod book;
mod compare;
mod completions;
mod eval;
mod fuzz;
mod generate;
mod grammar;
mod list;
mod new;
mod parse;
mod repl;
mod serve;
mod serve_pest;
mod serve_worker;
mod show;
mod tokens;
mod trace;
mod usage;

use clap::Parser;
pub(crate) use usage::obey;

use crate::system::{output::Output, status::Result};

const AFTER_HELP: &str = "Examples:
  quartet parse arith -e '1 + 2 * 3'    a tree that all four engines agree on
  quartet eval prefix -e 'add(1, 2)'    a value
  quartet show arith Factor             a rule in all four engines
  quartet repl basic                    the interactive interpreter
  quartet fuzz                          look for a disagreement between the engines
  quartet help parse                    a command's options and more examples

Exit status:
  0  done
  1  the input has an error, or `fuzz` or `compare` found a disagreement
  2  a wrong call or an unreadable file
  3  `parse` saw the engines disagree";

#[derive(Debug, Parser)]
#[command(version, about, after_help = AFTER_HELP, max_term_width = 100)]
pub(crate) struct Cli {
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
    Serve(serve::Args),
    #[command(hide = true)]
    ServeWorker(serve_worker::Args),
    Generate(generate::Args),
    Fuzz(Box<fuzz::Args>),
    Grammar(grammar::Args),
    Compare(compare::Args),
    New(new::Args),
    #[command(hide = true)]
    ServePest(serve_pest::Args),
    Completions(completions::Args),
}

impl Cli {
    pub(crate) fn run(&self, out: &mut Output) -> Result {
        match &self.command {
            Command::List(args) => list::run(args, out),
            Command::Parse(args) => parse::run(args, out),
            Command::Eval(args) => eval::run(args, out),
            Command::Repl(args) => repl::run(args, out),
            Command::Tokens(args) => tokens::run(args, out),
            Command::Trace(args) => trace::run(args, out),
            Command::Bench(args) => bench::run(args, out),
            Command::Show(args) => show::run(args, out),
            Command::Book(args) => book::run(args, out),
            Command::Serve(args) => serve::run(args, out),
            Command::ServeWorker(args) => serve_worker::run(args, out),
            Command::Generate(args) => generate::run(args, out),
            Command::Fuzz(args) => fuzz::run(args, out),
            Command::Grammar(args) => grammar::run(args, out),
            Command::Compare(args) => compare::run(args, out),
            Command::New(args) => new::run(args, out),
            Command::ServePest(args) => serve_pest::run(args, out),
            Command::Completions(args) => completions::run(args, out),
        }
    }
}
