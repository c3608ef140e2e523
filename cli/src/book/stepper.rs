//! A trace in the book. It is a whole table, which assets/book.js shows a step at a time.

use std::collections::BTreeSet;

use quartet_parsers::study;

use super::code;
use crate::{
    escape::xml,
    highlight::Syntax,
    lang::Lang,
    status::Result,
    trace::{Step, StepKind, Tracer},
};

pub(super) fn draw(lang: &Lang, tracer: Tracer, text: &str) -> Result<String> {
    let (mut rows, mut functions) = (String::new(), BTreeSet::new());
    tracer.trace(lang, text, |step| {
        rows += &row(&step, text);
        functions.insert(step.function);
        true
    })?;
    let heading = |heading| format!("<th>{heading}</th>");
    let listing = |function| listing(lang, function);
    Ok(format!(
        include_str!("assets/stepper.html"),
        label = xml(format_args!("A trace of {}", lang.name())),
        text = xml(text),
        headings = tracer.headings().iter().map(heading).collect::<String>(),
        rows = rows,
        listings = functions.into_iter().filter_map(listing).collect::<String>(),
    ))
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
fn listing(lang: &Lang, function: &str) -> Option<String> {
    let file = format!("{}/hand.rs", lang.name());
    let defines =
        |code: &str| ['(', '<'].iter().any(|c| code.contains(&format!("fn {function}{c}")));
    let listing = study::listings().iter().find(|it| it.file == file && defines(it.code))?;
    let code = code::captioned(&file, Syntax::Rust, listing.code);
    Some(format!("<div data-function=\"{function}\" hidden>{code}</div>"))
}
