//! `quartet new`: a Cargo package with the four parsers for a grammar, or one parser as one file.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use clap::ArgGroup;

use crate::{
    system::{
        output::Output,
        status::{Result, Status},
    },
    text::{Message, escape},
    work::{
        lang::Lang,
        module::{self, Standing},
        notation::Notation,
        package,
    },
};

/// Write typed parsers for a grammar: by hand and with nom, chumsky and pest
#[derive(Debug, clap::Args)]
#[command(group(ArgGroup::new("destination").required(true)))]
#[command(after_help = "Examples:
  quartet new my-grammar.ebnf --out my-parsers
  quartet new my-grammar.ebnf --engine hand --module src/parser.rs
  quartet new my-grammar.ebnf --engine hand --module src/parser.rs --check")]
pub(crate) struct Args {
    /// A grammar file, a language's id, or `-` for standard input
    grammar: String,

    /// Write a package with all four into this folder, which gives it its name. No file in it is replaced
    #[arg(long, value_name = "DIR", group = "destination")]
    out: Option<PathBuf>,

    /// Write one parser as this Rust file. It is replaced only if nobody has edited it
    #[arg(long, value_name = "FILE", group = "destination", requires = "engine")]
    module: Option<PathBuf>,

    /// How the module's parser is written
    #[arg(long, conflicts_with = "out")]
    engine: Option<Engine>,

    /// Write nothing, and fail if the module is out of date
    #[arg(long, conflicts_with = "out")]
    check: bool,

    #[command(flatten)]
    notation: Notation,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Engine {
    Hand,
    Nom,
    Chumsky,
    Pest,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve(&args.grammar)?.read_as(&args.notation)?;
    if let Some((path, engine)) = args.module.as_ref().zip(args.engine) {
        return write_module(&lang, path, engine, args.check, out);
    }
    let folder = args.out.as_deref().expect("clap requires one destination");
    let name = package::create(&lang, folder)?;
    let folder = folder.display().to_string();
    writeln!(out, "Wrote the package `{name}` to {}. In that folder, try:", escape::line(&folder))?;
    writeln!(out, "  cargo run -- hand < example.txt\n  cargo test\n  cargo bench")?;
    Ok(Status::Done)
}

fn write_module(
    lang: &Lang,
    path: &Path,
    engine: Engine,
    only_checks: bool,
    out: &mut Output,
) -> Result {
    let engine = match engine {
        Engine::Hand => quartet_codegen::Engine::Hand,
        Engine::Nom => quartet_codegen::Engine::Nom,
        Engine::Chumsky => quartet_codegen::Engine::Chumsky,
        Engine::Pest => quartet_codegen::Engine::Pest,
    };
    let (plan, file) = (package::plan(lang)?, path.display().to_string());
    let text = quartet_codegen::module(&plan, engine);
    let standing =
        if only_checks { module::standing(path, &text)? } else { module::write(path, &text)? };
    let (fault, help) = match standing {
        Standing::Current => {
            writeln!(out, "{} is up to date.", escape::line(&file))?;
            return Ok(Status::Done);
        }
        _ if !only_checks => {
            plan.notes.iter().for_each(|note| Message::note(note).report());
            writeln!(out, "Wrote {}.", escape::line(&file))?;
            if standing == Standing::Missing && !engine.crates().is_empty() {
                writeln!(out, "It needs: cargo add {}", engine.crates().join(" "))?;
            }
            return Ok(Status::Done);
        }
        Standing::Missing => ("does not exist", "run this without `--check`"),
        Standing::Stale => ("is out of date", "run this without `--check`"),
        Standing::Foreign => (
            "has been edited, or `quartet new` did not write it",
            "move it away, and run this without `--check`",
        ),
    };
    Message::error(format!("{file} {fault}")).help(help).report();
    Ok(Status::Rejected)
}
