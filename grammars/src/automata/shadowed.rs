//! Finds the terminals that no text is read as, because earlier rules take all that they match.

use std::collections::HashSet;

use super::{
    dfa::{DEAD, Dfa},
    nfa::Nfa,
    rules::TokenRules,
};

/// The most paths that the search follows. Past that, a terminal gets the benefit of the doubt.
const MOST_WORK: usize = 2_000_000;

/// Each terminal that some rule gives but never wins with, and the terminal that beats it, if any.
pub(crate) fn find(rules: &TokenRules, nfa: &Nfa) -> Vec<(usize, Option<usize>)> {
    let mut search = Search { nfa, dfa: Dfa::new(nfa), steps: 0, won: HashSet::new() };
    let mut suspects = Vec::new();
    for (mode, members) in rules.modes.iter().enumerate() {
        for &rule in members {
            let given = rules.rules[rule].alternatives.iter().filter_map(|way| way.1.terminal());
            for terminal in given {
                match search.pursue(mode, rule, terminal) {
                    Some(rival) => suspects.push((terminal, rival)),
                    None => _ = search.won.insert(terminal),
                }
            }
        }
    }
    suspects.retain(|&(terminal, _)| search.won.insert(terminal));
    suspects
}

struct Search<'n> {
    nfa: &'n Nfa,
    dfa: Dfa,
    steps: usize,
    won: HashSet<usize>,
}

impl Search<'_> {
    /// Tries every text that `rule` could match. `None` if it wins with one, or if there are too
    /// many; otherwise the terminal that wins where the rule's paths end.
    fn pursue(&mut self, mode: usize, rule: usize, terminal: usize) -> Option<Option<usize>> {
        let nfa = self.nfa;
        let mut stack = self.dfa.starts(nfa, mode);
        let mut seen: HashSet<u32> = stack.iter().copied().collect();
        let mut rival = None;
        while let Some(state) = stack.pop() {
            let own_part = self.dfa.part_for(nfa, state, rule);
            for class in (0..=nfa.end_class()).rev() {
                self.steps += 1;
                if self.steps + self.dfa.work > MOST_WORK || self.dfa.is_full() {
                    return None;
                }
                // The rule's own paths are few, and most characters end them all.
                let own = self.dfa.step(nfa, own_part, class);
                if own.next == DEAD && own.matched().is_none() {
                    continue;
                }
                let step = self.dfa.step(nfa, state, class);
                let winner = step.matched().and_then(|effect| nfa.effects[effect].terminal());
                if winner == Some(terminal) {
                    return None;
                }
                rival = winner.filter(|_| own.matched().is_some()).or(rival);
                if own.next != DEAD && seen.insert(step.next) {
                    stack.push(step.next);
                }
            }
        }
        Some(rival)
    }
}
