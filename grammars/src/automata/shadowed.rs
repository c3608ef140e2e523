//! Finds the terminals that no text is read as, because earlier rules take all that they match.

use std::collections::{BTreeSet, HashSet};

use super::{
    dfa::{DEAD, Dfa},
    nfa::Nfa,
    rules::TokenRules,
};

/// The most paths that the search follows. Past that, a terminal gets the benefit of the doubt.
const MOST_WORK: usize = 2_000_000;

/// A terminal that some rule gives, but never wins with.
pub(crate) struct Shadow {
    pub(crate) terminal: usize,
    /// The rule that matches all of its texts first, or else each that takes some. There is none
    /// if it has no text.
    pub(crate) rivals: Vec<usize>,
}

impl Shadow {
    /// Why it never wins, given the name of each rule.
    pub(crate) fn cause(&self, name: impl Fn(usize) -> String) -> String {
        const MOST_NAMED: usize = 4;
        let names: Vec<String> = self.rivals.iter().take(MOST_NAMED).map(|&it| name(it)).collect();
        let named = match &names[..] {
            [] => return "its pattern matches no text".into(),
            [only] => return format!("{only} comes first, and takes all its text"),
            _ if self.rivals.len() > MOST_NAMED => format!("{} and others", names.join(", ")),
            [most @ .., last] => format!("{} and {last}", most.join(", ")),
        };
        format!("{named} come first, and between them take all its text")
    }
}

pub(crate) fn find(rules: &TokenRules, nfa: &Nfa) -> Vec<Shadow> {
    let ways = rules.rules.iter().enumerate();
    let owners = ways.flat_map(|(index, rule)| rule.alternatives.iter().map(move |_| index));
    let mut search = Search { nfa, dfa: Dfa::new(nfa), steps: 0, owners: owners.collect() };
    let (mut suspects, mut won) = (Vec::new(), HashSet::new());
    for (mode, members) in rules.modes.iter().enumerate() {
        for &rule in members {
            let given = rules.rules[rule].alternatives.iter().filter_map(|way| way.1.terminal());
            for terminal in given {
                match search.pursue(mode, rule, terminal) {
                    Some(lost) => {
                        suspects.push(Shadow { terminal, rivals: search.rivals(&lost, rule) })
                    }
                    None => _ = won.insert(terminal),
                }
            }
        }
    }
    suspects.retain(|shadow| won.insert(shadow.terminal));
    suspects
}

struct Search<'n> {
    nfa: &'n Nfa,
    dfa: Dfa,
    steps: usize,
    /// The rule of each effect.
    owners: Vec<usize>,
}

impl Search<'_> {
    /// Tries every text that `rule` could match. `None` if it wins with one, or if there are too
    /// many; otherwise each state and class at which a match of the rule loses.
    fn pursue(&mut self, mode: usize, rule: usize, terminal: usize) -> Option<Vec<(u32, usize)>> {
        let nfa = self.nfa;
        let mut stack = self.dfa.starts(nfa, mode);
        let mut seen: HashSet<u32> = stack.iter().copied().collect();
        let mut lost = Vec::new();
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
                lost.extend(own.matched().map(|_| (state, class)));
                if own.next != DEAD && seen.insert(step.next) {
                    stack.push(step.next);
                }
            }
        }
        Some(lost)
    }

    fn rivals(&mut self, lost: &[(u32, usize)], loser: usize) -> Vec<usize> {
        let (mut winners, mut always) = (BTreeSet::new(), None::<Vec<usize>>);
        for &(state, class) in lost {
            let step = self.dfa.step(self.nfa, state, class);
            winners.extend(step.matched().map(|effect| self.owners[effect]));
            let always = always.get_or_insert_with(|| {
                let (_, effects) = self.dfa.follow(self.nfa, state, class);
                effects.iter().map(|&effect| self.owners[effect]).filter(|&it| it < loser).collect()
            });
            always.retain(|&rule| {
                let part = self.dfa.part_for(self.nfa, state, rule);
                self.dfa.step(self.nfa, part, class).matched().is_some()
            });
        }
        always.unwrap_or_default().first().map_or(Vec::from_iter(winners), |&rule| vec![rule])
    }
}
