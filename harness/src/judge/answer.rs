//! What a parser says of an input, in each of the forms that the harness takes.

use std::{any::Any, fmt::Debug};

use quartet_grammars::Outcome;

use super::panics::Panic;

/// What an outside parser said of one input, or how it failed to say anything.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// It gave a verdict, and perhaps more.
    Parsed {
        /// The tree as an S-expression, if the parser gives one.
        tree: Option<String>,
        /// Empty if the input was accepted.
        errors: Vec<ReportedError>,
    },
    /// It has no opinion, since the input is none of its business.
    Skipped,
    /// Its process died, as described.
    Crashed(String),
    /// It gave no answer in time.
    Hung,
    /// It wrote far too much.
    Flooded,
    /// Its reply made no sense, for this reason.
    Malformed(String),
    /// It accepted the input, and made this of it. Parsers that give values must give equal ones.
    Value(String),
}

/// As much of an error as an outside parser reports. What is `None` is not compared.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReportedError {
    /// The [name](quartet_grammars::ErrorKind::name) of its kind. Compared only in recovery.
    pub kind: Option<String>,
    /// The byte offset.
    pub at: Option<usize>,
    /// The names of the expected tokens, in any order.
    pub expected: Option<Vec<String>>,
    /// The parser's own words. They are never compared, but help to tell causes apart.
    pub message: Option<String>,
}

impl Reply {
    /// A verdict and nothing more.
    pub fn verdict(accepted: bool) -> Self {
        let errors = (!accepted).then(ReportedError::default);
        Self::Parsed { tree: None, errors: errors.into_iter().collect() }
    }
}

/// A function from text to a `Result` whose types may borrow from that text. Every such function
/// has this trait, which only exists so that [`Harness::borrowing`](crate::Harness::borrowing) can
/// name it.
pub trait BorrowingParser<'i> {
    /// Parses `input`, and writes the result down.
    fn reply(&self, input: &'i str) -> Reply;
}

impl<'i, T: Debug, E: Debug, F: Fn(&'i str) -> Result<T, E>> BorrowingParser<'i> for F {
    fn reply(&self, input: &'i str) -> Reply {
        match self(input) {
            Ok(tree) => Reply::Value(format!("{tree:?}")),
            Err(error) => {
                let error =
                    ReportedError { message: Some(format!("{error:?}")), ..Default::default() };
                Reply::Parsed { tree: None, errors: vec![error] }
            }
        }
    }
}

/// A tree or an error of a type that only its parser knows.
pub(crate) trait Value: Any + Debug {
    /// `None` if the other is of another type.
    fn equals(&self, other: &dyn Any) -> Option<bool>;
}

impl<T: Any + Debug + PartialEq> Value for T {
    fn equals(&self, other: &dyn Any) -> Option<bool> {
        other.downcast_ref().map(|other: &T| self == other)
    }
}

pub(crate) enum Answer {
    Exact(Outcome),
    Reply(Reply),
    Own { accepted: bool, value: Box<dyn Value> },
    Panic(Panic),
}

impl Answer {
    pub(super) fn own(result: Result<impl Value, impl Value>) -> Self {
        let accepted = result.is_ok();
        let value: Box<dyn Value> = match result {
            Ok(tree) => Box::new(tree),
            Err(error) => Box::new(error),
        };
        Self::Own { accepted, value }
    }

    /// `None` if there is no verdict.
    pub(super) fn accepts(&self) -> Option<bool> {
        match self {
            Self::Exact(outcome) => Some(outcome.errors.is_empty()),
            Self::Reply(Reply::Parsed { errors, .. }) => Some(errors.is_empty()),
            Self::Reply(Reply::Value(_)) => Some(true),
            Self::Own { accepted, .. } => Some(*accepted),
            Self::Reply(_) | Self::Panic(_) => None,
        }
    }

    /// The parser's own words for what went wrong.
    pub(super) fn message(&self) -> Option<String> {
        match self {
            Self::Reply(Reply::Parsed { errors, .. }) => errors.first()?.message.clone(),
            Self::Reply(Reply::Crashed(how)) => Some(how.clone()),
            Self::Own { accepted: false, value } => Some(format!("{value:?}")),
            _ => None,
        }
    }

    /// The offsets of the errors, as far as they are given.
    pub(super) fn offsets(&self) -> Vec<usize> {
        match self {
            Self::Exact(outcome) => outcome.errors.iter().map(|error| error.at).collect(),
            Self::Reply(Reply::Parsed { errors, .. }) => {
                errors.iter().map_while(|e| e.at).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn text(&self, with_spans: bool) -> String {
        match self {
            Self::Exact(outcome) => describe(outcome, with_spans),
            Self::Own { accepted, value } => format!("{}: {value:?}", verb(*accepted)),
            Self::Panic(panic) => panic.to_string(),
            Self::Reply(Reply::Parsed { tree, errors }) => {
                let details = errors.iter().map(describe_reported).chain(tree.clone());
                sentence(errors.is_empty(), details)
            }
            Self::Reply(Reply::Value(value)) => format!("accepts: {value}"),
            Self::Reply(Reply::Skipped) => "has no opinion".to_owned(),
            Self::Reply(Reply::Crashed(how)) => format!("crashed: {how}"),
            Self::Reply(Reply::Hung) => "gave no answer in time".to_owned(),
            Self::Reply(Reply::Flooded) => "wrote without end".to_owned(),
            Self::Reply(Reply::Malformed(why)) => format!("malformed reply: {why}"),
        }
    }
}

pub(super) fn describe(outcome: &Outcome, with_spans: bool) -> String {
    let tree = outcome.tree.iter().map(|tree| match with_spans {
        true => format!("{tree:?}"),
        false => tree.to_string(),
    });
    let errors = outcome.errors.iter().map(ToString::to_string);
    sentence(outcome.errors.is_empty(), errors.chain(tree))
}

fn describe_reported(error: &ReportedError) -> String {
    let at = error.at.map(|at| format!("at byte {at}"));
    let kind = error.kind.clone().filter(|kind| kind != "unexpected");
    let expected = error.expected.as_ref().map(|names| format!("expected {}", names.join(" ")));
    let parts: Vec<String> =
        [at, kind, expected, error.message.clone()].into_iter().flatten().collect();
    parts.join(": ")
}

fn sentence(accepted: bool, details: impl Iterator<Item = String>) -> String {
    let details: Vec<String> = details.filter(|detail| !detail.is_empty()).collect();
    let colon = if details.is_empty() { "" } else { ": " };
    format!("{}{colon}{}", verb(accepted), details.join("; "))
}

pub(super) fn verb(accepted: bool) -> &'static str {
    if accepted { "accepts" } else { "rejects" }
}
