//! The calls that the lexer's paths have still to return from.
//!
//! Where rules call each other, the same text can be inside them in exponentially many ways. So one
//! number stands for a whole set of stacks of the same depth, and the sets share their outer parts.

use std::collections::HashMap;

/// The set that has only the empty stack.
pub(super) const OUTERMOST: u32 = 0;

/// The innermost call of some stacks, and the set of what is outside it in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub(super) returns_to: u32,
    pub(super) outer: u32,
}

#[derive(Debug)]
pub(super) struct Calls {
    /// Each set's depth and calls, the preferred first. No two of them return to the same node.
    sets: Vec<(usize, Vec<Call>)>,
    numbers: HashMap<Vec<Call>, u32>,
    unions: HashMap<(u32, u32), u32>,
}

impl Calls {
    pub(super) fn new() -> Self {
        Self { sets: vec![(0, Vec::new())], numbers: HashMap::new(), unions: HashMap::new() }
    }

    /// How much is remembered.
    pub(super) fn size(&self) -> usize {
        self.sets.len() + self.unions.len()
    }

    pub(super) fn depth(&self, set: u32) -> usize {
        self.sets[set as usize].0
    }

    pub(super) fn innermost(&self, set: u32) -> &[Call] {
        &self.sets[set as usize].1
    }

    pub(super) fn number(&mut self, calls: Vec<Call>) -> u32 {
        let depth = self.depth(calls[0].outer) + 1;
        *self.numbers.entry(calls).or_insert_with_key(|calls| {
            self.sets.push((depth, calls.clone()));
            self.sets.len() as u32 - 1
        })
    }

    /// The stacks of two sets of the same depth.
    pub(super) fn union(&mut self, one: u32, other: u32) -> u32 {
        if one == other {
            return one;
        }
        if let Some(&known) = self.unions.get(&(one, other)) {
            return known;
        }
        let mut calls = self.innermost(one).to_vec();
        for more in self.innermost(other).to_vec() {
            match calls.iter_mut().find(|call| call.returns_to == more.returns_to) {
                Some(call) => call.outer = self.union(call.outer, more.outer),
                None => calls.push(more),
            }
        }
        let union = self.number(calls);
        self.unions.insert((one, other), union);
        union
    }

    /// The number here of a set of `old`. `copies` has those that are copied already.
    pub(super) fn copy(&mut self, old: &Self, set: u32, copies: &mut HashMap<u32, u32>) -> u32 {
        if set == OUTERMOST {
            return set;
        }
        if let Some(&known) = copies.get(&set) {
            return known;
        }
        let copied = |call: &Call| Call { outer: self.copy(old, call.outer, copies), ..*call };
        let calls = old.innermost(set).iter().map(copied).collect();
        let copy = self.number(calls);
        copies.insert(set, copy);
        copy
    }
}
