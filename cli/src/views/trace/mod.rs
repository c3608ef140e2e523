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
    /// The lines that show how deep a call is.
    pub(crate) margin: String,
    /// What the parser does. It is safe to print.
    pub(crate) action: String,
    pub(crate) kind: StepKind,
    /// The hand-written function that is running, if any.
    pub(crate) function: &'static str,
    /// The rule of the grammar that the table-driven parser is in, if any.
    pub(crate) rule: Option<usize>,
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
