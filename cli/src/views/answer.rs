//! The object that `--format json` and `--jsonl` print.

use std::{borrow::Cow, collections::BTreeMap};

use quartet_grammars::{Fix, Outcome, Span, SyntaxError, Tree};
use serde::{Serialize, Serializer};

use crate::{text::Message, views::disagreement::Disagreement};

/// What the parsers made of one text.
pub(crate) struct Answer<'t> {
    pub(crate) outcome: Outcome,
    /// What `--prefix` left over, if it found a sentence.
    pub(crate) rest: Option<&'t str>,
    /// A part of the text that has two trees.
    pub(crate) ambiguous_part: Option<Span>,
    pub(crate) second_tree: Option<Tree>,
    /// With `--repair`, the fix for each error.
    pub(crate) fixes: Vec<Option<Fix>>,
}

impl From<Outcome> for Answer<'_> {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, rest: None, ambiguous_part: None, second_tree: None, fixes: Vec::new() }
    }
}

impl Answer<'_> {
    pub(crate) fn ambiguity_note(&self) -> Option<Message> {
        let label = "the grammar reads this in two ways";
        let note = Message::note("this input has more than one tree")
            .label(self.ambiguous_part?.range(), label);
        Some(if self.second_tree.is_some() {
            note
        } else {
            note.help("`--both-trees` prints two of them")
        })
    }
}

#[derive(Default, Serialize)]
pub(crate) struct Object<'a> {
    tree: Option<Sexp<'a>>,
    errors: Errors<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rest: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ambiguous: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    second_tree: Option<Sexp<'a>>,
    /// Each engine's own object, where they disagree.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    answers: BTreeMap<&'static str, Object<'a>>,
}

/// A tree as a string. Like [`Errors`], it can be large, and is made as it is written.
struct Sexp<'a>(&'a Tree);

impl Serialize for Sexp<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self.0)
    }
}

#[derive(Default)]
struct Errors<'a> {
    of_input: &'a [SyntaxError],
    fixes: &'a [Option<Fix>],
    /// Why the input got no answer.
    failure: Option<Error<'a>>,
}

impl Serialize for Errors<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let errors = self.of_input.iter().enumerate().map(|(index, error)| {
            let fix = self.fixes.get(index).and_then(Option::as_ref);
            let fix =
                fix.map(|fix| Edit { span: [fix.span.start(), fix.span.end()], text: &fix.text });
            Error { fix, ..Error::from(error) }
        });
        serializer.collect_seq(errors.chain(self.failure.clone()))
    }
}

#[derive(Clone, Default, Serialize)]
struct Error<'a> {
    kind: &'static str,
    at: usize,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    expected: &'a [Cow<'static, str>],
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<Edit<'a>>,
}

#[derive(Clone, Serialize)]
struct Edit<'a> {
    span: [usize; 2],
    text: &'a str,
}

impl Object<'_> {
    /// The answer to a line of `--jsonl` that holds no input.
    pub(crate) fn bad_line(number: usize) -> Self {
        Self::failure("bad-line", format!("line {number} is not a JSON string"))
    }

    fn failure(kind: &'static str, message: String) -> Self {
        let error = Error { kind, message: Some(message), ..Error::default() };
        Self { errors: Errors { failure: Some(error), ..Errors::default() }, ..Self::default() }
    }
}

impl<'a> From<&'a Result<Answer<'_>, Disagreement>> for Object<'a> {
    fn from(answer: &'a Result<Answer<'_>, Disagreement>) -> Self {
        match answer {
            Ok(answer) => Self {
                rest: answer.rest,
                ambiguous: answer.ambiguous_part.map(|span| [span.start(), span.end()]),
                second_tree: answer.second_tree.as_ref().map(Sexp),
                errors: Errors {
                    of_input: &answer.outcome.errors,
                    fixes: &answer.fixes,
                    failure: None,
                },
                ..Self::from(&answer.outcome)
            },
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
            tree: outcome.tree.as_ref().map(Sexp),
            errors: Errors { of_input: &outcome.errors, ..Errors::default() },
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
            fix: None,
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
