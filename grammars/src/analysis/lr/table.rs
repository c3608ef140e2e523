//! What a parser does in each state, and where it has two things to do.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
};

use fixedbitset::FixedBitSet;

use super::{
    Lr, LrClass,
    automaton::{Looking, State},
};
use crate::{
    END, Example, Grouping, Symbol,
    model::ids::{Id, LevelId, ProductionId},
};

/// The most symbols that are expanded for an example. A longer one would explain nothing.
const MOST_EXAMPLE_STEPS: usize = 2_000;

/// What stands in a cell of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LrAction {
    /// Read the token, and go to this state.
    Shift(usize),
    /// The input is a sentence.
    Accept,
    /// Replace the right-hand side of this production by its rule.
    Reduce(usize),
}

/// A production, and how much of it has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrItem {
    /// `None` is `S' → S`, which is added for the start rule `S`.
    pub production: Option<usize>,
    /// How many of its symbols have been read.
    pub dot: usize,
    /// The terminals that can come after it. LR(0) and SLR(1) have none.
    pub lookahead: Vec<usize>,
}

/// Cells of one state that hold the same two or more actions, but for where a shift leads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrConflict {
    /// The row of the table.
    pub state: usize,
    /// Its columns.
    pub terminals: Vec<usize>,
    /// What the first of these cells holds.
    pub actions: Vec<LrAction>,
}

impl LrConflict {
    /// Whether it is a shift/reduce conflict. The others are reduce/reduce.
    pub fn has_shift(&self) -> bool {
        matches!(self.actions[0], LrAction::Shift(_))
    }
}

/// The states and the actions of one [`LrClass`]. State 0 is the start.
#[derive(Debug)]
pub struct LrTable<'l> {
    lr: &'l Lr,
    class: LrClass,
    states: &'l [State],
    /// The state before each on the shortest input that comes to it. Precedence may leave none.
    before: Vec<Option<usize>>,
}

/// The tokens on which a state shifts, and those on which it reduces each finished item.
struct Choices {
    shifts: FixedBitSet,
    reductions: Vec<Looking>,
    settled: usize,
}

impl<'l> LrTable<'l> {
    pub(super) fn new(lr: &'l Lr, class: LrClass, states: &'l [State]) -> Self {
        let mut table = Self { lr, class, states, before: vec![None; states.len()] };
        let mut fewest = vec![usize::MAX; states.len()];
        let mut queue = BinaryHeap::from([Reverse((0_usize, 0, 0))]);
        while let Some(Reverse((tokens, state, before))) = queue.pop() {
            if table.before[state].is_some() {
                continue;
            }
            table.before[state] = Some(before);
            let shifts = table.choices(state).shifts;
            for (symbol, next) in table.steps(state) {
                let length = lr.items.shortest.length(&[symbol]).unwrap_or(0);
                let tokens = tokens.saturating_add(length).min(usize::MAX - 1);
                if tokens < fewest[next] && symbol.terminal().is_none_or(|it| shifts[it]) {
                    fewest[next] = tokens;
                    queue.push(Reverse((tokens, next, state)));
                }
            }
        }
        table
    }

    /// Which kind of table this is.
    pub fn class(&self) -> LrClass {
        self.class
    }

    /// How many states there are.
    pub fn states(&self) -> usize {
        self.states.len()
    }

    /// The items of a state: those that lead to it, and then those that they bring in.
    pub fn items(&self, state: usize) -> Vec<LrItem> {
        let item = |((production, dot), ahead): Looking| LrItem {
            production: production.map(Id::index),
            dot,
            lookahead: ahead.ones().filter(|_| self.class >= LrClass::Lalr1).collect(),
        };
        self.lr.items.of_kernel(&self.states[state].kernel).into_iter().map(item).collect()
    }

