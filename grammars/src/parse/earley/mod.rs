//! Earley's parser, for grammars that are not LL(1).
//!
//! It follows every way to read the input at once. Empty matches are stepped over as Aycock and
//! Horspool do, and Leo's shortcut keeps right recursion linear.

mod derivation;

use crate::{
    Bnf, END, ErrorKind, Lexer, MAX_DEPTH, Sets, Symbol, SyntaxError, TerminalSet, Token, Tree,
    analysis::shortest::Shortest,
};

/// The steps of completion that any input may take, and the further steps for each token.
/// An ambiguous grammar can need cubic time; past this we give up rather than seem to hang.
const BASE_STEPS: usize = 1 << 27;
const STEPS_PER_TOKEN: usize = 1 << 11;

/// What a new item counts for, in steps, so that memory is bounded as well as time.
const ITEM_STEPS: usize = 16;

/// The absence of an index.
const NONE: u32 = u32::MAX;

/// A production, read up to a position. Only the first way to reach it is kept.
#[derive(Clone, Copy)]
struct Item {
    /// `NONE` in the root item, which reads the start rule and then `<end>`.
    production: u32,
    position: u32,
    /// The call that this item is a way to answer.
    call: u32,
    /// This item's place in `Chart::seen`.
    slot: u32,
    /// The same production, one position earlier.
    previous: u32,
    /// The finished item that moved the position on; `NONE` for a token or an empty match.
    child: u32,
    /// The next item that waits for the same call as this one.
    next_waiter: u32,
}

/// A nonterminal that is wanted at one place in the input.
#[derive(Clone, Copy)]
struct Call {
    /// The head of the list of items that wait for it.
    waiter: u32,
    /// Where finishing this call can only finish a chain of others: the waiter at the chain's top.
    shortcut: u32,
    /// The last round in which it was finished.
    finished: u32,
    /// The fewest levels of nesting that are open around it.
    depth: u32,
}

/// All that a parse by Earley's algorithm needs. The sets leave out unproductive productions.
#[derive(Clone, Copy)]
pub(crate) struct EarleyParser<'r> {
    pub(crate) bnf: &'r Bnf,
    pub(crate) sets: &'r Sets,
    pub(crate) shortest: &'r Shortest,
    pub(crate) lexer: &'r Lexer,
}

struct Chart<'r> {
    parser: EarleyParser<'r>,
    items: Vec<Item>,
    calls: Vec<Call>,
    /// For each position of each predicted production, the last round that held it.
    seen: Vec<u32>,
    /// Each nonterminal's latest call.
    latest_call: Vec<u32>,
    /// There is one round for each token, counted from 1.
    round: u32,
    first_item: usize,
    first_call: usize,
    /// The items of this round that can read its token.
    readers: Vec<u32>,
    steps: usize,
}

impl EarleyParser<'_> {
    pub(crate) fn parse(self, source: &str) -> Result<Tree, SyntaxError> {
        let mut scanner = self.lexer.scanner(source);
        let mut chart = Chart::new(self);
        let mut spans = Vec::new();
        let mut token = scanner.token();
        loop {
            chart.fill(token)?;
            let Some(depth) = chart.readers.iter().map(|&item| chart.depth(item)).min() else {
                return Err(chart.unexpected(token));
            };
            if token.terminal() == Some(END) {
                return Ok(chart.into_tree(source, &spans));
            }
            spans.push(token.span);
            token = scanner.token();
            if depth as usize > MAX_DEPTH {
                return Err(SyntaxError::new(ErrorKind::TooDeep, token.span.start()));
            }
            chart.read_token();
        }
    }
}

impl<'r> Chart<'r> {
    fn new(parser: EarleyParser<'r>) -> Self {
        let mut chart = Self {
            parser,
            items: Vec::new(),
            calls: Vec::new(),
            seen: Vec::new(),
            latest_call: vec![NONE; parser.bnf.nonterminals().len()],
            round: 1,
            first_item: 0,
            first_call: 0,
            readers: Vec::new(),
            steps: 0,
        };
        chart.begin(NONE, NONE);
        chart
    }

