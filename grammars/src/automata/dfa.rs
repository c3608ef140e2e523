//! Follows all paths of the graph at once, and remembers each step for the next time it is taken.
//!
//! A state is the list of paths that are still alive, the preferred first. Once a rule has matched,
//! its less preferred paths that went through a lazy repetition are dropped. That is what stops
//! `/\*.*?\*/` at the first `*/`. All other paths go on, so that the longest match is found.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use super::{
    calls::{Call, Calls, OUTERMOST},
    nfa::{Nfa, Node, holds},
};
use crate::MAX_DEPTH;

/// The state in which no path is left.
pub(crate) const DEAD: u32 = 0;

const UNKNOWN: u32 = u32::MAX;

/// How many steps and paths are remembered before all are forgotten.
const MOST_REMEMBERED: usize = 2 << 20;

/// The most paths that one step follows. Only rules that call each other can come to more.
const MOST_PATHS: usize = 1 << 19;

/// Joining paths makes them equally preferred, which can move the end of a lazy repetition. So it
/// waits until there are so many paths in all, and so many of them alike.
const MOST_UNJOINED: usize = 1024;
const MOST_KEPT_APART: usize = 4;

/// One character for each kind that an assertion can tell apart, and the start of the text.
const KINDS_BEFORE: [Option<char>; 6] =
    [None, Some('\n'), Some('\r'), Some('a'), Some('é'), Some(' ')];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Path {
    node: u32,
    /// The rule that the path began in.
    rule: u32,
    /// The calls that it must return from, as a number of `Dfa::calls`.
    calls: u32,
    was_lazy: bool,
}

#[derive(Debug, Default, PartialEq, Eq, Hash)]
struct State {
    /// An index into [`KINDS_BEFORE`].
    before: usize,
    paths: Vec<Path>,
}

/// What comes of reading a character.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) next: u32,
    matched: u32,
}

impl Step {
    /// The effect of the match that ends before the character, if one does. It is known only now,
    /// as it may depend on the character.
    #[inline]
    pub(crate) fn matched(self) -> Option<usize> {
        (self.matched != UNKNOWN).then_some(self.matched as usize)
    }
}

#[derive(Debug)]
pub(crate) struct Dfa {
    states: Vec<Arc<State>>,
    numbers: HashMap<Arc<State>, u32>,
    /// A row for each state, and a column for each class and the end.
    steps: Vec<Step>,
    /// For each mode and each kind of character before.
    starts: Vec<u32>,
    calls: Calls,
    paths_held: usize,
    /// How many paths have been followed in all, for a caller that must bound its work.
    pub(crate) work: usize,
}

