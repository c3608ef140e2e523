//! The smallest state machine that tells where one token ends, and where a rival takes over.

use std::collections::HashMap;

use super::{chars::Chars, dfa::Dfa};

/// State 0 is the start. From every other state some match can be reached.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) states: Vec<State>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// No character is on two edges.
    pub(crate) edges: Vec<(Chars, usize)>,
    /// What must come next for the token to be able to end here.
    pub(crate) own: Next,
    /// The same for a rival that beats it here.
    pub(super) rival: Next,
}

/// Some characters, and perhaps the end of the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Next {
    pub(crate) chars: Chars,
    pub(crate) end: bool,
}

impl Next {
    pub(crate) fn is_never(&self) -> bool {
        !self.end && self.chars.is_empty()
    }

    pub(crate) fn is_always(&self) -> bool {
        self.end && self.chars.is_all()
    }

    /// Adds a class, or with `None` the end.
    fn add(&mut self, class: Option<&Chars>) {
        match class {
            Some(class) => self.chars.add(class),
            None => self.end = true,
        }
    }
}

impl Machine {
    /// The machine for the pattern `own` of `dfa`. The other patterns are its rivals.
    pub(super) fn new(dfa: &Dfa, own: usize) -> Self {
        let is_own = |matched: &[usize]| matched.first().map(|&winner| winner == own);
        let group = groups(dfa, is_own);
        // The rows that stand for the groups, in the order in which they are first reached.
        let (mut rows, mut states) = (vec![0], Vec::new());
        while let Some(&row) = rows.get(states.len()) {
            let mut state = State::default();
            let mut columns: Vec<_> = dfa.rows[row].iter().enumerate().collect();
            columns.sort_by_key(|&(column, _)| dfa.alphabet.get(column).and_then(Chars::first));
            for (column, step) in columns {
                let class = dfa.alphabet.get(column);
                match is_own(&step.matched) {
                    Some(true) => state.own.add(class),
                    Some(false) => state.rival.add(class),
                    None => {}
                }
                let next = step.next.filter(|&next| group[next] != group[dfa.rows.len()]);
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
    pub(super) fn first(&self) -> Chars {
        Chars::new(self.states[0].edges.iter().flat_map(|(chars, _)| chars.ranges()))
    }
}

/// A number for each row, and last for the dead end, such that rows that behave alike have the
/// same one (Moore's algorithm).
fn groups(dfa: &Dfa, verdict: impl Fn(&[usize]) -> Option<bool>) -> Vec<usize> {
    let dead = dfa.rows.len();
    let (mut group, mut count) = (vec![0; dead + 1], 1);
    loop {
        let behaviour = |row: usize| -> Vec<_> {
            let column = |column: usize| match dfa.rows.get(row).map(|steps| &steps[column]) {
                Some(step) => (verdict(&step.matched), group[step.next.unwrap_or(dead)]),
                None => (None, group[dead]),
            };
            (0..=dfa.alphabet.len()).map(column).collect()
        };
        let mut numbers = HashMap::new();
        let number = |row| {
            let new = numbers.len();
            *numbers.entry(behaviour(row)).or_insert(new)
        };
        group = (0..=dead).map(number).collect();
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return group;
        }
    }
}
