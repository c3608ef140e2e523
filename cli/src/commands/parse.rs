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
    views::{answer::Object, tree},
    work::{
        engines::Choice,
        lang::Lang,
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
  quartet parse pl0 program.pl0 --recover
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
    let lang = Lang::resolve(&args.lang)?.read_as(&args.notation)?;
    let Args { engine, concrete, prefix, recover, both_trees, .. } = *args;
    let wanted =
        Wanted { engine, tree: args.format != Format::None, concrete, prefix, recover, both_trees };
    let method = Method::new(wanted, &lang)?;
    if args.jsonl {
        return answer_lines(args.input.lines()?, &method, out);
    }
    let source = args.input.read()?;
    let answer = method.answer(&source.text);
    if args.format == Format::Json {
        out.write_json(&Object::from(&answer))?;
    }
    let mut answer = match answer {
        Ok(answer) => answer,
        Err(disagreement) => return Ok(disagreement.report(&source)),
    };
    if args.format != Format::Json {
        method::explain_first(&mut answer.outcome.errors, &source.text, &lang)?;
    }
    let errors = &answer.outcome.errors;
    let printed = answer
        .outcome
        .tree
        .iter()
        .chain(&answer.second_tree)
        .try_for_each(|tree| print(tree, args.format, out));
    let printed = printed.and_then(|()| out.flush());
    // The verdict stands, and is told, even if the tree's reader has gone.
    if args.format != Format::Json {
        prefix::note_rest(answer.rest.unwrap_or_default());
        answer.ambiguity_note().into_iter().for_each(|note| note.report_in(&source));
        report::all(errors.iter().map(|error| lang.explain(error, &source.text)), &source);
    }
    if errors.is_empty() { Ok(printed.map(|()| Status::Done)?) } else { Ok(Status::Rejected) }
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

fn answer_lines(mut lines: Lines, method: &Method<'_>, out: &mut Output) -> Result {
    let mut status = Status::Done;
    while let Some(line) = lines.next(out)? {
        if line.trim_ascii().is_empty() {
            continue;
        }
        match serde_json::from_str::<String>(&line) {
            Ok(text) => {
                let answer = method.answer(&text);
                if answer.is_err() {
                    status = Status::Disagreement;
                }
                out.write_json(&Object::from(&answer))?;
            }
            Err(_) => out.write_json(&Object::bad_line(lines.number()))?,
        }
    }
    Ok(status)
}
