//! A parse, step by step.
//!
//! What is said of a step has a bounded length, so a trace is linear in its input.

mod columns;
pub(crate) mod hand;
pub(crate) mod table;

use std::ops::Range;

pub(crate) use columns::Columns;

/// A row of a trace.
pub(crate) struct Step {
    /// Where the current token is.
    pub(crate) token: Range<usize>,
    /// A cell for each heading but the last. They are safe to print.
    pub(crate) state: Vec<String>,
    /// How many hand-written functions are running.
    pub(crate) depth: usize,
    /// What the parser does. It is safe to print.
    pub(crate) action: String,
    pub(crate) kind: StepKind,
    /// The hand-written function that is running, if any.
    pub(crate) function: &'static str,
    /// The production that the table-driven parser takes, or is in. If it finds none to take, all
    /// that it had to choose from.
    pub(crate) productions: Range<usize>,
}

impl Step {
    /// Whether a hand-written function ends here.
    pub(crate) fn leaves_call(&self) -> bool {
        self.depth > 0 && matches!(self.kind, StepKind::Return | StepKind::Fail)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StepKind {
    /// A rule begins: a call, or an expansion.
    Enter,
    Read,
    Compare,
    Return,
    Fail,
}
