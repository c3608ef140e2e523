//! Earley's parser without a tree, which can go on from any place that it has been.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

use super::{BASE_STEPS, EarleyParser, chart::Chart, dots::Next, finish, graph::Item};
use crate::{
    MAX_DEPTH, Symbol, TerminalSet,
    model::ids::{Id, ProductionId, TokenId},
};

/// What the tokens so far have left. It is cheap to keep, as it shares all but its own items.
#[derive(Clone, Debug)]
pub(crate) struct State(Vec<Item>);

/// Why a token cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Unexpected,
    TooDeep,
    TooAmbiguous,
}

pub(crate) struct Recogniser<'r> {
    parser: EarleyParser<'r>,
    chart: Chart<'r>,
}

impl<'r> Recogniser<'r> {
    /// With the state before the first token.
    pub(crate) fn new(parser: EarleyParser<'r>) -> (Self, State) {
        let chart = Chart::new(parser.bnf, parser.sets, parser.dots, false);
        let start = State(chart.kernel().collect());
        (Self { parser, chart }, start)
    }

    /// All the work so far. It is the same on any machine.
    pub(crate) fn steps(&self) -> usize {
        self.chart.steps
    }

    /// The state after one more token. `<end>` is read only where the input can end.
    pub(crate) fn read(&mut self, state: &State, token: TokenId) -> Result<State, Stop> {
        let chart = &mut self.chart;
        chart.resume(&state.0);
        chart
            .fill(Some(token), chart.steps.saturating_add(BASE_STEPS))
            .ok_or(Stop::TooAmbiguous)?;
        if token == TokenId::END {
            return finish(chart).map(|_| State(Vec::new())).ok_or(Stop::Unexpected);
        }
        if chart.least_depth().ok_or(Stop::Unexpected)? > MAX_DEPTH {
            return Err(Stop::TooDeep);
        }
        chart.read_token();
        Ok(State(chart.kernel().collect()))
    }

    pub(crate) fn expected(&mut self, state: &State) -> TerminalSet {
        self.chart.resume(&state.0);
        self.chart.expected()
    }

    /// Two states with the same outlook take just the same tokens from here on. It holds until the
    /// next [`tidy`](Self::tidy).
    pub(crate) fn outlook(&mut self, state: &State) -> Vec<(u32, u32)> {
        let Chart { graph, classes, .. } = &mut self.chart;
        let mut outlook =
            Vec::from_iter(state.0.iter().map(|it| (it.dot, classes.of(graph, it.call))));
        outlook.sort_unstable();
        outlook.dedup();
        outlook
    }

    /// Frees memory if that is due. Only these states may be used afterwards.
    pub(crate) fn tidy<'s>(&mut self, states: impl Iterator<Item = &'s mut State>) {
        if self.chart.has_garbage() {
            self.chart.collect(states.flat_map(|state| &mut state.0));
        }
    }

    /// The first tokens, at most `most`, of a shortest text that would finish the input.
    pub(crate) fn ending(&mut self, state: &State, most: usize) -> Vec<TokenId> {
        // Dijkstra's algorithm, from the items up through the calls to the start rule.
        let mut queue = BinaryHeap::new();
        let (mut visits, mut done) = (Vec::<(Item, Option<usize>)>::new(), HashSet::new());
        let mut offer = |queue: &mut BinaryHeap<_>, item: Item, from, so_far: usize| {
            let length = self.parser.shortest.length(&self.rest(item.dot));
            queue.extend(
                length.map(|it| Reverse((so_far.saturating_add(it), visits.len(), item.call))),
            );
            visits.push((item, from));
        };
        state.0.iter().for_each(|&item| offer(&mut queue, item, None, 0));
        let mut last = None;
        while let Some(Reverse((length, visit, call))) = queue.pop() {
            if !done.insert(call) {
                continue;
            }
            last = Some(visit);
            let waiters = self.chart.graph.waiters_of(call);
            if waiters.is_empty() || length > most {
                break;
            }
            for waiter in waiters {
                offer(
                    &mut queue,
                    Item { dot: waiter.item.dot + 1, ..waiter.item },
                    Some(visit),
                    length,
                );
            }
        }
        self.chart.steps += visits.len();
        let path = std::iter::successors(last, |&visit| visits[visit].1);
        let stack = path.flat_map(|visit| self.rest(visits[visit].0.dot).into_iter().rev());
        self.shortest_tokens(stack.collect(), most)
    }

    /// What a production must still read after a dot.
    fn rest(&self, dot: u32) -> Vec<Symbol> {
        let dots = self.parser.dots.all[dot as usize..].iter().map(|dot| dot.next);
        let dots = dots.take_while(|next| !matches!(next, Next::Done(_)));
        let symbol = |next| match next {
            Next::Token(token) => Some(Symbol::of_token(token)).filter(|_| token != TokenId::END),
            Next::Set(rule) | Next::Call(rule) => Some(Symbol::of_rule(rule)),
            _ => None,
        };
        dots.filter_map(symbol).collect()
    }

    /// The start of the shortest text of some symbols, of which the last comes first.
    fn shortest_tokens(&self, mut stack: Vec<Symbol>, most: usize) -> Vec<TokenId> {
        let EarleyParser { bnf, sets, shortest, .. } = self.parser;
        let mut tokens = Vec::new();
        while let Some(symbol) = stack.pop().filter(|_| tokens.len() < most) {
            tokens.extend(symbol.token().filter(|&token| token != TokenId::END));
            if let Some(rule) = symbol.nonterminal().filter(|&rule| !sets.is_nullable(rule)) {
                stack
                    .extend(bnf[ProductionId::new(shortest.production(rule))].symbols.iter().rev());
            }
        }
        tokens
    }
}
