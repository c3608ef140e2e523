//! Why a grammar gets no parsers.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{Conflict, Grammar, Span, Transformation};

#[derive(Debug)]
pub(crate) enum Refusal {
    /// It is not LL(1). `grammar` is as near as the `steps` got, and `conflicts` are left in it.
    Conflicts { grammar: Box<Grammar>, steps: Vec<Transformation>, conflicts: Vec<Conflict> },
    /// An engine cannot do `what`, which is at `span` in the grammar's file.
    Inexpressible { what: String, span: Option<Span>, help: &'static str },
}

impl Refusal {
    /// For a refusal of `repaired`, whose places are not those of the file that `original` is in.
    pub(super) fn placed_in(mut self, original: &Grammar, repaired: &Grammar) -> Self {
        if let Self::Inexpressible { span, .. } = &mut self {
            let name = places(repaired).find(|&(_, at)| Some(at) == *span).map(|(name, _)| name);
            *span = name.and_then(|name| place_of(name, original));
        }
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
        match self {
            Self::Conflicts { .. } => {
                f.write_str("the grammar is not LL(1), and the transformations do not make it so")
            }
            Self::Inexpressible { what, .. } => f.write_str(what),
        }
    }
}
