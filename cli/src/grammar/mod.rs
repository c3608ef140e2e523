//! `quartet grammar`: a report on a grammar, or the grammar rewritten.

mod conflicts;
mod json;
mod layout;
mod notation;
mod report;
mod text;

use std::io::Write;

use quartet_grammars::{Bnf, Grammar, Sets, Transformation};

use crate::{
    input::Source,
    lang::Lang,
    message::Message,
    output::Output,
    status::{Result, Status},
};
use layout::counted;
pub(crate) use notation::Notation;
use report::Report;

/// The most messages that reading a file, or a transformation, gets.
const MOST_MESSAGES: usize = 20;

/// Analyse a grammar: FIRST, FOLLOW, the LL(1) table and its conflicts; or rewrite it
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet grammar tuple
  quartet grammar my-grammar.txt --json
  quartet grammar arith-draft --remove-left-recursion
  quartet grammar tuple-draft --left-factor | quartet grammar -")]
pub(crate) struct Args {
    /// A language's id, a grammar file, or `-` for standard input
    lang: String,

    #[command(flatten)]
    notation: Notation,

    /// Print the report as JSON; with a transformation, the report on its result
    #[arg(long)]
    json: bool,

    /// Print the grammar with a rule for each option, repetition and bracketed choice
    #[arg(long)]
    to_bnf: bool,

    /// Print the grammar without left recursion
    #[arg(long)]
    remove_left_recursion: bool,

    /// Print the grammar with common prefixes factored out
    #[arg(long)]
    left_factor: bool,
}

impl Args {
    /// In the order in which each prepares for the next.
    fn transformations(&self) -> Vec<Transformation> {
        let flags = [
            (self.to_bnf, Transformation::ToBnf),
            (self.remove_left_recursion, Transformation::RemoveLeftRecursion),
            (self.left_factor, Transformation::LeftFactor),
        ];
        flags.into_iter().filter_map(|(wanted, step)| wanted.then_some(step)).collect()
    }
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve(&args.lang)?.read_as(args.notation);
    let reading = lang.reading()?;
    let steps = args.transformations();
    let (grammar, shortfalls) = transform(&reading.grammar, &steps);
    if args.json {
        let report = Report::new(&grammar, reading);
        json::write(&report, &shortfalls, out)?;
    } else if steps.is_empty() {
        let report = Report::new(&grammar, reading);
        out.write_text(text::report(&report, out.colour()))?;
    } else {
        out.write_text(&grammar)?;
        let cells = conflicting_cells(&grammar);
        if cells > 0 && steps != [Transformation::ToBnf] {
            out.flush()?;
            let cells = counted(cells, "cell");
            Message::note(format!("the result is not LL(1): its table has a conflict in {cells}"))
                .help("to see why, pipe it into `quartet grammar -`")
                .report();
        }
    }
    Ok(Status::Done)
}

/// The result and its shortfalls, which also go to standard error.
fn transform(grammar: &Grammar, steps: &[Transformation]) -> (Grammar, Vec<String>) {
    let (mut grammar, mut shortfalls) = (grammar.clone(), Vec::new());
    for &step in steps {
        let result = grammar.transform(step);
        let flag = step.name();
        let warnings =
            result.shortfalls.iter().map(|why| Message::warning(format!("--{flag}: {why}")));
        let dropped =
            |line| Message::note(format!("`{line}` is left out, as its rule has changed"));
        report_some(warnings.chain(result.dropped.iter().map(dropped)), &Source::default());
        shortfalls.extend(result.shortfalls);
        grammar = result.grammar;
    }
    (grammar, shortfalls)
}

fn report_some(mut messages: impl Iterator<Item = Message>, source: &Source) {
    messages.by_ref().take(MOST_MESSAGES).for_each(|message| message.report_in(source));
    if let more @ 1.. = messages.count() {
        Message::note(format!("and {more} more")).report();
    }
}

fn conflicting_cells(grammar: &Grammar) -> usize {
    Sets::new(&Bnf::new(grammar)).conflicting_cells()
}
