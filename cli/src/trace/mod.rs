//! `quartet trace`: a parse, step by step.
//!
//! What is said of a step has a bounded length, so a trace is linear in its input.

mod columns;
mod hand;
mod table;

use std::{io::Write, ops::Range};

use columns::Columns;
use quartet_grammars::SyntaxError;

use crate::{
    grammar::Notation,
    input::InputArgs,
    lang::Lang,
    message::Message,
    output::Output,
    status::{Result, Status},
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Tracer {
    Hand,
    Table,
}

/// A row of a trace.
pub(crate) struct Step {
    /// Where the current token is.
    pub(crate) token: Range<usize>,
    /// A cell for each heading but the last. They are safe to print.
    pub(crate) state: Vec<String>,
    /// The lines that show how deep a call is.
    pub(crate) margin: String,
    /// What the parser does. It is safe to print.
    pub(crate) action: String,
    pub(crate) kind: StepKind,
    /// The hand-written function that is running, if any.
    pub(crate) function: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StepKind {
    /// A rule begins: a call, or an expansion.
    Enter,
    Read,
    Compare,
    Return,
    Fail,
}

impl Tracer {
    pub(crate) fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Hand => &["token", "parser"],
            Self::Table => &["stack", "input", "action"],
        }
    }

    /// An error unless this can trace `lang`.
    fn check(self, lang: &Lang) -> Result<()> {
        let name = lang.name();
        match self {
            Self::Hand => lang.language_for("`--engine hand`").map(drop),
            Self::Table if lang.reference()?.sets().is_ll1() => Ok(()),
            Self::Table => {
                Err(Message::error(format!("{name} is not LL(1), so it has no table to trace"))
                    .help(format!("`quartet grammar {name}` lists its conflicts"))
                    .into())
            }
        }
    }

    /// Shows `observe` each step until it says `false`, and gives the input's error if it has one.
    pub(crate) fn trace(
        self,
        lang: &Lang,
        text: &str,
        observe: impl FnMut(Step) -> bool,
    ) -> Result<Option<SyntaxError>> {
        self.check(lang)?;
        Ok(match lang.language() {
            Some(language) if self == Self::Hand => hand::trace(language, text, observe),
            _ => table::trace(lang.reference()?, text, observe),
        })
    }
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve(&args.lang)?.read_as(args.notation);
    let usual = if lang.language().is_some() { Tracer::Hand } else { Tracer::Table };
    let tracer = args.engine.unwrap_or(usual);
    // Before waiting for the input.
    tracer.check(&lang)?;
    let source = args.input.read()?;
    let mut columns = Columns::new(tracer.headings(), out);
    let error = tracer.trace(&lang, &source.text, |step| columns.add(step))?;
    let printed = columns.finish().and_then(|()| out.flush());
    let Some(error) = error else { return Ok(printed.map(|()| Status::Done)?) };
    Message::syntax(&error, &source.text, &lang).report_in(&source);
    Ok(Status::Rejected)
}
