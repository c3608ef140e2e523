//! `quartet repl`: a line at a time, with variables that last.

use std::io::{self, IsTerminal};

use quartet_parsers::{
    Evaluation,
    basic::{Flow, Session},
};

use crate::{
    system::{
        input::{Limit, STDIN},
        output::{self, Output},
        status::{Result, Status},
    },
    text::{Message, Source},
    work::{
        console::{Reply, Streams},
        engines::Choice,
        evaluator::Evaluator,
        lang::Lang,
    },
};

/// Run BASIC interactively, or evaluate one expression a line
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet repl basic
  quartet repl precedence --engine chumsky
  printf '10 PRINT 6 * 7\\nRUN\\n' | quartet repl basic")]
pub(crate) struct Args {
    /// `basic`, or the id of a language of expressions
    lang: String,

    /// Who parses: `all` first holds the four to one answer
    #[arg(long, default_value = "hand", value_parser = Choice::parser(&["all"]))]
    engine: Choice,

    #[command(flatten)]
    limit: Limit,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve_for("eval", &args.lang, false)?;
    let id = lang.name();
    let evaluator = Evaluator::new(&lang, args.engine, args.limit, "`repl`")?;
    let session = (id == "basic").then(|| Session::new(args.engine.leader()));
    if session.is_none() && evaluator.language.evaluation() != Evaluation::Expression {
        let message = Message::error(format!("a program in {id} cannot be run a line at a time"));
        return Err(message.help(format!("`quartet eval {id} FILE` runs a whole one")).into());
    }
    let mut streams = if io::stdin().is_terminal() && io::stdout().is_terminal() {
        let advice =
            if session.is_some() { "HELP lists the commands" } else { "type an expression" };
        output::to_stderr(&format!("Quartet {id}: {advice}, and Ctrl-D leaves.\n"));
        Streams::edited(out)?
    } else {
        Streams::plain(out, args.limit)
    };
    // A faulty line has had its message, and is no failure of the session.
    let mut status = Status::Done;
    let ended = converse(&lang, evaluator, session, &mut streams, &mut status);
    status.despite(ended)
}

/// Takes lines until there are no more. `status` records whether the engines ever disagreed.
fn converse(
    lang: &Lang,
    mut evaluator: Evaluator<'_>,
    mut session: Option<Session>,
    streams: &mut Streams<'_>,
    status: &mut Status,
) -> Result<()> {
    let prompt = format!("{}> ", lang.name());
    loop {
        let source = match streams.command(&prompt)? {
            Reply::Line(line) if !line.trim_ascii().is_empty() => Source::new(STDIN, line),
            Reply::Line(_) | Reply::Interrupted => continue,
            Reply::End => return Ok(()),
        };
        evaluator.check_size(&source.text)?;
        let Some(session) = &mut session else {
            if evaluator.evaluate(&source, streams.line_number(), streams)? == Status::Disagreement
            {
                *status = Status::Disagreement;
            }
            continue;
        };
        if line_number(&source.text).is_some() {
            evaluator.reserve_for(&source.text)?;
        }
        if let Some(disagreement) = evaluator.disagreement(&as_program(&source)) {
            *status = disagreement;
        } else if let Flow::Quit = enter(session, &source, lang, streams)? {
            return Ok(());
        }
    }
}

fn enter(
    session: &mut Session,
    typed: &Source,
    lang: &Lang,
    streams: &mut Streams<'_>,
) -> Result<Flow> {
    let typed_on = streams.line_number();
    session.enter(&typed.text, streams).or_else(|error| {
        // The fault is in what was just typed, or else in a stored line, which has its own number.
        let (name, number) = match line_number(&error.line) {
            Some(number) if error.line.trim() != typed.text.trim() => ("<program>", number),
            _ => (STDIN, typed_on),
        };
        streams.report(error.failure, &Source::new(name, error.line), number, lang)?;
        Ok(Flow::Continue)
    })
}

/// A typed line as the engines take it, which is with a number.
fn as_program(typed: &Source) -> Source {
    let number = if line_number(&typed.text).is_some() { "" } else { "0 " };
    Source::new(STDIN, format!("{number}{}", typed.text))
}

fn line_number(line: &str) -> Option<usize> {
    line.trim_start().split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
