//! What each engine made of one input.

use quartet_grammars::Outcome;
use quartet_parsers::Engine;

use crate::text::escape::{self, xml};

/// The most characters shown of an answer.
const LONGEST_ANSWER: usize = 300;

/// A row for each engine, under a line that says whether they agree.
pub(crate) fn draw(answers: &[(Engine, Outcome)]) -> String {
    let first = &answers[0].1;
    let (class, verdict) = match answers.iter().all(|(_, outcome)| outcome == first) {
        true if first.errors.is_empty() => ("good", "All four build the same tree."),
        true if first.errors.len() == 1 => ("bad", "All four find the same error."),
        true => ("bad", "All four find the same errors."),
        false => ("bad", "The engines disagree, which is a bug in Quartet."),
    };
    let row = |(engine, outcome): &(Engine, Outcome)| {
        let errors = outcome.errors.iter().map(ToString::to_string);
        let parts: Vec<_> = outcome.tree.iter().map(ToString::to_string).chain(errors).collect();
        let (name, answer) = (engine.name(), parts.join("; "));
        let answer = xml(escape::line(escape::shortened(&answer, LONGEST_ANSWER)));
        format!("<div class=\"{name}\"><dt>{name}</dt><dd>{answer}</dd></div>")
    };
    let rows: String = answers.iter().map(row).collect();
    format!("<p class=\"verdict {class}\">{verdict}</p>\n<dl class=\"answers\">{rows}</dl>\n")
}
