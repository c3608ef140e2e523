//! Several patterns followed at once, as a table (the subset construction).
//!
//! As in the reference lexer, once a pattern has matched, its less preferred paths that went
//! through a lazy repetition are dropped. That stops `/<.*?>/` at the first `>`.

use std::collections::{HashMap, HashSet};

use regex_syntax::hir::Hir;

use super::{
    chars::Chars,
    nfa::{KINDS, Nfa, Node, Obstacle, holds, kind},
};

const MOST_STATES: usize = 2_000;
const MOST_PATHS_FOLLOWED: usize = 2_000_000;

pub(super) struct Dfa {
    pub(super) alphabet: Vec<Chars>,
    /// A row for each state, with a column for each class and a last one for the end of the text.
    /// No step leads back to row 0, the start.
    pub(super) rows: Vec<Vec<Step>>,
}

pub(super) struct Step {
    pub(super) next: Option<usize>,
    /// The patterns whose match ends before this character, in order.
    pub(super) matched: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Path {
    node: usize,
    pattern: usize,
    was_lazy: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The kind of the character just read. At the start of a token it is not known.
    before: Option<char>,
    paths: Vec<Path>,
}

impl Dfa {
    pub(super) fn new(patterns: &[&Hir]) -> Result<Self, Obstacle> {
        let nfa = Nfa::new(patterns)?;
        let alphabet = nfa.alphabet();
        let has_looks = nfa.nodes.iter().any(|node| matches!(node, Node::Look { .. }));
        let start = |(pattern, &node)| Path { node, pattern, was_lazy: false };
        let paths = nfa.starts.iter().enumerate().map(start).collect();
        let mut states = vec![State { before: None, paths }];
        let (mut numbers, mut rows, mut work) = (HashMap::new(), Vec::new(), 0);
        while let Some(state) = states.get(rows.len()).cloned() {
            let mut row = Vec::new();
            for character in alphabet.iter().map(Chars::first).chain([None]) {
                let (paths, matched) = follow(&nfa, &state, character, &mut work)?;
                let next = (!paths.is_empty()).then(|| {
                    let before = character.map(|c| if has_looks { kind(c) } else { ' ' });
                    *numbers.entry(State { before, paths }).or_insert_with_key(|state| {
                        states.push(state.clone());
                        states.len() - 1
                    })
                });
                row.push(Step { next, matched });
            }
            if states.len() > MOST_STATES || work > MOST_PATHS_FOLLOWED {
                return Err(Obstacle::TooIntricate);
            }
            rows.push(row);
        }
        Ok(Self { alphabet, rows })
    }

    /// A token is never empty.
    pub(super) fn of_tokens(patterns: &[&Hir]) -> Result<Self, Obstacle> {
        let mut dfa = Self::new(patterns)?;
        dfa.rows[0].iter_mut().for_each(|step| step.matched.clear());
        Ok(dfa)
    }

    /// Whether there is a text at whose start `witness` matches, and `winner` has the longer match
    /// of patterns 0 and 1. Between equals, 0 wins.
    pub(super) fn can_win(&self, winner: usize, witness: usize) -> bool {
        let (mut seen, mut stack) = (HashSet::new(), vec![(0, None, false)]);
        while let Some((state, leader, is_witnessed)) = stack.pop() {
            for Step { next, matched } in &self.rows[state] {
                let leader = matched.first().copied().filter(|&first| first < 2).or(leader);
                let is_witnessed = is_witnessed || matched.contains(&witness);
                match *next {
                    None if is_witnessed && leader == Some(winner) => return true,
                    Some(next) if seen.insert((next, leader, is_witnessed)) => {
                        stack.push((next, leader, is_witnessed));
                    }
                    _ => {}
                }
            }
        }
        false
    }
}

/// The paths that are left after `character`, and the patterns that match just before it.
fn follow(
    nfa: &Nfa,
    state: &State,
    character: Option<char>,
    work: &mut usize,
) -> Result<(Vec<Path>, Vec<usize>), Obstacle> {
    let mut stack: Vec<Path> = state.paths.iter().rev().copied().collect();
    let (mut seen, mut paths, mut matched) = (HashSet::new(), Vec::new(), Vec::new());
    while let Some(path) = stack.pop() {
        if path.was_lazy && matched.last() == Some(&path.pattern) || !seen.insert(path) {
            continue;
        }
        let at = |node| Path { node, ..path };
        match nfa.nodes[path.node] {
            Node::Read { ref chars, next } => {
                paths.extend(character.is_some_and(|c| chars.contains(c)).then(|| at(next)));
            }
            Node::Fork { ref ways, is_lazy } => {
                let was_lazy = path.was_lazy || is_lazy;
                stack.extend(ways.iter().rev().map(|&way| Path { was_lazy, ..at(way) }));
            }
            Node::Look { look, next } => {
                let passes = holds(look, state.before, character);
                let differs = |&before: &Option<char>| holds(look, before, character) != passes;
                if state.before.is_none() && KINDS.iter().any(differs) {
                    return Err(Obstacle::LooksBehind);
                }
                stack.extend(passes.then(|| at(next)));
            }
            Node::Done => matched.push(path.pattern),
        }
    }
    *work += seen.len();
    Ok((paths, matched))
}
