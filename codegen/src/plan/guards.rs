//! The test of the next tokens that says whether to take an arm.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use quartet_grammars::ids::TokenId;

/// A test with more sets than this is written as a machine.
const MOST_SETS: usize = 12;

/// When an arm is taken.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Guard {
    /// With no paths, it is always taken. If there is a machine, this tests only the first token.
    pub(crate) look: Look,
    pub(crate) machine: Option<Machine>,
    /// Whether it passes just where the arm can read a first token, so that trying the arm is test enough.
    pub(crate) is_plain: bool,
    /// Whether it takes some text that a later arm could read just as well.
    pub(crate) is_greedy: bool,
}

/// It passes if the next token is in one of the sets, and what goes with that set passes after it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Look(pub(crate) Vec<(Vec<TokenId>, Look)>);

/// A test that may pass over any number of tokens. It starts in state 0, and fails on a token that has no edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Machine(pub(crate) Vec<Vec<(Vec<TokenId>, Edge)>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Edge {
    To(usize),
    Passes,
}

impl Guard {
    pub(super) fn new(machine: Machine) -> Self {
        match machine.look(0, &mut { MOST_SETS }) {
            Some(look) => Self { look, ..Self::default() },
            None => {
                let first =
                    BTreeSet::from_iter(machine.0[0].iter().flat_map(|(tokens, _)| tokens.clone()));
                Self {
                    look: Look(vec![(first.into_iter().collect(), Look::default())]),
                    machine: Some(machine),
                    ..Self::default()
                }
            }
        }
    }

    /// Whether it tests more than the next token.
    pub(crate) fn is_deep(&self) -> bool {
        self.machine.is_some() || self.look.0.iter().any(|(_, later)| !later.is_always())
    }
}

impl Look {
    pub(crate) fn is_always(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn first(&self) -> Vec<TokenId> {
        BTreeSet::from_iter(self.0.iter().flat_map(|(tokens, _)| tokens.clone()))
            .into_iter()
            .collect()
    }
}

impl Machine {
    /// The smallest machine that does what these states do. `None` if it never passes.
    pub(super) fn new(mut states: Vec<Vec<(TokenId, Edge)>>) -> Option<Self> {
        let mut can_pass = vec![false; states.len()];
        let leads_on = |can_pass: &[bool], edge: Edge| {
            if let Edge::To(state) = edge { can_pass[state] } else { true }
        };
        while let Some(state) = (0..states.len())
            .rfind(|&it| !can_pass[it] && states[it].iter().any(|edge| leads_on(&can_pass, edge.1)))
        {
            can_pass[state] = true;
        }
        states.iter_mut().for_each(|edges| edges.retain(|edge| leads_on(&can_pass, edge.1)));

        let renamed = |edge: Edge, alike: &[usize]| {
            if let Edge::To(state) = edge { Edge::To(alike[state]) } else { edge }
        };
        let mut alike = vec![0; states.len()];
        loop {
            let mut firsts = HashMap::new();
            let shape = |edges: &[(TokenId, Edge)]| {
                Vec::from_iter(edges.iter().map(|&(token, edge)| (token, renamed(edge, &alike))))
            };
            let finer = Vec::from_iter(
                states
                    .iter()
                    .enumerate()
                    .map(|(state, edges)| *firsts.entry(shape(edges)).or_insert(state)),
            );
            if finer == std::mem::replace(&mut alike, finer.clone()) {
                break;
            }
        }
        let (mut order, mut machine) = (vec![0], Vec::new());
        while let Some(&state) = order.get(machine.len()) {
            let mut edges: BTreeMap<Edge, Vec<TokenId>> = BTreeMap::new();
            for &(token, edge) in &states[state] {
                let mut edge = renamed(edge, &alike);
                if let Edge::To(target) = &mut edge {
                    order.extend((!order.contains(target)).then_some(*target));
                    *target = order.iter().take_while(|it| *it != target).count();
                }
                edges.entry(edge).or_default().push(token);
            }
            machine.push(edges.into_iter().rev().map(|(edge, tokens)| (tokens, edge)).collect());
        }
        can_pass[0].then_some(Self(machine))
    }

    /// The same test from `state` on, unless it needs more than so many `sets`.
    fn look(&self, state: usize, sets: &mut usize) -> Option<Look> {
        let path = |(tokens, edge): &(Vec<TokenId>, Edge)| {
            *sets = sets.checked_sub(1)?;
            Some((
                tokens.clone(),
                if let Edge::To(next) = *edge { self.look(next, sets)? } else { Look::default() },
            ))
        };
        self.0[state].iter().map(path).collect::<Option<_>>().map(Look)
    }
}
