//! `quartet grammar`: a report on a grammar, or the grammar rewritten.

use std::{io::Write, path::PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use quartet_grammars::{Lr, LrClass, Transformation};

use crate::{
    book::handout,
    system::{
        output::Output,
        status::{Result, Status},
    },
    text::{Message, counted},
    views::grammar::{Report, conflicting_cells, json, lr, marking, pieces, text},
    work::{lang::Lang, marking::mark, notation::Notation, transform::transform},
};

/// Analyse a grammar: FIRST, FOLLOW, the LL(1) table and its conflicts; or rewrite it
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  quartet grammar tuple
  quartet grammar my-grammar.txt --json
  quartet grammar my-grammar.txt --marked
  quartet grammar my-grammar.txt --html > handout.html
  quartet grammar my-grammar.txt --check my-sets.txt
  quartet grammar arith-draft --lr=slr1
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

    /// Print the report as one web page, with diagrams and the steps of any transformation
    #[arg(long, conflicts_with = "json")]
    html: bool,

    /// Print the file with each piece marked: what it was read as, or why it was passed over
    #[arg(long, conflicts_with_all = [
        "json", "html", "explicit", "write_levels", "to_bnf", "remove_left_recursion", "left_factor",
        "lr", "check",
    ])]
    marked: bool,

    /// Say whether the grammar is LR; with a class, print its item sets and its table too
    #[arg(long, value_name = "CLASS", num_args = 0..=1, require_equals = true, value_parser = class_names())]
    lr: Option<Option<LrClass>>,

    /// Mark the sets and the LL(1) table in a file, typed as in `FIRST(E) = { (, id }`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["html", "lr"])]
    check: Option<PathBuf>,

    /// Print the grammar that inputs are parsed by, with no token left to a course's conventions
    #[arg(long)]
    explicit: bool,

    /// Print the grammar with a rule for each level of precedence
    #[arg(long)]
    write_levels: bool,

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

fn class_names() -> impl TypedValueParser<Value = LrClass> {
    PossibleValuesParser::new(LrClass::ALL.map(LrClass::name)).try_map(|name| {
        LrClass::ALL.into_iter().find(|class| class.name() == name).ok_or("unknown")
    })
}

impl Args {
    /// In the order in which each prepares for the next.
    fn transformations(&self) -> Vec<Transformation> {
        let flags = [
            (self.write_levels, Transformation::WriteLevels),
            (self.to_bnf, Transformation::ToBnf),
            (self.remove_left_recursion, Transformation::RemoveLeftRecursion),
            (self.left_factor, Transformation::LeftFactor),
        ];
        flags.into_iter().filter_map(|(wanted, step)| wanted.then_some(step)).collect()
    }
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve(&args.lang)?.read_as(&args.notation)?.with_excerpts();
    let mut reading = lang.reading()?.clone();
    if args.marked {
        out.write_text(pieces::text(&lang.source().text, &reading, out.colour()))?;
        return Ok(Status::Done);
    }
    let steps = args.transformations();
    if args.explicit {
        reading.grammar = reading.grammar.explicit();
    } else if !steps.is_empty() && reading.grammar.spells_tokens() {
        Message::note(
            "the rules that spell a token are written as patterns, so that the same programs parse",
        )
        .help("`--characters` keeps them as rules, and reads programs letter by letter")
        .report();
    }
    let reading = &reading;
    if args.html {
        out.write_all(handout::page(lang.source(), reading, &steps, args.lr).as_bytes())?;
        return Ok(Status::Done);
    }
    let (grammar, shortfalls) = transform(&reading.grammar, &steps);
    if let Some(sheet) = &args.check {
        let report = Report::new(&grammar, reading);
        let (marked, status) = mark(&report.analysis, sheet)?;
        if !args.json {
            return status.despite(out.write_text(marking::text(
                &marked,
                report.bnf(),
                out.colour(),
            )));
        }
        let more: [json::Member<'_>; 1] =
            [("check", Box::new(marking::json(&marked, report.bnf())))];
        return status.despite(out.write_text(json::report(&report, &shortfalls, &more)));
    }
    let automata = args.lr.map(|class| (Lr::new(&grammar), class));
    if args.json {
        let report = Report::new(&grammar, reading);
        let more = automata.as_ref().map(|(automata, class)| lr::json::members(automata, *class));
        out.write_text(json::report(&report, &shortfalls, &more.unwrap_or_default()))?;
    } else if let Some((automata, class)) = &automata {
        out.write_text(lr::text::report(automata, *class, out.colour()))?;
    } else if steps.is_empty() && !args.explicit {
        let report = Report::new(&grammar, reading);
        out.write_text(text::report(&report, out.colour()))?;
    } else {
        out.write_text(&grammar)?;
        if let Some(caveat) = grammar.caveats().first() {
            let title =
                format!("the printed grammar may have another language, as {}", caveat.message);
            Message::warning(title).report();
        }
        let aims_at_ll1 = args.remove_left_recursion || args.left_factor;
        if let (true, cells @ 1..) = (aims_at_ll1, conflicting_cells(&grammar)) {
            out.flush()?;
            let cells = counted(cells, "cell");
            Message::note(format!("the result is not LL(1): its table has a conflict in {cells}"))
                .help("to see why, pipe it into `quartet grammar -`")
                .report();
        }
    }
    Ok(Status::Done)
}
