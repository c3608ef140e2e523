//! The items of the current token, and what they need of those before.

use std::ops::Range;

use super::{
    EarleyParser,
    dots::{BEFORE_END, BEFORE_START, Dot, Next},
};
use crate::TerminalSet;

/// What a new item counts for, in steps, so that memory is bounded as well as time.
const ITEM_STEPS: usize = 32;

/// The least that a chart grows by between collections. Short inputs never have one.
pub(super) const LEAST_GARBAGE: usize = 1 << 14;

/// The absence of an index.
pub(super) const NONE: u32 = u32::MAX;

/// In place of a link's production: the nonterminal matched nothing.
pub(super) const EMPTY: u32 = u32::MAX;

/// In place of a link's production: `inside` is a chain, from the innermost production outwards.
/// Each is the last child of the next.
pub(super) const CHAIN: u32 = u32::MAX - 1;

/// A production, read up to a position.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) dot: u32,
    /// The call that this item is a way to answer.
    pub(super) call: u32,
    /// The link for the last nonterminal that it has read.
    pub(super) history: u32,
}

/// A nonterminal that an item has read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    /// The link for the nonterminal before.
    pub(super) before: u32,
    pub(super) production: u32,
    /// The history of that production.
    pub(super) inside: u32,
    /// A second way to read up to the same place. Any more are not kept.
    pub(super) other: u32,
}

/// A nonterminal that is wanted at one place in the input.
#[derive(Clone)]
pub(super) struct Call {
    /// The items that move on when it is finished.
    pub(super) waiters: Range<u32>,
    /// Whether finishing it can only finish the production of its one waiter.
    is_tail: bool,
    /// The productions that Leo's shortcut steps over on the way to that waiter.
    pub(super) chain: u32,
    /// The fewest levels of nesting that are open around it.
    depth: u32,
    /// The round that the next two are about.
    round: u32,
    times_finished: u8,
    /// The last of its items that has moved past a nonterminal.
    last_moved: u32,
}

pub(super) struct Chart<'r> {
    pub(super) parser: EarleyParser<'r>,
    /// The items of this round, each with the one that moved before it in the same call.
    pub(super) items: Vec<(Item, u32)>,
    pub(super) calls: Vec<Call>,
    pub(super) waiters: Vec<Item>,
    pub(super) links: Vec<Link>,
    /// The size at which the last three are next rid of what is no longer needed.
    pub(super) next_collection: usize,
    /// The items of this round that wait, each after the call that it waits for.
    waiting: Vec<(u32, Item)>,
    /// The items of this round that can read its token.
    readers: Vec<Item>,
    /// Each nonterminal's latest call, after its round.
    latest_call: Vec<(u32, u32)>,
    /// There is one round for each token, counted from 1.
    round: u32,
    first_call: usize,
    steps: usize,
}

impl Link {
    fn new(before: u32, production: u32, inside: u32) -> Self {
        Self { before, production, inside, other: NONE }
    }
}

impl Call {
    const fn at_depth(depth: u32) -> Self {
        Self {
            waiters: 0..0,
            is_tail: false,
            chain: NONE,
            depth,
            round: 0,
            times_finished: 0,
            last_moved: NONE,
        }
    }
}

impl<'r> Chart<'r> {
    pub(super) fn new(parser: EarleyParser<'r>) -> Self {
        Self {
            parser,
            items: vec![(Item { dot: BEFORE_START, call: 0, history: NONE }, NONE)],
            calls: vec![Call::at_depth(0)],
            waiters: Vec::new(),
            links: Vec::new(),
            next_collection: LEAST_GARBAGE,
            waiting: Vec::new(),
            readers: Vec::new(),
            latest_call: vec![(0, NONE); parser.bnf.nonterminals().len()],
            round: 1,
            first_call: 1,
            steps: 0,
        }
    }

    fn dot(&self, item: Item) -> Dot {
        self.parser.dots.all[item.dot as usize]
    }

    /// Adds every item that follows from those that the last token left. `None` if all the steps
    /// so far come to more than `allowed`.
    pub(super) fn fill(&mut self, token: Option<usize>, allowed: usize) -> Option<()> {
        let sets = self.parser.sets;
        let mut index = 0;
        while let Some(&(item, _)) = self.items.get(index) {
            match self.dot(item).next {
                Next::Call(wanted) => self.predict(item, wanted, token),
                Next::Token(terminal) if token == Some(terminal) => self.readers.push(item),
                Next::Set(set) if token.is_some_and(|t| sets.first(set).contains(t)) => {
                    self.readers.push(item);
                }
                Next::Token(_) | Next::Set(_) => {}
                Next::Done => self.complete(item),
            }
            if self.steps > allowed {
                return None;
            }
            index += 1;
        }
        self.find_depths();
        self.file_waiters();
        Some(())
    }

    fn predict(&mut self, waiter: Item, wanted: usize, token: Option<usize>) {
        let EarleyParser { bnf, sets, dots, .. } = self.parser;
        if sets.is_nullable(wanted) {
            self.advance(waiter, EMPTY, NONE);
        }
        let Some(next) = token.filter(|&next| sets.first(wanted).contains(next)) else {
            return;
        };
        if self.latest_call[wanted].0 != self.round {
            let call = self.calls.len() as u32;
            self.latest_call[wanted] = (self.round, call);
            self.calls.push(Call::at_depth(if dots.has_nesting { NONE } else { 0 }));
            for production in bnf.nonterminals()[wanted].productions.clone() {
                if sets.predict(production).contains(next) {
                    self.items
                        .push((Item { dot: dots.first[production], call, history: NONE }, NONE));
                }
            }
        }
        self.waiting.push((self.latest_call[wanted].1, waiter));
    }

