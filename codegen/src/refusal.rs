//! Why a grammar gets no parsers.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{
    Grammar, Span,
    ids::{Id, RuleId},
};

/// Why a grammar gets no parsers.
#[derive(Debug)]
#[non_exhaustive]
pub struct Refusal {
    what: String,
    /// Where the obstacle is in the grammar's file.
    pub span: Option<Span>,
    /// What the author can do about it.
    pub help: String,
    /// Whether the parsers would have a choice that they cannot make. The grammar may be ambiguous.
    pub is_conflict: bool,
}

impl Refusal {
    pub(crate) fn new(what: String, span: Option<Span>, help: &str) -> Self {
        Self { what, span, help: help.into(), is_conflict: false }
    }

    /// `what` follows the rule's name.
    pub(crate) fn of_rule(grammar: &Grammar, rule: RuleId, what: &str, help: &str) -> Self {
        let rule = &grammar.rules()[rule.index()];
        Self::new(format!("`{}` {what}", rule.name), Some(rule.span), help)
    }

    pub(crate) fn of_conflict(grammar: &Grammar, rule: RuleId, what: &str, help: &str) -> Self {
        Self { is_conflict: true, ..Self::of_rule(grammar, rule, what, help) }
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.what)
    }
}

impl std::error::Error for Refusal {}
