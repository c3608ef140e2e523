//! `quartet show`: a rule written in each of the four ways.

use std::{env, io::Write};

use clap::value_parser;

use crate::{
    system::{
        output::Output,
        status::{Error, Result, Status},
    },
    text::{Message, nearest},
    views::{
        highlight::{Class, Line},
        show::{Comparison, PRELIMINARIES, Parsers, TOKENS, layout, picture},
    },
    work::lang::Lang,
};

/// The width when there is no terminal to measure. No line of our sources is longer.
const DEFAULT_WIDTH: u16 = 100;

/// Show a language's rules by hand and in nom, chumsky and pest, side by side
#[derive(Debug, clap::Args)]
#[command(after_help = "These are the plain parsers: one file each, fit to be copied.

Examples:
  quartet show arith Factor
  quartet show arith Factor --tuned
  quartet show json tokens
  quartet show pl0 While --recover
  quartet show boolean --width 200 | less -S")]
pub(crate) struct Args {
    /// A language's id
    lang: String,

    /// A rule of its grammar, or `tokens`; in a plain parser also `key`, `tree` or `start` [default: all of them]
    rule: Option<String>,

    /// Show the tuned engines that recover from errors
    #[arg(long)]
    recover: bool,

    /// Show the tuned engines, which the other commands run
    #[arg(long)]
    tuned: bool,

    /// Show every plain parser: `arith` and `json` have one in winnow too
    #[arg(long, conflicts_with_all = ["recover", "tuned"])]
    plain: bool,

    /// Lay out for this many columns [default: the terminal's width]
    #[arg(long, value_name = "COLUMNS", value_parser = value_parser!(u16).range(i64::from(layout::NARROWEST)..))]
    width: Option<u16>,

    /// Print text, or a picture of it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Svg,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve(&args.lang)?;
    let language = lang.language_for("`show`")?;
    if !language.recovers() && args.recover {
        return Err(Error::new(format!("{} has no parsers that recover", lang.name())));
    }
    let parsers = match args {
        Args { recover: true, .. } => Parsers::Recovering,
        Args { tuned: true, .. } => Parsers::Tuned,
        Args { plain: true, .. } => Parsers::EveryPlain,
        _ => Parsers::Plain,
    };
    let all = Comparison::all(language, parsers);
    let chosen = match &args.rule {
        Some(name) => std::slice::from_ref(find(name, &all, &lang)?),
        None => &all,
    };
    let width = args.width.or_else(terminal_width).unwrap_or(DEFAULT_WIDTH);
    let sheets = chosen.iter().map(|comparison| layout::lay_out(comparison, width));
    let lines = sheets.collect::<Vec<_>>().join(&[Line::default(), Line::default()][..]);
    match args.format {
        Format::Text => print(&lines, out)?,
        Format::Svg => write!(out, "{}", picture::svg(&lines))?,
    }
    Ok(Status::Done)
}

/// A rule goes by its name in the grammar or in the code, and a token class stands for the lexers.
fn find<'c>(name: &str, all: &'c [Comparison], lang: &Lang) -> Result<&'c Comparison> {
    let class = format!("<{name}>");
    let is_class = lang.grammar()?.terminals().iter().any(|terminal| terminal.name == class);
    let wanted = if is_class { TOKENS.to_owned() } else { name.replace('_', "") };
    all.iter().find(|it| it.name.eq_ignore_ascii_case(&wanted)).ok_or_else(|| {
        let mut names: Vec<_> = all.iter().map(|comparison| comparison.name.as_str()).collect();
        names.sort_by_key(|name| PRELIMINARIES.contains(name));
        let help = match nearest(name, names.iter().copied()) {
            Some(name) => format!("did you mean `{name}`?"),
            None => format!("there are {}", names.join(", ")),
        };
        Message::error(format!("{} has no rule `{name}`", lang.name())).help(help).into()
    })
}

fn terminal_width() -> Option<u16> {
    let measured = terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| width.0);
    measured.or_else(|| env::var("COLUMNS").ok()?.parse().ok())
}

fn print(lines: &[Line], out: &mut Output) -> std::io::Result<()> {
    let colour = out.colour();
    let paint = |(text, class): (String, Class)| colour.paint(class.style(), text).to_string();
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{}", line.runs().map(paint).collect::<String>()))
}