    fn complete(&mut self, finished: Item) {
        // A call made in this round matched nothing, and `predict` has stepped over it already.
        // A second finish moves nothing on, but is noted as another way.
        if finished.call as usize >= self.first_call
            || self.call_now(finished.call).times_finished == 2
        {
            return;
        }
        let call = &mut self.calls[finished.call as usize];
        call.times_finished += 1;
        let (waiters, chain, items_before) = (call.waiters.clone(), call.chain, self.items.len());
        let (mut production, mut inside) = (self.dot(finished).production, finished.history);
        if chain != NONE {
            (production, inside) = (CHAIN, self.link(Link::new(chain, production, inside)));
        }
        self.steps += waiters.len();
        for waiter in waiters.rev() {
            self.advance(self.waiters[waiter as usize], production, inside);
        }
        self.steps += ITEM_STEPS * (self.items.len() - items_before);
    }

    /// A call, with what it holds about an earlier round cleared.
    fn call_now(&mut self, call: u32) -> &mut Call {
        let call = &mut self.calls[call as usize];
        if call.round != self.round {
            (call.round, call.times_finished, call.last_moved) = (self.round, 0, NONE);
        }
        call
    }

    /// Moves `waiter` past its nonterminal, which `production` has matched.
    fn advance(&mut self, waiter: Item, production: u32, inside: u32) {
        let (dot, link) = (waiter.dot + 1, Link::new(waiter.history, production, inside));
        let last_moved = self.call_now(waiter.call).last_moved;
        let mut index = last_moved;
        while let Some(&(known, earlier)) = self.items.get(index as usize) {
            if known.dot == dot {
                if self.links[known.history as usize].other == NONE {
                    self.links[known.history as usize].other = self.link(link);
                }
                return;
            }
            index = earlier;
        }
        self.calls[waiter.call as usize].last_moved = self.items.len() as u32;
        let history = self.link(link);
        self.items.push((Item { dot, history, ..waiter }, last_moved));
    }

    fn link(&mut self, link: Link) -> u32 {
        self.links.push(link);
        self.links.len() as u32 - 1
    }

    fn find_depths(&mut self) {
        let mut changed = self.parser.dots.has_nesting;
        while std::mem::take(&mut changed) {
            for &(call, waiter) in &self.waiting {
                let depth = self.depth(waiter);
                if depth < self.calls[call as usize].depth {
                    self.calls[call as usize].depth = depth;
                    changed = true;
                }
            }
        }
    }

    /// The levels of nesting that are open at an item's next symbol.
    fn depth(&self, item: Item) -> u32 {
        self.calls[item.call as usize].depth.saturating_add(self.dot(item).nested.into())
    }

    /// Gives each new call its waiters. A call's only waiter belongs to an earlier call, so one
    /// pass in order finds every chain.
    fn file_waiters(&mut self) {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.sort_by_key(|&(call, _)| call);
        for group in waiting.chunk_by(|one, next| one.0 == next.0) {
            let (index, waiter) = (group[0].0 as usize, group[0].1);
            let after = self.parser.dots.all[waiter.dot as usize + 1];
            let is_tail = group.len() == 1 && after.next == Next::Done;
            let (above, start) =
                (self.calls[waiter.call as usize].clone(), self.waiters.len() as u32);
            if is_tail && above.is_tail {
                self.calls[index].chain =
                    self.link(Link::new(above.chain, after.production, waiter.history));
                self.waiters.push(self.waiters[above.waiters.start as usize]);
            } else {
                self.waiters.extend(group.iter().map(|&(_, waiter)| waiter));
            }
            self.calls[index].waiters = start..self.waiters.len() as u32;
            self.calls[index].is_tail = is_tail;
        }
        waiting.clear();
        self.waiting = waiting;
    }

    /// The least nesting at which the token can be read; `None` if it cannot be.
    pub(super) fn least_depth(&self) -> Option<usize> {
        self.readers.iter().map(|&item| self.depth(item) as usize).min()
    }

    /// The link for the start rule, if the input can end here.
    pub(super) fn accepted(&self) -> Option<u32> {
        self.readers.iter().find(|item| item.dot == BEFORE_END).map(|item| item.history)
    }

    /// The tokens that this round could have read.
    pub(super) fn expected(&self) -> TerminalSet {
        let mut expected = TerminalSet::empty(self.parser.bnf);
        for &(item, _) in &self.items {
            match self.dot(item).next {
                Next::Token(terminal) => expected.insert(terminal),
                Next::Set(wanted) | Next::Call(wanted) => {
                    expected.add(self.parser.sets.first(wanted))
                }
                Next::Done => {}
            }
        }
        expected
    }

    pub(super) fn read_token(&mut self) {
        self.items.clear();
        let moved = self.readers.drain(..).map(|item| (Item { dot: item.dot + 1, ..item }, NONE));
        self.items.extend(moved);
        if self.size() >= self.next_collection {
            self.collect();
        }
        (self.round, self.first_call) = (self.round + 1, self.calls.len());
    }
}
