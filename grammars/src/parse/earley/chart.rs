//! The items of the current token, and how they follow from those that the last one left.

use super::{
    classes::Classes,
    collect::{LEAST_GARBAGE, collect},
    dots::{BEFORE_END, BEFORE_START, Dot, Dots, Next},
    graph::{Call, Graph, Item, Link, NONE, Waiter, Way},
};
use crate::{
    Bnf, Sets, TerminalSet,
    model::ids::{Id, Per, RuleId, TokenId},
};

/// What a new item counts for, in steps, so that memory is bounded as well as time.
const ITEM_STEPS: usize = 32;

/// More waiters or readers than this are looked through for those that are alike.
const CROWD: usize = 6;

/// Leo's shortcut is for calls that can only finish others. One that can also go on in another way
/// takes it once it could finish this many in a row.
const LONG_TAIL: u8 = 32;

pub(super) struct Chart<'r> {
    bnf: &'r Bnf,
    sets: &'r Sets,
    dots: &'r Dots,
    pub(super) graph: Graph,
    pub(super) classes: Classes,
    /// Without this there are no links, and so no tree.
    keeps_history: bool,
    /// The size at which the graph is next rid of what is no longer needed.
    next_collection: usize,
    /// The items of this round, each with the one that moved before it in the same call.
    items: Vec<(Item, u32)>,
    /// How many of them the last token left.
    kernel: usize,
    /// The items of this round that wait, each after the call that it waits for.
    waiting: Vec<(u32, Item)>,
    /// The items of this round that can read its token.
    readers: Vec<Item>,
    /// Each nonterminal's latest call, after its round.
    latest_call: Per<RuleId, (u32, u32)>,
    /// There is one round for each token that is tried, counted from 1.
    round: u32,
    /// `None` follows every item as far as it goes without a token.
    token: Option<TokenId>,
    first_call: usize,
    pub(super) steps: usize,
}

impl<'r> Chart<'r> {
    pub(super) fn new(bnf: &'r Bnf, sets: &'r Sets, dots: &'r Dots, keeps_history: bool) -> Self {
        Self {
            bnf,
            sets,
            dots,
            graph: Graph { calls: vec![Call::new(RuleId::START, 0, 0)], ..Graph::default() },
            classes: Classes::default(),
            keeps_history,
            next_collection: LEAST_GARBAGE,
            items: vec![(Item { dot: BEFORE_START, call: 0, history: NONE }, NONE)],
            kernel: 1,
            waiting: Vec::new(),
            readers: Vec::new(),
            latest_call: Per::filled((0, NONE), bnf.nonterminals().len()),
            round: 1,
            token: None,
            first_call: 1,
            steps: 0,
        }
    }

    fn dot(&self, dot: u32) -> Dot {
        self.dots.all[dot as usize]
    }

    /// The items that the last token left.
    pub(super) fn kernel(&self) -> impl Iterator<Item = Item> {
        self.items[..self.kernel].iter().map(|&(item, _)| item)
    }

    /// Goes back to where some earlier token left these items.
    pub(super) fn resume(&mut self, kernel: &[Item]) {
        self.start_round();
        kernel.iter().for_each(|&item| self.add_moved(item));
        self.kernel = kernel.len();
    }

    fn start_round(&mut self) {
        self.items.clear();
        (self.round, self.first_call, self.token) = (self.round + 1, self.graph.calls.len(), None);
    }

    /// Adds every item that follows from those that the last token left, and could lead to `token`.
    /// `None` if all the steps so far come to more than `allowed`.
    pub(super) fn fill(&mut self, token: Option<TokenId>, allowed: usize) -> Option<()> {
        self.readers.clear();
        self.waiting.clear();
        self.token = token;
        let mut index = 0;
        while let Some(&(item, _)) = self.items.get(index) {
            match self.dot(item.dot).next {
                Next::Token(wanted) if token == Some(wanted) => self.readers.push(item),
                Next::Set(set) if self.starts(set) => self.readers.push(item),
                Next::Token(_) | Next::Set(_) => {}
                Next::Call(wanted) => {
                    if self.sets.is_nullable(wanted.index()) {
                        self.advance(item, Way::Empty, NONE);
                    }
                    self.predict(item, wanted);
                }
                Next::Enter(_) => self.advance(item, Way::Empty, NONE),
                Next::Again(repeated) => {
                    self.predict(Item { dot: item.dot - 1, ..item }, repeated);
                    if self.is_promising(item.dot + 1) {
                        self.items.push((Item { dot: item.dot + 1, ..item }, NONE));
                    }
                }
                Next::Done(_) => self.complete(item),
            }
            if self.steps > allowed {
                return None;
            }
            index += 1;
        }
        self.steps += index;
        if !self.waiting.is_empty() {
            self.find_depths();
            self.file_waiters();
        }
        Some(())
    }

