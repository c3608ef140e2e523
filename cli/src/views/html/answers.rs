//! What each engine made of one input.

use quartet_grammars::{ErrorKind, Outcome, SyntaxError};
use quartet_parsers::Engine;

use crate::text::escape::{self, xml};

/// The most characters shown of an answer.
const LONGEST_ANSWER: usize = 20_000;

/// A row for each engine, under a line that says whether they agree.
pub(crate) fn draw(answers: &[(Engine, Outcome)], text: &str) -> String {
    let first = &answers[0].1;
    let (class, verdict) = match answers.iter().all(|(_, outcome)| outcome == first) {
        true if first.errors.is_empty() => ("good", "All four build the same tree."),
        true if first.errors.len() == 1 => ("bad", "All four find the same error."),
        true => ("bad", "All four find the same errors."),
        false => ("bad", "The engines disagree, which is a bug in Quartet."),
    };
    let row = |(engine, outcome): &(Engine, Outcome)| {
        let errors = outcome.errors.iter().map(|error| described(error, text));
        let parts: Vec<_> = outcome.tree.iter().map(ToString::to_string).chain(errors).collect();
        let (name, answer) = (engine.name(), parts.join("; "));
        let answer = xml(escape::line(escape::shortened(&answer, LONGEST_ANSWER)));
        format!("<div class=\"{name}\"><dt>{name}</dt><dd>{answer}</dd></div>")
    };
    let rows: String = answers.iter().map(row).collect();
    format!("<p class=\"verdict {class}\">{verdict}</p>\n<dl class=\"answers\">{rows}</dl>\n")
}

/// Such as `line 1, column 3: expected <number> (`.
fn described(error: &SyntaxError, text: &str) -> String {
    let what = match error.kind {
        ErrorKind::Unexpected => "expected",
        kind => kind.name(),
    };
    let expected: String = error.expected.iter().map(|name| format!(" {name}")).collect();
    let resumed = error.skipped.map(|span| format!(" (goes on at {})", place(span.end(), text)));
    format!("{}: {what}{expected}{}", place(error.at, text), resumed.unwrap_or_default())
}

/// A browser ends every line of a field with LF.
fn place(offset: usize, text: &str) -> String {
    let lines = text[..text.floor_char_boundary(offset)].split('\n');
    let (index, last) = lines.enumerate().last().unwrap_or_default();
    format!("line {}, column {}", index + 1, last.chars().count() + 1)
}
