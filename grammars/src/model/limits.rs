//! How big a grammar may be.

use std::{collections::HashSet, fmt::Display};

use crate::{Expr, Grammar, GrammarError, Rule, Span};

impl Grammar {
    /// The longest grammar file, in bytes.
    pub const MAX_BYTES: usize = 2 << 20;
    /// The most symbols on all right-hand sides together.
    pub const MAX_SYMBOLS: usize = 100_000;
    /// The most productions, counting those of brackets and repetitions.
    pub const MAX_PRODUCTIONS: usize = 20_000;
    /// The most different terminals.
    pub const MAX_TERMINALS: usize = 10_000;
    /// The deepest nesting of brackets and repetitions in a rule.
    pub const MAX_NESTING: usize = 64;
    /// The longest name of a rule or a terminal, in bytes.
    pub const MAX_NAME: usize = 1024;

    pub(crate) fn check_limits(&self) -> Result<(), GrammarError> {
        if self.rules.is_empty() {
            return Err(GrammarError::new("the grammar has no rule", Span::default()));
        }
        let rules = self.rules.iter().map(|rule| (rule.name.as_str(), rule.span));
        let terminals = self.terminals.iter().map(|terminal| (terminal.bare_name(), terminal.span));
        if let Some((_, span)) =
            rules.chain(terminals).find(|(name, _)| name.len() > Self::MAX_NAME)
        {
            return Err(too_many(Self::MAX_NAME, "bytes in a name", span));
        }
        let (mut symbols, mut productions, mut sets) = (0_usize, 0, HashSet::new());
        for Rule { body, span, .. } in &self.rules {
            symbols = symbols.saturating_add(body.symbols());
            if symbols > Self::MAX_SYMBOLS {
                return Err(too_many(Self::MAX_SYMBOLS, "symbols", *span));
            }
            productions += body.productions() + members_of_new_sets(body, &mut sets);
            if productions > Self::MAX_PRODUCTIONS {
                return Err(too_many(Self::MAX_PRODUCTIONS, "productions", *span));
            }
            if body.nesting() > Self::MAX_NESTING {
                return Err(too_deep(*span));
            }
        }
        Ok(())
    }
}

fn members_of_new_sets<'e>(expr: &'e Expr, seen: &mut HashSet<&'e [usize]>) -> usize {
    match expr {
        Expr::AnyOf(members) if seen.insert(members) => members.len(),
        _ => expr.parts().iter().map(|part| members_of_new_sets(part, seen)).sum(),
    }
}

/// The error for a grammar that has more than `limit` of `what`.
pub fn too_many(limit: usize, what: impl Display, span: Span) -> GrammarError {
    GrammarError::new(format!("the grammar is too big: the limit is {limit} {what}"), span)
}

pub(crate) fn too_deep(span: Span) -> GrammarError {
    too_many(Grammar::MAX_NESTING, "levels of nesting", span)
}
