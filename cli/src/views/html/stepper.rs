//! A trace in a page. It is a whole table, which book.js shows a step at a time.

use std::collections::BTreeSet;

use quartet_grammars::{Bnf, Origin, Symbol};
use quartet_parsers::study::{self, Listing, Topic};

use super::code;
use crate::{
    text::escape::{self, xml},
    views::{
        highlight::Syntax,
        trace::{Step, StepKind},
    },
};

/// The `steps` of a parse of `text` in the language or grammar `name`. The `source` beside them is
/// one of [`running_function`], [`whole_parser`] and [`productions`].
pub(crate) fn draw(
    name: &str,
    text: &str,
    headings: &[&str],
    steps: &[Step],
    source: &str,
) -> String {
    let places = places(text);
    let heading = |heading| format!("<th>{heading}</th>");
    let deepest = steps.iter().map(|step| step.depth).max().unwrap_or(0);
    format!(
        include_str!("stepper.html"),
        tracer = if deepest > 0 { "hand" } else { "table" },
        deepest = deepest,
        label = xml(format_args!("A trace of {name}")),
        text = xml(text),
        headings = headings.iter().map(heading).collect::<String>(),
        rows = steps.iter().map(|step| row(step, &places)).collect::<String>(),
        source = source,
    )
}

/// For each byte of `text`, its place in the page. There a control character is an escape, and
/// JavaScript counts in UTF-16.
fn places(text: &str) -> Vec<usize> {
    let (mut places, mut place) = (Vec::new(), 0);
    for c in text.chars() {
        places.extend(std::iter::repeat_n(place, c.len_utf8()));
        place += escape::lines(c).to_string().encode_utf16().count();
    }
    places.push(place);
    places
}

fn row(step: &Step, places: &[usize]) -> String {
    let (from, to) = (places[step.token.start], places[step.token.end]);
    let class = match step.kind {
        StepKind::Enter => "enter",
        StepKind::Read => "read",
        StepKind::Compare => "compare",
        StepKind::Return => "return",
        StepKind::Fail => "fail",
    };
    let state: String = step.state.iter().map(|cell| format!("<td>{}</td>", xml(cell))).collect();
    let parts = match step.function {
        "" => Vec::from_iter(step.productions.clone().map(|index| index.to_string())).join(" "),
        function => function.to_owned(),
    };
    let (bars, corner) =
        if step.leaves_call() { (step.depth - 1, "<i>└ </i>") } else { (step.depth, "") };
    format!(
        "<tr class=\"{class}\" data-from=\"{from}\" data-to=\"{to}\" data-parts=\"{parts}\">\
         {state}<td style=\"--bars:{bars}\">{corner}<span>{}</span></td></tr>\n",
        xml(&step.action)
    )
}

/// The hand-written function that is running, and no other.
pub(crate) fn running_function(id: &str, steps: &[Step]) -> String {
    let part = |(listing, functions): (&Listing, String)| {
        let code = code::captioned(listing.file, Syntax::Rust, listing.code);
        format!("<div data-parts=\"{functions}\" hidden>{code}</div>")
    };
    let called = listings(id, steps).filter(|(_, functions)| !functions.is_empty());
    format!("<div class=\"running\">{}</div>", called.map(part).collect::<String>())
}

/// All the hand-written rules, with the one that is running lit.
pub(crate) fn whole_parser(id: &str, steps: &[Step]) -> String {
    let rules = listings(id, steps).filter(|(listing, functions)| {
        matches!(listing.topic, Topic::Rule(_)) || !functions.is_empty()
    });
    whole(
        rules
            .map(|(listing, functions)| (functions, code::highlighted(Syntax::Rust, listing.code))),
    )
}

/// The productions of each rule that the table-driven parser comes to, with the one it takes lit.
pub(crate) fn productions(bnf: &Bnf, steps: &[Step]) -> String {
    let met: BTreeSet<_> = steps.iter().flat_map(|step| step.productions.clone()).collect();
    let heads: BTreeSet<_> = met.iter().map(|&index| bnf.productions()[index].head).collect();
    let digits = bnf.productions().len().to_string().len();
    let line = |index: usize| {
        let head = bnf.display_symbol(Symbol::Nonterminal(bnf.productions()[index].head));
        let text = format!("{:digits$} {head} = {}", index + 1, bnf.display_body(index));
        (index.to_string(), code::highlighted(Syntax::Ebnf, &text))
    };
    // A set of characters has a production for each, and most are of no interest.
    let is_shown = |index: &usize| {
        let head = bnf.productions()[*index].head;
        heads.contains(&head)
            && (bnf.nonterminals()[head].origin != Origin::Set || met.contains(index))
    };
    whole((0..bnf.productions().len()).filter(is_shown).map(line))
}

fn whole(parts: impl Iterator<Item = (String, String)>) -> String {
    let parts = parts.map(|(names, code)| format!("<div data-parts=\"{names}\">{code}</div>"));
    format!("<div class=\"running whole\">{}</div>", parts.collect::<String>())
}

/// Each listing of a hand-written parser, and the functions in it that `steps` call.
fn listings(id: &str, steps: &[Step]) -> impl Iterator<Item = (&'static Listing, String)> {
    let file = format!("{id}/hand.rs");
    let called: BTreeSet<_> = steps.iter().map(|step| step.function).collect();
    study::listings().iter().filter(move |listing| listing.file == file).map(move |listing| {
        let defines = |function: &&str| {
            ['(', '<'].iter().any(|c| listing.code.contains(&format!("fn {function}{c}")))
        };
        (listing, Vec::from_iter(called.iter().copied().filter(defines)).join(" "))
    })
}
