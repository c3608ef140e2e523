//! Where each nonterminal is used, and the shortest way to it from the start.

use std::{cmp::Reverse, collections::BinaryHeap, iter};

use crate::{Bnf, analysis::shortest::Shortest};

/// A use of a nonterminal in a production that derives some sentence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) head: usize,
    pub(super) production: usize,
    pub(super) position: usize,
    /// The fewest tokens that the production has on each side of it.
    pub(super) before: usize,
    pub(super) after: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Places {
    uses: Vec<Vec<Place>>,
    /// The ways with the fewest tokens before each nonterminal.
    pub(super) prefixes: Routes,
    /// The ways with the fewest tokens around it.
    pub(super) contexts: Routes,
}

/// For each nonterminal that is in some sentence, the cost of its best way and the last place on it.
#[derive(Clone, Debug)]
pub(super) struct Routes(Vec<Option<(usize, Option<Place>)>>);

impl Places {
    pub(super) fn new(bnf: &Bnf, shortest: &Shortest) -> Self {
        let mut uses = vec![Vec::new(); bnf.nonterminals().len()];
        let mut inside = vec![Vec::new(); uses.len()];
        for (production, of) in bnf.productions().iter().enumerate() {
            let Some(total) = shortest.length(&of.symbols) else {
                continue;
            };
            let mut before = 0_usize;
            for (position, symbol) in of.symbols.iter().enumerate() {
                let through = before.saturating_add(shortest.length(&[*symbol]).unwrap_or(0));
                if let Some(used) = symbol.nonterminal() {
                    let (head, after) = (of.head, total - through);
                    let place = Place { head, production, position, before, after };
                    uses[used].push(place);
                    inside[head].push((used, place));
                }
                before = through;
            }
        }
        let prefixes = Routes::new(&inside, |place| place.before);
        let contexts = Routes::new(&inside, |place| place.before.saturating_add(place.after));
        Self { uses, prefixes, contexts }
    }

    pub(super) fn uses(&self, nonterminal: usize) -> &[Place] {
        &self.uses[nonterminal]
    }
}

impl Routes {
    /// Dijkstra's algorithm, from the start rule down.
    fn new(inside: &[Vec<(usize, Place)>], cost: impl Fn(&Place) -> usize) -> Self {
        let mut best = vec![None; inside.len()];
        best[0] = Some((0, None));
        let mut queue = BinaryHeap::from([Reverse((0_usize, 0))]);
        while let Some(Reverse((so_far, head))) = queue.pop() {
            if best[head].is_some_and(|(known, _)| known < so_far) {
                continue;
            }
            for (used, place) in &inside[head] {
                let total = so_far.saturating_add(cost(place));
                if best[*used].is_none_or(|(known, _)| total < known) {
                    best[*used] = Some((total, Some(*place)));
                    queue.push(Reverse((total, *used)));
                }
            }
        }
        Self(best)
    }

    /// `None` if no sentence has the nonterminal in it.
    pub(super) fn cost(&self, nonterminal: usize) -> Option<usize> {
        self.0[nonterminal].map(|(cost, _)| cost)
    }

    /// The places on the way, from the nonterminal up to the start.
    pub(super) fn upward(&self, nonterminal: usize) -> impl Iterator<Item = Place> {
        let place_of = |nonterminal: usize| self.0[nonterminal]?.1;
        iter::successors(place_of(nonterminal), move |place| place_of(place.head))
    }
}