    fn starts(&self, rule: RuleId) -> bool {
        self.token.is_some_and(|token| self.sets.first(rule.index()).contains(token.index()))
    }

    /// Whether an item with this dot could come to read the token.
    fn is_promising(&self, mut dot: u32) -> bool {
        let Some(token) = self.token else { return true };
        loop {
            match self.dot(dot).next {
                Next::Token(wanted) => return token == wanted,
                Next::Set(rule) | Next::Call(rule) | Next::Again(rule) if self.starts(rule) => {
                    return true;
                }
                Next::Set(rule) | Next::Call(rule) if !self.sets.is_nullable(rule.index()) => {
                    return false;
                }
                Next::Done(head) => {
                    return self.sets.follow(head.index()).contains(token.index())
                        || self.bnf[head].origin == crate::Origin::Repetition && self.starts(head);
                }
                _ => dot += 1,
            }
        }
    }

    fn predict(&mut self, waiter: Item, wanted: RuleId) {
        let Some(token) = self.token.filter(|_| self.starts(wanted)) else { return };
        if self.dots.singles[wanted].contains(token.index()) {
            return self.readers.push(waiter);
        }
        if self.latest_call[wanted].0 != self.round {
            let call = self.graph.calls.len() as u32;
            self.latest_call[wanted] = (self.round, call);
            let depth = if self.dots.has_nesting { NONE } else { 0 };
            self.graph.calls.push(Call::new(wanted, self.round, depth));
            for production in self.bnf.productions_of(wanted) {
                let [dot, last] = self.dots.ends[production];
                if dot < last && self.sets.predict(production.index()).contains(token.index()) {
                    self.items.push((Item { dot, call, history: NONE }, NONE));
                }
            }
        }
        self.waiting.push((self.latest_call[wanted].1, waiter));
    }

    fn complete(&mut self, finished: Item) {
        // A call made in this round matched nothing, and its waiters have stepped over it already.
        if finished.call as usize >= self.first_call {
            return;
        }
        // A second finish moves nothing on, but is noted as another way.
        let call = self.call_now(finished.call);
        if call.times_finished == 2 {
            return;
        }
        call.times_finished += 1;
        let (waiters, items_before) = (call.waiters.clone(), self.items.len());
        let way = Way::Production(self.dot(finished.dot).production);
        self.steps += waiters.len();
        for waiter in waiters.rev() {
            match self.graph.waiters[waiter as usize] {
                Waiter { item, chain: NONE } => self.advance(item, way, finished.history),
                Waiter { item, chain } if self.is_promising(item.dot + 1) => {
                    let innermost = self.link(Link::new(chain, way, finished.history));
                    self.advance(item, Way::Chain, innermost);
                }
                Waiter { .. } => {}
            }
        }
        self.steps += ITEM_STEPS * (self.items.len() - items_before);
    }

    /// A call, with what it holds about an earlier round cleared.
    fn call_now(&mut self, call: u32) -> &mut Call {
        let call = &mut self.graph.calls[call as usize];
        if call.round != self.round {
            (call.round, call.times_finished, call.last_moved) = (self.round, 0, NONE);
        }
        call
    }

    /// Moves `waiter` past its nonterminal.
    fn advance(&mut self, waiter: Item, way: Way, inside: u32) {
        let (dot, link) = (waiter.dot + 1, Link::new(waiter.history, way, inside));
        let mut index = self.call_now(waiter.call).last_moved;
        while let Some(&(known, earlier)) = self.items.get(index as usize) {
            if known.dot == dot {
                return self.fork(known.history, link);
            }
            index = earlier;
        }
        if self.is_promising(dot) {
            let history = self.link(link);
            self.add_moved(Item { dot, history, ..waiter });
        }
    }

    fn add_moved(&mut self, item: Item) {
        let index = self.items.len() as u32;
        let earlier = std::mem::replace(&mut self.call_now(item.call).last_moved, index);
        self.items.push((item, earlier));
    }

    fn fork(&mut self, known: u32, second: Link) {
        if let Some(&first) =
            self.graph.links.get(known as usize).filter(|it| it.way() != Way::Fork)
        {
            self.graph.links[known as usize] =
                Link::new(self.link(first), Way::Fork, self.link(second));
        }
    }

    fn link(&mut self, link: Link) -> u32 {
        if !self.keeps_history {
            return NONE;
        }
        self.graph.links.push(link);
        self.graph.links.len() as u32 - 1
    }

