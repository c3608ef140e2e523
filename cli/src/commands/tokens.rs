//! `quartet tokens`: the input as the lexer splits it.

use std::io::Write;

use quartet_grammars::{Span, TokenKind};
use quartet_parsers::Language;

use crate::{
    system::{
        input::InputArgs,
        output::Output,
        report,
        status::{Result, Status},
    },
    text::{escape, style},
    views::syntax,
    work::{lang::Lang, notation::Notation},
};

const SPACE: &str = "(space)";
const SKIPPED: &str = "(skipped)";
const INVALID: &str = "(invalid)";

/// Split an input into tokens, white space too
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet tokens arith -e '(12 + 3) DIV 4'
  quartet tokens my-grammar.ebnf input.txt")]
pub(crate) struct Args {
    /// A language's id, or a grammar file
    lang: String,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    notation: Notation,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang =
        Lang::resolve_for("tokens", &args.lang, args.input.is_given())?.read_as(&args.notation)?;
    let reference = lang.reference()?;
    let (grammar, lexer) = (reference.grammar(), reference.lexer());
    let source = args.input.read()?;
    let names: Vec<_> = grammar
        .terminals()
        .iter()
        .map(|terminal| escape::line(&terminal.name).to_string())
        .collect();
    let name_width = names.iter().map(|name| name.chars().count()).fold(INVALID.len(), usize::max);
    let span_width = 2 * source.text.len().to_string().len() + "..".len();
    let colour = out.colour();
    let mut invalid = Vec::new();
    let mut printed = Ok(());
    for token in lexer.tokens(&source.text) {
        let text = &source.text[token.span.range()];
        let name = match token.kind {
            TokenKind::Terminal(terminal) => colour.paint(style::TOKEN, names[terminal].as_str()),
            TokenKind::Skipped if text.trim().is_empty() => colour.paint(style::DIM, SPACE),
            TokenKind::Skipped => colour.paint(style::DIM, SKIPPED),
            TokenKind::Invalid => {
                invalid.push(token.span);
                colour.paint(style::ERROR, INVALID)
            }
        };
        // The verdict needs the rest of the tokens, even once the reader has gone.
        printed = printed.and_then(|()| {
            let span = format!("{:?}", token.span);
            write!(out, "{span:span_width$}  {name:name_width$}  ")?;
            out.write_json(&text)
        });
    }
    let printed = printed.and_then(|()| out.flush());
    let id = lang.language().map(Language::id);
    let explain = |span: &Span| syntax::invalid_token(span.start(), &source.text, grammar, id);
    report::all(invalid.iter().map(explain), &source);
    if invalid.is_empty() { Status::Done } else { Status::Rejected }.despite(printed)
}
