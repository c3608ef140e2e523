//! Transformations, step by step.

use quartet_grammars::{Rewrite, Transformation, Transformed};

use super::{code, controls::title, message};
use crate::{
    text::{Message, Source, counted, escape::xml},
    views::highlight::Syntax,
};

/// The most steps shown of one transformation.
const MOST_STEPS: usize = 200;

/// Each transformation under its title, with the rules before and after each step.
pub(crate) fn draw(chain: &[(Transformation, Transformed)]) -> String {
    let mut html = String::new();
    for (transformation, Transformed { rewrites, shortfalls, dropped, .. }) in chain {
        let steps: String = rewrites.iter().take(MOST_STEPS).map(step).collect();
        html +=
            &format!("<h2>{}</h2>\n<ol class=\"rewrites\">{steps}</ol>\n", title(*transformation));
        if rewrites.is_empty() && shortfalls.is_empty() {
            html += "<p>There is nothing for it to do in this grammar.</p>\n";
        } else if let more @ 1.. = rewrites.len().saturating_sub(MOST_STEPS) {
            html += &format!("<p>That leaves out {}.</p>\n", counted(more, "step"));
        }
        let left_out =
            |line| Message::note(format!("`{line}` is left out, as its rule has changed"));
        let messages = shortfalls.iter().map(Message::warning).chain(dropped.iter().map(left_out));
        html += &message::draw(messages, &Source::default());
    }
    html
}

fn step(Rewrite { reason, before, after, .. }: &Rewrite) -> String {
    let rules = |element: &str, lines: &[String]| match lines {
        [] => String::new(),
        _ => {
            format!("<{element}>{}</{element}>", code::highlighted(Syntax::Ebnf, &lines.join("\n")))
        }
    };
    format!("<li><p>{}</p>{}{}</li>\n", xml(reason), rules("del", before), rules("ins", after))
}