    fn find_depths(&mut self) {
        let mut changed = self.dots.has_nesting;
        while std::mem::take(&mut changed) {
            for &(call, waiter) in &self.waiting {
                let depth = self.depth(waiter);
                if depth < self.graph.calls[call as usize].depth {
                    self.graph.calls[call as usize].depth = depth;
                    changed = true;
                }
            }
        }
    }

    /// The levels of nesting that are open at an item's next symbol.
    fn depth(&self, item: Item) -> u32 {
        self.graph.calls[item.call as usize].depth.saturating_add(self.dot(item.dot).nested.into())
    }

    /// Gives each new call its waiters. One that would only finish its own call gives its place to
    /// the waiters of that call. Those are filed first, unless the two wait for each other.
    fn file_waiters(&mut self) {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.sort_by_key(|&(call, _)| call);
        let is_last =
            |item: Item| matches!(self.dots.all[item.dot as usize + 1].next, Next::Done(_));
        for group in waiting.chunk_by(|one, next| one.0 == next.0) {
            let start = self.graph.waiters.len();
            for &(_, item) in group {
                let above = &self.graph.calls[item.call as usize];
                let is_long = above.height >= LONG_TAIL && above.waiters.len() <= CROWD * CROWD;
                if !(is_last(item) && (above.is_tail || is_long)) {
                    self.graph.waiters.push(Waiter { item, chain: NONE });
                    continue;
                }
                let way = Way::Production(self.dot(item.dot).production);
                for index in above.waiters.clone() {
                    let outer = self.graph.waiters[index as usize];
                    let chain = self.link(Link::new(outer.chain, way, item.history));
                    self.graph.waiters.push(Waiter { chain, ..outer });
                }
            }
            let count = self.graph.waiters.len() - start;
            if count > CROWD || count > 2 && group.iter().all(|it| is_last(it.1)) {
                let mut waiters = self.graph.waiters.split_off(start);
                self.classes.thin(&mut self.graph, &mut waiters, |it| it.item, self.first_call);
                self.graph.waiters.append(&mut waiters);
            }
            let own = &self.graph.waiters[start..];
            let tails = own.iter().filter(|waiter| is_last(waiter.item));
            let height = tails.map(|it| self.graph.calls[it.item.call as usize].height).max();
            let call = &mut self.graph.calls[group[0].0 as usize];
            call.height = height.map_or(0, |height| height.saturating_add(1));
            call.is_tail = own.len() <= CROWD && own.iter().all(|waiter| is_last(waiter.item));
            call.waiters = start as u32..self.graph.waiters.len() as u32;
        }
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

    /// The tokens that this round could have read. The round is then over.
    pub(super) fn expected(&mut self) -> TerminalSet {
        self.resume(&Vec::from_iter(self.kernel()));
        self.fill(None, usize::MAX);
        let mut expected = TerminalSet::empty(self.bnf);
        for &(item, _) in &self.items {
            match self.dot(item.dot).next {
                Next::Token(token) => expected.insert(token.index()),
                Next::Set(rule) | Next::Call(rule) | Next::Again(rule) => {
                    expected.add(self.sets.first(rule.index()));
                }
                Next::Enter(_) | Next::Done(_) => {}
            }
        }
        expected
    }

    pub(super) fn read_token(&mut self) {
        let (mut readers, token) = (std::mem::take(&mut self.readers), self.token);
        if readers.len() > CROWD {
            self.classes.thin(&mut self.graph, &mut readers, |&item| item, self.first_call);
        }
        self.start_round();
        for item in readers.drain(..) {
            match (self.dot(item.dot).next, token) {
                (Next::Call(_) | Next::Enter(_), Some(token)) => {
                    self.advance(item, Way::Single(token), NONE)
                }
                _ => self.items.push((Item { dot: item.dot + 1, ..item }, NONE)),
            }
        }
        (self.kernel, self.readers) = (self.items.len(), readers);
    }

    pub(super) fn has_garbage(&self) -> bool {
        self.graph.size() + self.classes.size >= self.next_collection
    }

    /// Keeps what the last token's items lead to, and what `others` do.
    pub(super) fn collect<'i>(&mut self, others: impl Iterator<Item = &'i mut Item>) {
        let mut kernel = Vec::from_iter(self.kernel());
        let mut roots = Vec::from_iter(&mut kernel);
        others.for_each(|item| roots.push(item));
        self.next_collection = collect(&mut self.graph, roots);
        self.classes = Classes::default();
        self.resume(&kernel);
    }
}
