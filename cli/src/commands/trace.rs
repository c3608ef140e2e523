//! `quartet trace`: a parse, step by step.

use std::io::Write;

use quartet_parsers::Engine;

use crate::{
    system::{
        input::InputArgs,
        output::Output,
        status::{Result, Status},
    },
    views::trace::Columns,
    work::{
        engines::Choice,
        lang::Lang,
        memory::{self, Job, Load},
        notation::Notation,
        tracer::Tracer,
    },
};

/// Walk through a parse: the hand-written parser's calls, or the LL(1) table's stack
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet trace precedence -e 'odd = 2 * n + 1'
  quartet trace tuple -e '(a, a)' --engine table
  quartet trace my-grammar.ebnf input.txt")]
pub(crate) struct Args {
    /// A language's id, or a grammar file
    lang: String,

    #[command(flatten)]
    input: InputArgs,

    /// Whose steps to show [default: hand, or table for a grammar]
    #[arg(long, value_enum)]
    engine: Option<Tracer>,

    #[command(flatten)]
    notation: Notation,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang =
        Lang::resolve_for("trace", &args.lang, args.input.is_given())?.read_as(&args.notation)?;
    let memory = args.input.limit.memory(false);
    let lang = lang.with_memory(memory::for_reference(memory, 1));
    let usual = if lang.language().is_some() { Tracer::Hand } else { Tracer::Table };
    let tracer = args.engine.unwrap_or(usual);
    // Before waiting for the input.
    tracer.check(&lang)?;
    let source = args.input.read()?;
    if tracer == Tracer::Hand {
        Load::new(&source.text, &lang, memory).check(Job::Evaluate, Choice::One(Engine::Hand))?;
    }
    let mut columns = Columns::new(tracer.headings(), out.colour());
    let mut printed = Ok(());
    // Steps are no longer wanted once the reader has gone.
    let error = tracer.trace(&lang, &source.text, |step| {
        if let Some(lines) = columns.add(step) {
            printed = out.write_all(lines.as_bytes());
        }
        printed.is_ok()
    })?;
    let printed = printed.and_then(|()| out.write_all(columns.take_lines().as_bytes()));
    let printed = printed.and_then(|()| out.flush());
    let Some(error) = error else { return Status::Done.despite(printed) };
    if memory::ran_out(&error) {
        return Err(memory::exhausted(memory, true));
    }
    lang.explain_with_help(&error, &source.text).report_in(&source);
    Status::Rejected.despite(printed)
}
