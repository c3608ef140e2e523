//! `quartet eval`: an expression's value, or a run of a program.

use crate::{
    system::{
        input::{InputArgs, STDIN},
        output::Output,
        status::{Result, Status},
    },
    text::Message,
    work::{
        bindings::{self, Binding},
        console::Streams,
        engines::Choice,
        evaluator::{Evaluator, binding},
        lang::Lang,
        prefix,
    },
};

/// Evaluate an expression, or run a program
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet eval arith -e '5 + 3 - 2'
  quartet eval precedence -e 'odd = 2 * n + 1' --let n=3
  quartet eval arith -e '5 + 3 - 2 plus some more text' --prefix
  echo 27 | quartet eval basic examples/basic/hailstone.bas")]
pub(crate) struct Args {
    /// A language's id
    lang: String,

    #[command(flatten)]
    input: InputArgs,

    /// Who parses: `all` first holds the four to one answer
    #[arg(long, default_value = "hand", value_parser = Choice::parser(&["all"]))]
    engine: Choice,

    /// Give a variable a value: an integer, `true` or `false`
    #[arg(long = "let", value_name = "NAME=VALUE", value_parser = binding)]
    bindings: Vec<Binding>,

    /// Read a sentence off the front of the input, and leave the rest
    #[arg(long)]
    prefix: bool,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve_for("eval", &args.lang, false)?;
    let mut evaluator = Evaluator::new(&lang, args.engine, args.input.limit, "`eval`")?;
    for (name, value) in &args.bindings {
        evaluator.variables.set(name, value.clone());
    }
    let mut source = args.input.read()?;
    evaluator.check_size(&source.text)?;
    if args.prefix {
        let error = evaluator.language.check(args.engine.leader(), &source.text).err();
        if let Some(at) = error.as_ref().and_then(prefix::rest_start) {
            prefix::note_rest(&source.text.split_off(at));
        }
    }
    bindings::check(&args.bindings, &source, &lang, args.engine.leader())?;
    let mut streams = Streams::plain(out, args.input.limit);
    let status = evaluator.evaluate(&source, 1, &mut streams)?;
    if status == Status::Done && source.text.trim_ascii().is_empty() {
        Message::note("the program is empty").report();
    }
    if streams.ran_dry && source.name == STDIN {
        Message::note("the program took all of standard input; give it as a file, or with `-e`")
            .report();
    }
    Ok(status)
}
