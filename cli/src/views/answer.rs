//! The object that `--format json` and `--jsonl` print.

use std::{borrow::Cow, collections::BTreeMap};

use quartet_grammars::{Outcome, SyntaxError, Tree};
use serde::Serialize;

use crate::views::disagreement::Disagreement;

/// What the parsers made of one text.
pub(crate) struct Answer<'t> {
    pub(crate) outcome: Outcome,
    /// What `--prefix` left over, if it found a sentence.
    pub(crate) rest: Option<&'t str>,
}

#[derive(Default, Serialize)]
pub(crate) struct Object<'a> {
    tree: Option<String>,
    errors: Vec<Error<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rest: Option<&'a str>,
    /// Each engine's own object, where they disagree.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    answers: BTreeMap<&'static str, Object<'a>>,
}

#[derive(Default, Serialize)]
struct Error<'a> {
    kind: &'static str,
    at: usize,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    expected: &'a [Cow<'static, str>],
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
}

impl Object<'_> {
    /// The answer to a line of `--jsonl` that holds no input.
    pub(crate) fn bad_line(number: usize) -> Self {
        Self::failure("bad-line", format!("line {number} is not a JSON string"))
    }

    fn failure(kind: &'static str, message: String) -> Self {
        let error = Error { kind, message: Some(message), ..Error::default() };
        Self { errors: vec![error], ..Self::default() }
    }
}

impl<'a> From<&'a Result<Answer<'_>, Disagreement>> for Object<'a> {
    fn from(answer: &'a Result<Answer<'_>, Disagreement>) -> Self {
        match answer {
            Ok(answer) => Self { rest: answer.rest, ..Self::from(&answer.outcome) },
            Err(Disagreement(answers)) => Self {
                answers: answers
                    .iter()
                    .map(|(engine, outcome)| (engine.name(), outcome.into()))
                    .collect(),
                ..Self::failure("disagreement", "the engines disagree".to_owned())
            },
        }
    }
}

impl<'a> From<&'a Outcome> for Object<'a> {
    fn from(outcome: &'a Outcome) -> Self {
        Self {
            tree: outcome.tree.as_ref().map(Tree::to_string),
            errors: outcome.errors.iter().map(Error::from).collect(),
            ..Self::default()
        }
    }
}

impl<'a> From<&'a SyntaxError> for Error<'a> {
    fn from(error: &'a SyntaxError) -> Self {
        Self {
            kind: error.kind.name(),
            at: error.at,
            expected: &error.expected,
            skipped: error.skipped.map(|span| [span.start(), span.end()]),
            message: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use quartet_parsers::{Engine, Language};

    use super::*;

    #[test]
    fn a_disagreement_is_no_success_and_holds_each_answer() {
        let arith = Language::named("arith").unwrap();
        let answers = [(Engine::Hand, "1"), (Engine::Nom, "+")];
        let answers = answers.map(|(engine, text)| (engine, arith.parse(engine, text).into()));
        let answer = Err(Disagreement(answers.into()));
        let object = serde_json::to_value(Object::from(&answer)).unwrap();
        assert_eq!(object["errors"][0]["kind"], "disagreement");
        assert_eq!(object["answers"]["hand"]["tree"], "1");
        assert_eq!(object["answers"]["nom"]["errors"][0]["kind"], "unexpected");
    }
}
