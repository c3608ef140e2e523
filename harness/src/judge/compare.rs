//! The comparison itself, and the invariants that the right answer must meet.

use std::collections::BTreeSet;

use quartet_grammars::{Outcome, SyntaxError, Tree, TreeNode};

use super::{
    Answer, Reply, ReportedError,
    answer::{Value, verb},
};
use crate::Fault;

/// A fault, and the detail of its [`Symptom`](crate::fault::Symptom).
type Difference = Option<(Fault, String)>;

fn just(fault: Fault) -> Difference {
    Some((fault, String::new()))
}

/// How `answer` differs from the right one, or from the earlier answers of the same type.
pub(super) fn difference(
    answer: &Answer,
    right: &Outcome,
    earlier: &[Option<Answer>],
) -> Difference {
    match answer {
        Answer::Exact(outcome) if outcome == right => None,
        Answer::Exact(outcome) => {
            verdict(outcome.errors.is_empty(), right).or_else(|| exact(outcome, right))
        }
        Answer::Own { accepted, value } => {
            verdict(*accepted, right).or_else(|| own(*accepted, value.as_ref(), earlier))
        }
        Answer::Reply(Reply::Value(_)) => verdict(true, right).or_else(|| value(answer, earlier)),
        Answer::Reply(Reply::Parsed { tree, errors }) => {
            verdict(errors.is_empty(), right).or_else(|| reported(tree.as_deref(), errors, right))
        }
        _ => failure(answer),
    }
}

/// How `answer` differs from the first of the earlier ones that has a verdict, and in its value.
pub(super) fn between_parsers(answer: &Answer, earlier: &[Option<Answer>]) -> Difference {
    let Some(accepts) = answer.accepts() else {
        return failure(answer);
    };
    match earlier.iter().flatten().find_map(Answer::accepts) {
        Some(first) if first != accepts => Some((Fault::Verdict, verb(accepts).to_owned())),
        _ if accepts => value(answer, earlier),
        _ => None,
    }
}

/// Holds an accepting answer to the first earlier one that gives the same kind of value.
fn value(answer: &Answer, earlier: &[Option<Answer>]) -> Difference {
    let mut accepting = earlier.iter().flatten().filter(|first| first.accepts() == Some(true));
    let equal = accepting.find_map(|first| match (first, answer) {
        (Answer::Own { value: a, .. }, Answer::Own { value: b, .. }) => a.equals(b.as_ref()),
        (Answer::Exact(a), Answer::Exact(b)) => Some(a.tree == b.tree),
        (Answer::Reply(Reply::Value(a)), Answer::Reply(Reply::Value(b)))
        | (
            Answer::Reply(Reply::Parsed { tree: Some(a), .. }),
            Answer::Reply(Reply::Parsed { tree: Some(b), .. }),
        ) => Some(a == b),
        _ => None,
    });
    if equal == Some(false) { just(Fault::Value) } else { None }
}

/// Why there is no verdict, if that is a fault.
fn failure(answer: &Answer) -> Difference {
    match answer {
        Answer::Panic(panic) => Some((Fault::Panic, panic.place.clone())),
        Answer::Reply(Reply::Crashed(how)) => {
            let place = how.strip_prefix("panicked at ").and_then(|rest| rest.split(": ").next());
            Some((Fault::Crash, place.unwrap_or_default().to_owned()))
        }
        Answer::Reply(Reply::Hung) => just(Fault::Hang),
        Answer::Reply(Reply::Flooded) => just(Fault::Flood),
        Answer::Reply(Reply::Malformed(_)) => just(Fault::Malformed),
        _ => None,
    }
}

fn verdict(accepted: bool, right: &Outcome) -> Difference {
    match (accepted, right.errors.is_empty()) {
        (true, false) => just(Fault::AcceptsInvalid),
        (false, true) => just(Fault::RejectsValid),
        _ => None,
    }
}

