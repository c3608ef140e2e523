//! `quartet parse`: an input's tree, or its errors.

use std::io::Write;

use quartet_grammars::Tree;

use crate::{
    system::{
        input::{InputArgs, Lines},
        output::Output,
        report,
        status::{Result, Status},
    },
    text::Source,
    views::{
        answer::{Answer, Object},
        tree,
    },
    work::{
        engines::Choice,
        lang::Lang,
        memory,
        method::{self, Method, Wanted},
        notation::Notation,
        prefix,
    },
};

/// Parse an input, and print its tree or its errors
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet parse arith -e '1 + 2 * 3'
  quartet parse tuple -e '(a, a)' --concrete --format svg > tree.svg
  quartet parse pl0 program.pl0 --repair
  quartet parse my-grammar.ebnf input.txt
  quartet generate json --jsonl | quartet parse json --jsonl --engine nom")]
pub(crate) struct Args {
    /// A language's id, or a grammar file
    lang: String,

    #[command(flatten)]
    input: InputArgs,

    /// Who parses: `table` is the reference, and `all` holds the four to one answer
    #[arg(long, default_value = "all", value_parser = Choice::parser(&["table", "all"]))]
    engine: Choice,

    /// How to print the tree
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Print the concrete tree, with a node for each rule and each token
    #[arg(long)]
    concrete: bool,

    /// If the input is ambiguous, print a second tree after the first
    #[arg(long)]
    both_trees: bool,

    /// Read a sentence off the front of the input, and leave the rest
    #[arg(long, conflicts_with = "recover")]
    prefix: bool,

    /// Go on after an error, to find them all and still give a tree
    #[arg(long)]
    recover: bool,

    /// Find every mistake, each with the smallest fix, and give the tree of the mended input
    #[arg(long, conflicts_with_all = ["recover", "prefix"])]
    repair: bool,

    /// Read one JSON string a line, and answer each as `--format json` would
    #[arg(long, conflicts_with_all = ["format", "text"])]
    jsonl: bool,

    #[command(flatten)]
    notation: Notation,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    #[default]
    Tree,
    Sexp,
    Json,
    Infix,
    Dot,
    Svg,
    None,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang =
        Lang::resolve_for("parse", &args.lang, args.input.is_given())?.read_as(&args.notation)?;
    let Args { engine, format, concrete, prefix, recover, repair, both_trees, .. } = *args;
    let (tree, memory) = (format != Format::None, args.input.limit.memory(engine != Choice::All));
    let wanted = Wanted { engine, tree, concrete, prefix, recover, repair, both_trees, memory };
    // The layout of a picture is up to twice the size of its tree.
    let copies = wanted.copies_of_tree(&lang) + if format == Format::Svg { 2 } else { 0 };
    let lang = lang.with_memory(memory::for_reference(memory, copies));
    let method = Method::new(wanted, &lang)?;
    if args.jsonl {
        let mut status = Status::Done;
        let ended = answer_lines(args.input.lines()?, &method, out, &mut status);
        return status.despite(ended);
    }
    let source = args.input.read()?;
    let answer = method.answer(&source.text)?;
    let status = match &answer {
        Ok(answer) if answer.outcome.errors.is_empty() => Status::Done,
        Ok(_) => Status::Rejected,
        Err(_) => Status::Disagreement,
    };
    let printed = match &answer {
        _ if format == Format::Json => out.write_json(&Object::from(&answer)),
        Ok(Answer { outcome, second_tree, .. }) => {
            outcome.tree.iter().chain(second_tree).try_for_each(|tree| print(tree, format, out))
        }
        Err(_) => Ok(()),
    };
    let printed = printed.and_then(|()| out.flush());
    match answer {
        Ok(_) if format == Format::Json => {}
        Ok(answer) => tell(answer, &source, &lang, wanted)?,
        Err(disagreement) => disagreement.message(&source.name).report(),
    }
    status.despite(printed)
}

/// Tells a person all of the answer but its tree.
fn tell(mut answer: Answer<'_>, source: &Source, lang: &Lang, wanted: Wanted) -> Result<()> {
    method::complete_expected(&mut answer.outcome.errors, &source.text, lang)?;
    prefix::note_rest(answer.rest.unwrap_or_default());
    answer.ambiguity_note().into_iter().for_each(|note| note.report_in(source));
    let message = |(index, error)| match answer.fixes.get(index) {
        Some(fix) => lang.explain_mistake(error, Option::as_ref(fix), &source.text),
        None if wanted.recover => lang.explain(error, &source.text),
        None => lang.explain_with_help(error, &source.text),
    };
    report::all(answer.outcome.errors.iter().enumerate().map(message), source);
    Ok(())
}

fn print(tree: &Tree, format: Format, out: &mut Output) -> std::io::Result<()> {
    match format {
        Format::Tree => write!(out, "{}", tree::outline(tree, out.colour())),
        Format::Sexp => out.write_text(format_args!("{tree}\n")),
        Format::Infix => out.write_text(format_args!("{}\n", tree::infix(tree))),
        Format::Dot => write!(out, "{}", tree::dot(tree)),
        Format::Svg => write!(out, "{}", tree::svg(tree)),
        Format::Json | Format::None => Ok(()),
    }
}

/// `status` records whether the engines ever disagreed.
fn answer_lines(
    mut lines: Lines,
    method: &Method<'_>,
    out: &mut Output,
    status: &mut Status,
) -> Result<()> {
    while let Some(line) = lines.next(out)? {
        if line.trim_ascii().is_empty() {
            continue;
        }
        match serde_json::from_str::<String>(&line) {
            Ok(text) => {
                let answer = method.answer(&text)?;
                if answer.is_err() {
                    *status = Status::Disagreement;
                }
                out.write_json(&Object::from(&answer))?;
            }
            Err(_) => out.write_json(&Object::bad_line(lines.number()))?,
        }
    }
    Ok(())
}
