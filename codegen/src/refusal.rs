//! Why a grammar gets no parsers.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{Conflict, Grammar, Span};

/// Why a grammar gets no parsers.
#[derive(Debug)]
#[non_exhaustive]
pub struct Refusal {
    what: String,
    /// Where the obstacle is in the grammar's file.
    pub span: Option<Span>,
    /// What the author can do about it.
    pub help: String,
    /// If it is not LL(1): as near as the transformations got, and the conflicts left in that.
    pub conflicts: Option<(Box<Grammar>, Vec<Conflict>)>,
}

impl Refusal {
    pub(crate) fn new(what: String, span: Option<Span>, help: &str) -> Self {
        Self { what, span, help: help.into(), conflicts: None }
    }

    /// For a refusal of `repaired`, whose places are not those of the file that `original` is in.
    pub(crate) fn placed_in(mut self, original: &Grammar, repaired: &Grammar) -> Self {
        let name = places(repaired).find(|&(_, at)| Some(at) == self.span).map(|(name, _)| name);
        self.span = name.and_then(|name| place_of(name, original));
        self
    }
}

/// Where a rule or a token is defined. A rule that a transformation made is named after the
/// author's, as `Sum'` is after `Sum`.
pub(crate) fn place_of(name: &str, grammar: &Grammar) -> Option<Span> {
    let sources = places(grammar).filter(|(source, _)| name.starts_with(source));
    sources.min_by_key(|(source, _)| name.len() - source.len()).map(|(_, span)| span)
}

fn places(grammar: &Grammar) -> impl Iterator<Item = (&str, Span)> {
    let rules = grammar.rules().iter().map(|rule| (rule.name.as_str(), rule.span));
    rules.chain(grammar.terminals().iter().map(|token| (token.name.as_str(), token.span)))
}

impl Display for Refusal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.what)
    }
}

impl std::error::Error for Refusal {}
