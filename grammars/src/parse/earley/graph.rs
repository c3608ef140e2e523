//! What the parser keeps of the input so far: who waits for which nonterminal, and what was read.

use std::ops::Range;

use crate::model::ids::{Id, ProductionId, RuleId, TokenId};

/// The absence of an index.
pub(super) const NONE: u32 = u32::MAX;

/// A production, read up to a position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub(super) dot: u32,
    /// The call that this item is a way to answer.
    pub(super) call: u32,
    /// The link for the last nonterminal that it has read.
    pub(super) history: u32,
}

/// An item that moves on when a call is finished.
#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub(super) item: Item,
    /// The productions that Leo's shortcut steps over on the way to it.
    pub(super) chain: u32,
}

/// A nonterminal that is wanted at one place in the input.
#[derive(Clone)]
pub(super) struct Call {
    pub(super) rule: RuleId,
    /// The round in which it was made.
    pub(super) born: u32,
    pub(super) waiters: Range<u32>,
    /// Whether finishing it can only finish the productions of its few waiters.
    pub(super) is_tail: bool,
    /// How many calls in a row finishing it can finish.
    pub(super) height: u8,
    /// The fewest levels of nesting that are open around it.
    pub(super) depth: u32,
    /// Calls of one class can go on in just the same ways. `NONE` until someone asks.
    pub(super) class: u32,
    /// The round that the next two are about.
    pub(super) round: u32,
    pub(super) times_finished: u8,
    /// The last of its items that has moved past a nonterminal.
    pub(super) last_moved: u32,
}

/// A nonterminal that an item has read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    /// The link for the nonterminal before.
    pub(super) before: u32,
    /// A [`Way`], in half the room.
    way: u32,
    pub(super) inside: u32,
}

/// How a nonterminal was read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    /// `inside` is the history of that production.
    Production(ProductionId),
    /// As just this token.
    Single(TokenId),
    /// As nothing. In a repetition this stands before the first round.
    Empty,
    /// `inside` is a chain of productions, from the innermost outwards. Each is the last child of the next.
    Chain,
    /// In two ways: `before` is the link for the first, and `inside` for the second. Any more are not kept.
    Fork,
}

const SINGLE: u32 = 1 << 31;
const EMPTY: u32 = u32::MAX;
const CHAIN: u32 = u32::MAX - 1;
const FORK: u32 = u32::MAX - 2;

impl Link {
    pub(super) fn new(before: u32, way: Way, inside: u32) -> Self {
        let way = match way {
            Way::Production(production) => production.index() as u32,
            Way::Single(token) => SINGLE + token.index() as u32,
            Way::Empty => EMPTY,
            Way::Chain => CHAIN,
            Way::Fork => FORK,
        };
        Self { before, way, inside }
    }

    pub(super) fn way(self) -> Way {
        match self.way {
            ..SINGLE => Way::Production(ProductionId::new(self.way as usize)),
            EMPTY => Way::Empty,
            CHAIN => Way::Chain,
            FORK => Way::Fork,
            _ => Way::Single(TokenId::new((self.way - SINGLE) as usize)),
        }
    }
}

impl Call {
    pub(super) const fn new(rule: RuleId, born: u32, depth: u32) -> Self {
        Self {
            rule,
            born,
            waiters: 0..0,
            is_tail: false,
            height: 0,
            depth,
            class: NONE,
            round: 0,
            times_finished: 0,
            last_moved: NONE,
        }
    }
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) calls: Vec<Call>,
    pub(super) waiters: Vec<Waiter>,
    pub(super) links: Vec<Link>,
}

impl Graph {
    pub(super) fn waiters_of(&self, call: u32) -> &[Waiter] {
        let Range { start, end } = self.calls[call as usize].waiters;
        &self.waiters[start as usize..end as usize]
    }

    pub(super) fn size(&self) -> usize {
        self.calls.len() + self.waiters.len() + self.links.len()
    }

    /// The memory in use, with what a collection or a walk over the links adds for a while.
    pub(super) fn bytes(&self) -> usize {
        2 * (size_of_val(&*self.calls) + size_of_val(&*self.waiters) + size_of_val(&*self.links))
    }
}
