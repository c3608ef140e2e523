//! Compares what two patterns match.

use std::{cell::RefCell, collections::HashSet};

use crate::{
    Span,
    automata::{
        dfa::{DEAD, Dfa},
        nfa::Nfa,
        pattern::Pattern,
        rules::{Gives, TokenRule, TokenRules},
    },
};

/// The most steps in one comparison. Past that, two patterns are taken to share some texts.
const MOST_STEPS: usize = 20_000;

/// All the texts that a pattern matches.
pub(super) struct Texts {
    nfa: Nfa,
    dfa: RefCell<Dfa>,
}

/// How many of another pattern's texts a pattern matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Share {
    None,
    Some,
    All,
}

impl Texts {
    /// `None` if the pattern is too big.
    pub(super) fn new(pattern: &Pattern) -> Option<Self> {
        let rule = TokenRule::new(pattern.clone(), Gives::Skipped, Span::default());
        let nfa = Nfa::new(&TokenRules::in_one_mode(vec![rule])).ok()?;
        Some(Self { dfa: Dfa::new(&nfa).into(), nfa })
    }

    pub(super) fn of_regex(regex: &str) -> Option<Self> {
        Self::new(&Pattern::of_regex(regex, Span::default()).ok()?)
    }

    pub(super) fn has(&self, text: &str) -> bool {
        self.is_match(text.chars().fold(self.start(), |state, next| self.step(state, next)))
    }

    /// Whether these are not only blanks, though a blank is one of them.
    pub(super) fn is_any_character(&self) -> bool {
        self.has(" ") && ["a", "Z", "7", "!"].iter().any(|text| self.has(text))
    }

    /// Walks both automata side by side, over every text that `other` could match.
    pub(super) fn share_of(&self, other: &Self) -> Share {
        let classes = self.nfa.alphabet.classes().iter().chain(other.nfa.alphabet.classes());
        let samples: Vec<char> =
            classes.flat_map(|set| set.ranges()).map(|range| range.0).collect();
        let mut stack = vec![(self.start(), other.start())];
        let mut seen: HashSet<(u32, u32)> = stack.iter().copied().collect();
        let (mut has_shared, mut has_missed) = (false, false);
        while let Some((own, others)) = stack.pop() {
            if other.is_match(others) {
                *(if self.is_match(own) { &mut has_shared } else { &mut has_missed }) = true;
            }
            if seen.len() * samples.len() > MOST_STEPS {
                return Share::Some;
            }
            let next = samples.iter().map(|&c| (self.step(own, c), other.step(others, c)));
            stack.extend(next.filter(|&pair| pair.1 != DEAD && seen.insert(pair)));
        }
        match (has_shared, has_missed) {
            (false, _) => Share::None,
            (true, true) => Share::Some,
            (true, false) => Share::All,
        }
    }

    fn start(&self) -> u32 {
        self.dfa.borrow_mut().start(&self.nfa, 0, "")
    }

    fn step(&self, state: u32, next: char) -> u32 {
        self.dfa.borrow_mut().step(&self.nfa, state, self.nfa.alphabet.class_of(next)).next
    }

    fn is_match(&self, state: u32) -> bool {
        self.dfa.borrow_mut().step(&self.nfa, state, self.nfa.end_class()).matched().is_some()
    }
}
