//! What is said when the engines differ.

use std::fmt;

use quartet_grammars::{Outcome, Tree};
use quartet_parsers::Engine;

use crate::text::{Message, escape};

/// The most characters that a disagreement shows of an engine's answer.
const LONGEST_ANSWER: usize = 400;

/// Every engine's answer to an input on which they differ.
#[derive(Debug)]
pub(crate) struct Disagreement(pub(crate) Vec<(Engine, Outcome)>);

impl Disagreement {
    pub(crate) fn message(&self, name: &str) -> Message {
        let answers: Vec<_> = self.0.iter().map(|(_, outcome)| describe(outcome)).collect();
        // Long answers are shown from a little before the first place where they part.
        let shared = |answer: &String| {
            answer.bytes().zip(answers[0].bytes()).take_while(|(a, b)| a == b).count()
        };
        let parting = answers.iter().filter(|answer| **answer != answers[0]).map(shared).min();
        let from = parting.unwrap_or(0).saturating_sub(LONGEST_ANSWER / 2);
        let mut message =
            Message::error(format!("the engines disagree about {name}, which is a bug in Quartet"));
        for ((engine, _), answer) in self.0.iter().zip(&answers) {
            let shown =
                escape::shortened(&answer[answer.floor_char_boundary(from)..], LONGEST_ANSWER);
            message =
                message.aside(engine.name(), format!("{}{shown}", if from > 0 { "…" } else { "" }));
        }
        message
    }
}

/// All that is compared: the tree with its spans, and each error.
fn describe(outcome: &Outcome) -> String {
    let with_spans = |tree: &Tree| fmt::from_fn(|f| fmt::Debug::fmt(tree, f)).to_string();
    let errors = outcome.errors.iter().map(ToString::to_string);
    let parts: Vec<_> = outcome.tree.iter().map(with_spans).chain(errors).collect();
    parts.join("; ")
}
