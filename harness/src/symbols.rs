//! A grammar's symbols and productions, with a type for each kind of index.

use std::ops::Range;

pub(crate) use quartet_grammars::ids::{Id, Per, ProductionId, RuleId, TokenId};
use quartet_grammars::{self as grammars, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(TokenId),
    Nonterminal(RuleId),
}

#[derive(Debug)]
pub(crate) struct Production {
    pub(crate) head: RuleId,
    pub(crate) symbols: Vec<Symbol>,
    /// The positions in `symbols` that are one level of nesting deeper.
    pub(crate) nested: Range<usize>,
}

impl Symbol {
    pub(crate) fn terminal(self) -> Option<TokenId> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    pub(crate) fn nonterminal(self) -> Option<RuleId> {
        if let Self::Nonterminal(rule) = self { Some(rule) } else { None }
    }
}

impl From<grammars::Symbol> for Symbol {
    fn from(symbol: grammars::Symbol) -> Self {
        match symbol {
            grammars::Symbol::Terminal(index) => Self::Terminal(TokenId::new(index)),
            grammars::Symbol::Nonterminal(index) => Self::Nonterminal(RuleId::new(index)),
        }
    }
}

impl From<&grammars::Production> for Production {
    fn from(grammars::Production { head, symbols, nested, .. }: &grammars::Production) -> Self {
        let symbols = symbols.iter().copied().map(Symbol::from).collect();
        Self { head: RuleId::new(*head), symbols, nested: nested.clone() }
    }
}

/// The terminal that the lexer has read, unless it is skipped text or no token at all.
pub(crate) fn terminal_of(token: Token) -> Option<TokenId> {
    token.terminal().map(TokenId::new)
}
