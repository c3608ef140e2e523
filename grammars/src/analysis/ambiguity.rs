//! A bounded search for a sentence with two trees.
//!
//! Two leftmost derivations of one sentence must part at a conflict. So the search starts two
//! parsers there, on different productions, and feeds them the same symbols until both are done.
//! If one is done first, both climb into a production that uses the nonterminal, and go on.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
    iter,
    rc::Rc,
};

use super::{
    Analysis, Conflict,
    witness::{Ambiguity, Move},
};
use crate::{Symbol, TerminalSet, analysis::budget::Budget};

/// The steps of the whole search. A state counts for `STATE_STEPS` and one for each symbol.
const STEPS: usize = 3_000_000;
const STATE_STEPS: usize = 16;

/// Every conflict gets a short try before any gets a long one.
const TRIES: [usize; 3] = [3_000, 40_000, 600_000];

/// How many moves weigh as much as a token. Moves must count, as ε can be expanded for ever.
const MOVES_PER_TOKEN: usize = 8;

/// What two parsers have yet to read of the nonterminal `root`. The next symbol is the last.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    root: usize,
    stacks: [Vec<Symbol>; 2],
}

struct Node {
    state: Rc<State>,
    parent: Option<usize>,
    last: Move,
    tokens: usize,
    moves: usize,
}

struct Search<'s> {
    analysis: &'s Analysis,
    budget: &'s mut Budget,
    nodes: Vec<Node>,
    seen: HashSet<Rc<State>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

pub(super) fn find(analysis: &Analysis) -> Option<Ambiguity> {
    let mut budget = Budget(STEPS);
    TRIES.into_iter().find_map(|steps| {
        let found = analysis.conflicts.iter().filter_map(|conflict| {
            budget.share(steps, |budget| {
                let (nodes, seen, queue) = Default::default();
                Search { analysis, budget, nodes, seen, queue }.run(conflict)
            })
        });
        found.min_by_key(|ambiguity| ambiguity.terminals.len())
    })
}

impl Search<'_> {
    fn run(mut self, conflict: &Conflict) -> Option<Ambiguity> {
        for (index, &one) in conflict.productions.iter().enumerate() {
            for &other in &conflict.productions[index + 1..] {
                let stacks = [one, other].map(|production| self.reversed(production, 0).collect());
                let state = State { root: conflict.nonterminal, stacks };
                self.offer(state, None, Move::Part([one, other]), 0)?;
            }
        }
        while let Some(Reverse((_, node))) = self.queue.pop() {
            let state = Rc::clone(&self.nodes[node].state);
            if state.stacks.iter().all(Vec::is_empty) {
                let path = iter::successors(Some(node), |&node| self.nodes[node].parent);
                let mut moves: Vec<Move> = path.map(|node| self.nodes[node].last).collect();
                moves.reverse();
                return Ambiguity::replay(self.analysis, &moves, state.root, self.budget);
            }
            self.go_on(node, &state)?;
        }
        None
    }

    fn reversed(&self, production: usize, from: usize) -> impl Iterator<Item = Symbol> {
        self.analysis.bnf.productions()[production].symbols[from..].iter().rev().copied()
    }

    fn go_on(&mut self, node: usize, state: &State) -> Option<()> {
        let Analysis { bnf, shortest, places, corners, .. } = self.analysis;
        let tops = state.stacks.each_ref().map(|stack| stack.last().copied());
        match tops {
            [Some(one), Some(other)] if one == other => {
                let stacks = state.stacks.each_ref().map(|stack| stack[..stack.len() - 1].to_vec());
                let tokens = shortest.length(&[one])?;
                self.offer(State { stacks, ..*state }, Some(node), Move::Read(one), tokens)?;
            }
            [Some(_), Some(_)] => {}
            _ => {
                for &place in places.uses(state.root) {
                    let stacks = state.stacks.each_ref().map(|stack| {
                        let rest = self.reversed(place.production, place.position + 1);
                        rest.chain(stack.iter().copied()).collect()
                    });
                    let state = State { root: place.head, stacks };
                    self.offer(state, Some(node), Move::Climb(place), place.before)?;
                }
            }
        }
        // Expanding the higher of the two gives it the chance to become the other.
        let [left, right] = tops.map(|top| top.map(|top| corners.height(top)));
        let side = usize::from(right > left);
        if let Some(Symbol::Nonterminal(top)) = tops[side] {
            for production in bnf.nonterminals()[top].productions.clone() {
                let mut state = state.clone();
                state.stacks[side].pop();
                state.stacks[side].extend(self.reversed(production, 0));
                self.offer(state, Some(node), Move::Expand { side, production }, 0)?;
            }
        }
        Some(())
    }

    /// Queues a state that may lead somewhere. `None` once the budget is spent.
    fn offer(
        &mut self,
        state: State,
        parent: Option<usize>,
        last: Move,
        read: usize,
    ) -> Option<()> {
        self.budget.spend(STATE_STEPS + state.stacks[0].len() + state.stacks[1].len())?;
        let Some(to_come) = self.tokens_to_come(&state).filter(|_| !self.seen.contains(&state))
        else {
            return Some(());
        };
        let (tokens, moves) =
            parent.map_or((0, 0), |p| (self.nodes[p].tokens, self.nodes[p].moves));
        let tokens = tokens.saturating_add(read);
        let moves = moves + usize::from(!matches!(last, Move::Read(_)));
        let weight = tokens.saturating_add(to_come).saturating_mul(MOVES_PER_TOKEN);
        self.queue.push(Reverse((weight.saturating_add(moves), self.nodes.len())));
        let state = Rc::new(state);
        self.seen.insert(Rc::clone(&state));
        self.nodes.push(Node { state, parent, last, tokens, moves });
        Some(())
    }

    /// The fewest tokens that a sentence still needs; `None` if the two cannot agree on the next.
    fn tokens_to_come(&self, State { root, stacks }: &State) -> Option<usize> {
        let Analysis { bnf, sets, shortest, places, .. } = self.analysis;
        let longer = shortest.length(&stacks[0])?.max(shortest.length(&stacks[1])?);
        let [one, other] = stacks.each_ref().map(|stack| {
            let mut next = TerminalSet::empty(bnf);
            if sets.add_first_of(stack.iter().rev().copied(), &mut next) {
                next.add(sets.follow(*root));
            }
            next
        });
        one.meets(&other).then_some(longer.saturating_add(places.contexts.cost(*root)?))
    }
}