    fn symbols(&self, production: u32) -> &'r [Symbol] {
        match self.parser.bnf.productions().get(production as usize) {
            Some(production) => &production.symbols,
            None => &[Symbol::Nonterminal(0), Symbol::Terminal(END)],
        }
    }

    fn rest(&self, item: Item) -> &'r [Symbol] {
        &self.symbols(item.production)[item.position as usize..]
    }

    /// Adds every item that follows from those that the last token left.
    fn fill(&mut self, token: Token) -> Result<(), SyntaxError> {
        let allowed =
            BASE_STEPS.saturating_add(STEPS_PER_TOKEN.saturating_mul(self.round as usize));
        let mut index = self.first_item as u32;
        while let Some(&item) = self.items.get(index as usize) {
            match self.rest(item).first() {
                Some(&Symbol::Nonterminal(wanted)) => self.predict(index, wanted, token),
                Some(next) if next.terminal() == token.terminal() => self.readers.push(index),
                Some(_) => {}
                None => self.complete(index),
            }
            if self.steps > allowed {
                return Err(SyntaxError::new(ErrorKind::TooAmbiguous, token.span.start()));
            }
            index += 1;
        }
        self.find_shortcuts();
        self.find_depths();
        Ok(())
    }

    fn predict(&mut self, waiter: u32, wanted: usize, token: Token) {
        let EarleyParser { bnf, sets, .. } = self.parser;
        if sets.is_nullable(wanted) {
            self.advance(waiter, NONE);
        }
        let Some(next) = token.terminal().filter(|&next| sets.first(wanted).contains(next)) else {
            return;
        };
        if !(self.first_call..self.calls.len()).contains(&(self.latest_call[wanted] as usize)) {
            self.latest_call[wanted] = self.calls.len() as u32;
            self.calls.push(Call { waiter: NONE, shortcut: NONE, finished: 0, depth: NONE });
            for production in bnf.nonterminals()[wanted].productions.clone() {
                if sets.predict(production).contains(next) {
                    self.begin(production as u32, self.latest_call[wanted]);
                }
            }
        }
        let call = &mut self.calls[self.latest_call[wanted] as usize];
        self.items[waiter as usize].next_waiter = std::mem::replace(&mut call.waiter, waiter);
    }

    fn begin(&mut self, production: u32, call: u32) {
        let slot = self.seen.len();
        self.seen.resize(slot + self.symbols(production).len() + 1, 0);
        self.items.push(Item {
            production,
            position: 0,
            call,
            slot: slot as u32,
            previous: NONE,
            child: NONE,
            next_waiter: NONE,
        });
    }

    fn complete(&mut self, finished: u32) {
        let index = self.items[finished as usize].call as usize;
        let call = &mut self.calls[index];
        // A call made in this round matched nothing, and `predict` has stepped over it already.
        if index >= self.first_call || call.finished == self.round {
            return;
        }
        call.finished = self.round;
        let (call, items_before) = (*call, self.items.len());
        if call.shortcut != NONE {
            return self.advance(call.shortcut, finished);
        }
        let mut waiter = call.waiter;
        while waiter != NONE {
            self.advance(waiter, finished);
            self.steps += 1;
            waiter = self.items[waiter as usize].next_waiter;
        }
        self.steps += ITEM_STEPS * (self.items.len() - items_before);
    }

    /// Adds the item one position on from `previous`, unless this round has it.
    fn advance(&mut self, previous: u32, child: u32) {
        let seen = &mut self.seen[self.items[previous as usize].slot as usize + 1];
        if std::mem::replace(seen, self.round) != self.round {
            self.push_successor(previous, child);
        }
    }

    fn push_successor(&mut self, previous: u32, child: u32) {
        let item = self.items[previous as usize];
        self.items.push(Item {
            position: item.position + 1,
            slot: item.slot + 1,
            previous,
            child,
            next_waiter: NONE,
            ..item
        });
    }

    fn read_token(&mut self) {
        self.round += 1;
        (self.first_item, self.first_call) = (self.items.len(), self.calls.len());
        for index in 0..self.readers.len() {
            self.advance(self.readers[index], NONE);
        }
        self.readers.clear();
    }

    /// A call's only waiter belongs to an earlier call, so one pass in order finds every chain.
    fn find_shortcuts(&mut self) {
        for index in self.first_call..self.calls.len() {
            let waiter = self.calls[index].waiter;
            let item = self.items[waiter as usize];
            if item.next_waiter == NONE && self.rest(item).len() == 1 {
                let above = self.calls[item.call as usize].shortcut;
                self.calls[index].shortcut = if above == NONE { waiter } else { above };
            }
        }
    }

    fn find_depths(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for index in self.first_call..self.calls.len() {
                let mut waiter = self.calls[index].waiter;
                while waiter != NONE {
                    let depth = self.depth(waiter);
                    if depth < self.calls[index].depth {
                        self.calls[index].depth = depth;
                        changed = true;
                    }
                    waiter = self.items[waiter as usize].next_waiter;
                }
            }
        }
    }

    /// The levels of nesting that are open at an item's next symbol.
    fn depth(&self, item: u32) -> u32 {
        let item = self.items[item as usize];
        let production = self.parser.bnf.productions().get(item.production as usize);
        production.map_or(0, |production| {
            let inside = production.nested.contains(&(item.position as usize));
            self.calls[item.call as usize].depth.saturating_add(inside.into())
        })
    }

    fn unexpected(&self, token: Token) -> SyntaxError {
        let EarleyParser { bnf, sets, .. } = self.parser;
        let mut expected = TerminalSet::empty(bnf);
        for &item in &self.items[self.first_item..] {
            sets.add_first_of(self.rest(item).first().copied(), &mut expected);
        }
        let names = expected.names(bnf).into_iter().map(str::to_owned);
        SyntaxError::new(ErrorKind::Unexpected, token.span.start()).expecting(names)
    }
}
