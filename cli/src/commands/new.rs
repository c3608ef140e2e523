//! `quartet new`: a Cargo package with the four parsers for a grammar.

use std::{io::Write, path::PathBuf};

use crate::{
    system::{
        output::Output,
        status::{Result, Status},
    },
    text::escape,
    work::{lang::Lang, notation::Notation, package},
};

/// Write a Cargo package that parses a grammar by hand and with nom, chumsky and pest
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet new my-grammar.ebnf --out my-parsers
  quartet new arith --out calculator")]
pub(crate) struct Args {
    /// A grammar file, a language's id, or `-` for standard input
    grammar: String,

    /// The package's folder, which gives it its name. No file in it is replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    #[command(flatten)]
    notation: Notation,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve(&args.grammar)?.read_as(&args.notation)?;
    let name = package::create(&lang, &args.out)?;
    let folder = args.out.display().to_string();
    writeln!(out, "Wrote the package `{name}` to {}. In that folder, try:", escape::line(&folder))?;
    writeln!(out, "  cargo run -- hand < example.txt\n  cargo test\n  cargo bench")?;
    Ok(Status::Done)
}