impl Dfa {
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let mut dfa = Self {
            states: Vec::new(),
            numbers: HashMap::new(),
            steps: Vec::new(),
            starts: vec![UNKNOWN; nfa.modes.len() * KINDS_BEFORE.len()],
            calls: Calls::new(),
            paths_held: 0,
            work: 0,
        };
        dfa.number(nfa, State::default());
        dfa
    }

    #[inline]
    pub(crate) fn start(&mut self, nfa: &Nfa, mode: usize, text_before: &str) -> u32 {
        let before = if nfa.looks_behind { kind(text_before.chars().next_back()) } else { 0 };
        self.start_after(nfa, mode, before)
    }

    /// Every state that a match in `mode` can start in. The first is that at the start of a text.
    pub(super) fn starts(&mut self, nfa: &Nfa, mode: usize) -> Vec<u32> {
        let kinds = if nfa.looks_behind { KINDS_BEFORE.len() } else { 1 };
        (0..kinds).map(|before| self.start_after(nfa, mode, before)).collect()
    }

    #[inline]
    fn start_after(&mut self, nfa: &Nfa, mode: usize, before: usize) -> u32 {
        let slot = mode * KINDS_BEFORE.len() + before;
        if self.starts[slot] == UNKNOWN {
            self.starts[slot] = self.work_out_start(nfa, mode, before);
        }
        self.starts[slot]
    }

    #[cold]
    fn work_out_start(&mut self, nfa: &Nfa, mode: usize, before: usize) -> u32 {
        let path = |&rule: &usize| Path {
            node: nfa.starts[rule],
            rule: rule as u32,
            calls: OUTERMOST,
            was_lazy: false,
        };
        self.number(nfa, State { before, paths: nfa.modes[mode].iter().map(path).collect() })
    }

    /// The step, if it has been taken before.
    #[inline]
    pub(crate) fn known_step(&self, nfa: &Nfa, state: u32, class: usize) -> Option<Step> {
        Some(self.steps[slot(nfa, state, class)]).filter(|step| step.next != UNKNOWN)
    }

    #[inline]
    pub(crate) fn step(&mut self, nfa: &Nfa, state: u32, class: usize) -> Step {
        let slot = slot(nfa, state, class);
        if self.steps[slot].next == UNKNOWN {
            self.steps[slot] = self.work_out(nfa, state, class);
        }
        self.steps[slot]
    }

    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.steps.len() + self.paths_held + self.calls.size() > MOST_REMEMBERED
    }

    /// Forgets every state but one, and returns its new number.
    #[cold]
    pub(crate) fn keep_only(&mut self, nfa: &Nfa, state: u32) -> u32 {
        let old = std::mem::replace(self, Self::new(nfa));
        let State { before, paths } = &*old.states[state as usize];
        let mut copies = HashMap::new();
        let paths = paths.iter().map(|&path| Path {
            calls: self.calls.copy(&old.calls, path.calls, &mut copies),
            ..path
        });
        let state = State { before: *before, paths: paths.collect() };
        self.number(nfa, state)
    }

    /// The state that has only the paths that began in `rule`. Paths are in the order of their rules.
    pub(super) fn part_for(&mut self, nfa: &Nfa, state: u32, rule: usize) -> u32 {
        let State { before, paths } = &*self.states[state as usize];
        let [start, end] =
            [rule, rule + 1].map(|rule| paths.partition_point(|path| path.rule < rule as u32));
        let part = State { before: *before, paths: paths[start..end].to_vec() };
        self.number(nfa, part)
    }

    fn number(&mut self, nfa: &Nfa, state: State) -> u32 {
        if let Some(&known) = self.numbers.get(&state) {
            return known;
        }
        let (number, state) = (self.states.len() as u32, Arc::new(state));
        self.paths_held += state.paths.len();
        self.numbers.insert(state.clone(), number);
        self.states.push(state);
        let unknown = Step { next: UNKNOWN, matched: UNKNOWN };
        self.steps.resize(self.steps.len() + nfa.end_class() + 1, unknown);
        number
    }

    #[cold]
    fn work_out(&mut self, nfa: &Nfa, state: u32, class: usize) -> Step {
        let (next, matched) = self.follow(nfa, state, class);
        Step { next, matched: matched.first().map_or(UNKNOWN, |&effect| effect as u32) }
    }

    /// The state after a character, and the effects of all matches that end before it, best first.
    pub(super) fn follow(&mut self, nfa: &Nfa, state: u32, class: usize) -> (u32, Vec<usize>) {
        let character = nfa.sample(class);
        let state = self.states[state as usize].clone();
        let mut stack: Vec<Path> = state.paths.iter().rev().copied().collect();
        let (mut seen, mut paths) = (HashSet::new(), Vec::new());
        let (mut matched, mut last_matched_rule) = (Vec::new(), UNKNOWN);
        while let Some(path) = stack.pop().filter(|_| seen.len() < MOST_PATHS) {
            if path.was_lazy && path.rule == last_matched_rule || !seen.insert(path) {
                continue;
            }
            let at = |node| Path { node, ..path };
            match nfa.nodes[path.node as usize] {
                Node::Read { set, next } => {
                    let fits = character.is_some_and(|c| nfa.sets[set as usize].contains(c));
                    paths.extend(fits.then(|| at(next)));
                }
                Node::ReadEnd { next } => paths.extend(character.is_none().then(|| at(next))),
                Node::Fork { ref ways, lazy } => {
                    let was_lazy = path.was_lazy || lazy;
                    stack.extend(ways.iter().rev().map(|&way| Path { was_lazy, ..at(way) }));
                }
                Node::Look { look, next } => {
                    stack.extend(
                        holds(look, KINDS_BEFORE[state.before], character).then(|| at(next)),
                    );
                }
                Node::Call { rule, next } if self.calls.depth(path.calls) < MAX_DEPTH => {
                    let calls =
                        self.calls.number(vec![Call { returns_to: next, outer: path.calls }]);
                    stack.push(Path { calls, ..at(nfa.starts[rule as usize]) });
                }
                Node::Call { .. } => {}
                Node::Done { effect } if path.calls == OUTERMOST => {
                    matched.push(effect as usize);
                    last_matched_rule = path.rule;
                }
                Node::Done { .. } => {
                    let calls = self.calls.innermost(path.calls).iter().rev();
                    stack.extend(
                        calls.map(|call| Path { calls: call.outer, ..at(call.returns_to) }),
                    );
                }
            }
        }
        self.work += seen.len();
        let before = if nfa.looks_behind && !paths.is_empty() { kind(character) } else { 0 };
        let paths = if paths.len() > MOST_UNJOINED { self.joined(paths) } else { paths };
        (self.number(nfa, State { before, paths }), matched)
    }

    /// Where many paths differ only in the calls that led to them, the first stands for them all.
    fn joined(&mut self, paths: Vec<Path>) -> Vec<Path> {
        let mut alike: HashMap<(Path, usize), Vec<usize>> = HashMap::new();
        for (index, path) in paths.iter().enumerate().filter(|(_, path)| path.calls != OUTERMOST) {
            let key = (Path { calls: OUTERMOST, ..*path }, self.calls.depth(path.calls));
            alike.entry(key).or_default().push(index);
        }
        let mut paths: Vec<Option<Path>> = paths.into_iter().map(Some).collect();
        for group in alike.values().filter(|group| group.len() > MOST_KEPT_APART) {
            let members = group.iter().filter_map(|&index| paths[index].take());
            paths[group[0]] = members.reduce(|first, other| Path {
                calls: self.calls.union(first.calls, other.calls),
                ..first
            });
        }
        paths.into_iter().flatten().collect()
    }
}

/// The index of a step in `Dfa::steps`.
#[inline]
fn slot(nfa: &Nfa, state: u32, class: usize) -> usize {
    state as usize * (nfa.end_class() + 1) + class
}

/// The index in [`KINDS_BEFORE`] of the character that is like this one.
fn kind(character: Option<char>) -> usize {
    match character {
        None => 0,
        Some('\n') => 1,
        Some('\r') => 2,
        Some(c) if regex_syntax::is_word_character(c) => 3 + usize::from(!c.is_ascii()),
        Some(_) => 5,
    }
}
