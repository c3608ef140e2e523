//! A trace in the book. It is a whole table, which book.js shows a step at a time.

use std::collections::BTreeSet;

use quartet_parsers::study;

use super::code;
use crate::{
    text::escape::xml,
    views::{
        highlight::Syntax,
        trace::{Step, StepKind},
    },
};

/// The `steps` of a parse of `text` in the language or grammar `name`.
pub(crate) fn draw(name: &str, text: &str, headings: &[&str], steps: &[Step]) -> String {
    let functions: BTreeSet<_> = steps.iter().map(|step| step.function).collect();
    let heading = |heading| format!("<th>{heading}</th>");
    let listing = |function| listing(name, function);
    format!(
        include_str!("stepper.html"),
        label = xml(format_args!("A trace of {name}")),
        text = xml(text),
        headings = headings.iter().map(heading).collect::<String>(),
        rows = steps.iter().map(|step| row(step, text)).collect::<String>(),
        listings = functions.into_iter().filter_map(listing).collect::<String>(),
    )
}

fn row(step: &Step, text: &str) -> String {
    // JavaScript counts in UTF-16.
    let [from, to] = [step.token.start, step.token.end].map(|at| text[..at].encode_utf16().count());
    let class = match step.kind {
        StepKind::Enter => "enter",
        StepKind::Read => "read",
        StepKind::Compare => "compare",
        StepKind::Return => "return",
        StepKind::Fail => "fail",
    };
    let state: String = step.state.iter().map(|cell| format!("<td>{}</td>", xml(cell))).collect();
    format!(
        "<tr class=\"{class}\" data-from=\"{from}\" data-to=\"{to}\" data-function=\"{}\">\
         {state}<td><i>{}</i><span>{}</span></td></tr>\n",
        step.function,
        step.margin,
        xml(&step.action)
    )
}

/// The code that is shown while `function` runs.
fn listing(id: &str, function: &str) -> Option<String> {
    let file = format!("{id}/hand.rs");
    let defines =
        |code: &str| ['(', '<'].iter().any(|c| code.contains(&format!("fn {function}{c}")));
    let listing = study::listings().iter().find(|it| it.file == file && defines(it.code))?;
    let code = code::captioned(&file, Syntax::Rust, listing.code);
    Some(format!("<div data-function=\"{function}\" hidden>{code}</div>"))
}
