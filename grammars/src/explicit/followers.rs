//! Which token can come after which.

use crate::{Bnf, Grammar, Sets, TerminalSet};

/// For each terminal, those that can come straight after it. It is FOLLOW, but of a terminal.
pub(crate) fn followers(grammar: &Grammar) -> Vec<TerminalSet> {
    let bnf = Bnf::new(grammar);
    let sets = Sets::new(&bnf);
    let mut followers = vec![TerminalSet::empty(&bnf); grammar.terminals.len()];
    for production in bnf.productions() {
        for (at, symbol) in production.symbols.iter().enumerate() {
            let Some(terminal) = symbol.terminal() else { continue };
            let rest = production.symbols[at + 1..].iter().copied();
            if sets.add_first_of(rest, &mut followers[terminal]) {
                followers[terminal].add(sets.follow(production.head));
            }
        }
    }
    followers
}