/// Names the difference between outcomes that are known to differ.
fn exact(outcome: &Outcome, right: &Outcome) -> Difference {
    let mut pairs = outcome.errors.iter().zip(&right.errors);
    match (pairs.find(|(a, b)| a != b), &outcome.tree, &right.tree) {
        (Some((error, right)), ..) if error.at != right.at => just(Fault::Offset),
        (Some((error, right)), ..) if error.kind == right.kind => {
            expected(&error.expected, right).or(just(Fault::Error))
        }
        _ if outcome.errors != right.errors => just(Fault::Error),
        (_, Some(tree), Some(right)) if tree.to_string() == right.to_string() => {
            let mut pairs = tree.nodes().zip(right.nodes());
            let spans_differ = pairs.any(|(node, right)| node.span() != right.span());
            just(if spans_differ { Fault::Span } else { Fault::Tree })
        }
        _ => just(Fault::Tree),
    }
}

fn expected(names: &[impl AsRef<str>], right: &SyntaxError) -> Difference {
    let given: BTreeSet<&str> = names.iter().map(AsRef::as_ref).collect();
    let wanted: BTreeSet<&str> = right.expected.iter().map(AsRef::as_ref).collect();
    let name = *given.symmetric_difference(&wanted).next()?;
    // A name from outside the grammar could be different each time.
    let detail = if wanted.contains(name) { name } else { "" };
    Some((Fault::Expected, detail.to_owned()))
}

fn own(accepted: bool, value: &dyn Value, earlier: &[Option<Answer>]) -> Difference {
    let equal = earlier.iter().flatten().find_map(|answer| match answer {
        Answer::Own { accepted: same, value: first } if *same == accepted => first.equals(value),
        _ => None,
    });
    match equal {
        Some(false) => just(if accepted { Fault::Tree } else { Fault::Error }),
        _ => None,
    }
}

fn reported(tree: Option<&str>, errors: &[ReportedError], right: &Outcome) -> Difference {
    let recovers = right.tree.is_some();
    for (error, right) in errors.iter().zip(&right.errors) {
        if error.at.is_some_and(|at| at != right.at) {
            return just(Fault::Offset);
        }
        if recovers && error.kind.as_ref().is_some_and(|k| k != right.kind.name()) {
            return just(Fault::Error);
        }
        if let Some(difference) = error.expected.as_ref().and_then(|e| expected(e, right)) {
            return Some(difference);
        }
    }
    let lists_errors = errors.iter().any(|error| error.at.is_some());
    if recovers && lists_errors && errors.len() != right.errors.len() {
        return just(Fault::Error);
    }
    match (tree, &right.tree) {
        (Some(tree), Some(right)) if tree != right.to_string() => just(Fault::Tree),
        _ => None,
    }
}

/// How recovery contradicts the plain parse of the same input, if it does.
pub(super) fn unsound_recovery(recovered: &Outcome, plain: &Outcome) -> Option<&'static str> {
    let first_offset = |outcome: &Outcome| outcome.errors.first().map(|error| error.at);
    if first_offset(recovered) != first_offset(plain) {
        Some("recovery's first offset is not the plain error's")
    } else if plain.errors.is_empty() && recovered.tree != plain.tree {
        Some("recovery changes the tree of a sentence")
    } else if !recovered.errors.is_sorted_by(|a, b| a.at < b.at) {
        Some("recovery's errors are out of order")
    } else {
        None
    }
}

/// Whether each node lies in the input and in its parent. A node without text may lie outside its
/// parent, in the white space before it.
pub(super) fn spans_nest(tree: &Tree, input: &str) -> bool {
    let holds = |parent: TreeNode<'_>, child: TreeNode<'_>| {
        let (outer, inner) = (parent.span(), child.span());
        inner.is_empty() || outer.start() <= inner.start() && inner.end() <= outer.end()
    };
    tree.nodes().all(|node| {
        input.get(node.span().range()).is_some() && node.children().all(|child| holds(node, child))
    })
}
