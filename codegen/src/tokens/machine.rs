//! The smallest state machine that tells where one token ends, and where a rival takes over.

use std::collections::HashSet;

use quartet_grammars::parts::{Cell, CharSet, Table};

/// State 0 is the start. From every other state some match can be reached.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) states: Vec<State>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// No character is on two edges.
    pub(crate) edges: Vec<(CharSet, usize)>,
    /// What must come next for the token to be able to end here.
    pub(crate) own: Next,
    /// The same for a rival that beats it here.
    pub(super) rival: Next,
}

/// Some characters, and perhaps the end of the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Next {
    pub(crate) chars: CharSet,
    pub(crate) end: bool,
}

impl Next {
    pub(crate) fn is_never(&self) -> bool {
        !self.end && self.chars.is_empty()
    }

    /// Adds a class, or with `None` the end.
    fn add(&mut self, class: Option<&CharSet>) {
        match class {
            Some(class) => self.chars.add(class),
            None => self.end = true,
        }
    }
}

impl Machine {
    /// The machine for the pattern `own` of `table`. The other patterns are its rivals.
    pub(super) fn new(table: &Table, own: usize) -> Self {
        let is_own = |matched: &[usize]| matched.first().map(|&winner| winner == own);
        let group = table.first_alike(is_own);
        // The rows that stand for the groups, in the order in which they are first reached.
        let (mut rows, mut states) = (vec![0], Vec::new());
        while let Some(&row) = rows.get(states.len()) {
            let mut state = State::default();
            for (column, step) in table.rows[row].iter().enumerate() {
                let class = table.classes.get(column);
                match is_own(&step.matched) {
                    Some(true) => state.own.add(class),
                    Some(false) => state.rival.add(class),
                    None => {}
                }
                let next = step.next.filter(|&next| group[next].is_some());
                let (Some(class), Some(next)) = (class, next) else { continue };
                let target = rows.iter().position(|&row| group[row] == group[next]);
                let target = target.unwrap_or_else(|| {
                    rows.push(next);
                    rows.len() - 1
                });
                match state.edges.iter_mut().find(|edge| edge.1 == target) {
                    Some((chars, _)) => chars.add(class),
                    None => state.edges.push((class.clone(), target)),
                }
            }
            states.push(state);
        }
        Self { states }
    }

    /// The characters that a match can start with.
    pub(super) fn first(&self) -> CharSet {
        CharSet::union(self.states[0].edges.iter().map(|(chars, _)| chars))
    }
}

/// Whether there is a text at whose start `witness` matches, and `winner` has the longer match of
/// patterns 0 and 1. Between equals, 0 wins.
pub(super) fn can_win(table: &Table, winner: usize, witness: usize) -> bool {
    let (mut seen, mut stack) = (HashSet::new(), vec![(0, None, false)]);
    while let Some((state, leader, is_witnessed)) = stack.pop() {
        for Cell { next, matched } in &table.rows[state] {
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