    /// Each symbol that can come next in a state, and the state that it leads to.
    pub fn steps(&self, state: usize) -> impl Iterator<Item = (Symbol, usize)> + use<'l> {
        let states = self.states;
        states[state].next.iter().filter_map(|&it| Some((states[it as usize].symbol?, it as usize)))
    }

    /// Each terminal whose cell is not empty, with its actions. A shift comes first.
    pub fn row(&self, state: usize) -> BTreeMap<usize, Vec<LrAction>> {
        let Choices { shifts, reductions, .. } = self.choices(state);
        let steps = self.steps(state).filter_map(|(symbol, next)| Some((symbol.terminal()?, next)));
        let shifts =
            steps.filter(|it| shifts[it.0]).map(|(it, next)| (it, vec![LrAction::Shift(next)]));
        let mut row = BTreeMap::from_iter(shifts);
        for ((production, _), tokens) in reductions {
            let action = production.map_or(LrAction::Accept, |it| LrAction::Reduce(it.index()));
            tokens.ones().for_each(|terminal| row.entry(terminal).or_default().push(action));
        }
        row
    }

    /// The conflicts, in the order of their states.
    pub fn conflicts(&self) -> impl Iterator<Item = LrConflict> {
        let has_any = |&state: &usize| {
            let Choices { shifts: mut taken, reductions, .. } = self.choices(state);
            reductions.iter().any(|(_, tokens)| {
                let clashes = !taken.is_disjoint(tokens);
                taken.union_with(tokens);
                clashes
            })
        };
        self.reached().filter(has_any).flat_map(|state| {
            let mut conflicts = BTreeMap::new();
            for (terminal, actions) in self.row(state).into_iter().filter(|it| it.1.len() > 1) {
                let kind = |it: &LrAction| Some(*it).filter(|it| !matches!(it, LrAction::Shift(_)));
                let alike = conflicts.entry(Vec::from_iter(actions.iter().map(kind)));
                alike
                    .or_insert(LrConflict { state, terminals: Vec::new(), actions })
                    .terminals
                    .push(terminal);
            }
            conflicts.into_values()
        })
    }

    /// How many choices between a shift and a reduction precedence has settled.
    pub fn settled(&self) -> usize {
        self.reached().map(|state| self.choices(state).settled).sum()
    }

    /// A shortest input that brings a parser to a conflict, unless it is very long.
    pub fn example(&self, conflict: &LrConflict) -> Option<Example> {
        let back = |&state: &usize| self.before[state].filter(|_| state != 0);
        let way = std::iter::successors(Some(conflict.state), back);
        let mut stack: Vec<Symbol> = way.filter_map(|state| self.states[state].symbol).collect();
        let (bnf, mut read) = (self.lr.bnf(), Vec::new());
        for _ in 0..MOST_EXAMPLE_STEPS {
            match stack.pop() {
                None => return Some(Example { read, next: conflict.terminals[0] }),
                Some(Symbol::Terminal(terminal)) => read.push(terminal),
                Some(Symbol::Nonterminal(rule)) => {
                    let production = self.lr.items.shortest.production(rule);
                    stack.extend(bnf.productions()[production].symbols.iter().rev());
                }
            }
        }
        None
    }

    fn reached(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|&state| self.before[state].is_some())
    }

    fn choices(&self, state: usize) -> Choices {
        let (items, bnf) = (&self.lr.items, self.lr.bnf());
        let on = |(item, ahead): &Looking| match (self.class, item.0) {
            (LrClass::Lr0, _) => (*item, items.tokens(END..bnf.terminals().len())),
            (LrClass::Slr1, Some(it)) => {
                (*item, items.tokens(items.sets.follow(bnf[it].head).iter()))
            }
            _ => (*item, ahead.clone()),
        };
        let mut choices = Choices {
            shifts: items.tokens(self.steps(state).filter_map(|(symbol, _)| symbol.terminal())),
            reductions: self.states[state].finished.iter().map(on).collect(),
            settled: 0,
        };
        // Precedence goes by the next token, which LR(0) cannot see.
        if self.class != LrClass::Lr0 {
            self.settle(&mut choices);
        }
        choices
    }

    fn settle(&self, Choices { shifts, reductions, settled }: &mut Choices) {
        let terminals = self.lr.bnf().terminals();
        for ((production, _), tokens) in reductions {
            let Some(own) = production.and_then(|it| self.level(it)) else { continue };
            for token in Vec::from_iter(tokens.intersection(shifts)) {
                let grouping =
                    terminals[token].level.and_then(|it| self.lr.precedence.grouping(own, it));
                let Some(grouping) = grouping else { continue };
                tokens.set(token, grouping == Grouping::Left);
                shifts.set(token, grouping == Grouping::Right);
                *settled += 1;
            }
        }
    }

    /// As in Bison: the level that a production names, or else that of its last token.
    fn level(&self, production: ProductionId) -> Option<LevelId> {
        let bnf = self.lr.bnf();
        let last = bnf[production].symbols.iter().rev().find_map(|symbol| symbol.token());
        bnf[production].level.or_else(|| bnf[last?].level)
    }
}
