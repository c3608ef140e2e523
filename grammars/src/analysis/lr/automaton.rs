//! The item sets of a grammar, and the steps between them.

use std::collections::{BTreeSet, HashMap};

use fixedbitset::FixedBitSet;

use crate::{
    Bnf, END, Sets, Symbol,
    analysis::{budget::Budget, shortest::Shortest},
    model::ids::{Id, Per, ProductionId, RuleId},
};

/// What a new state counts for, against a look at one item.
const STATE_STEPS: usize = 200;

/// A production, and how much of it has been read. `None` is `S' → S`, which is added for the start.
pub(super) type Item = (Option<ProductionId>, usize);

/// An item, and the tokens that can come after its production.
pub(super) type Looking = (Item, FixedBitSet);

#[derive(Debug)]
pub(super) struct State {
    /// The items that lead to it, in order.
    pub(super) kernel: Vec<Looking>,
    /// The symbol that leads to it.
    pub(super) symbol: Option<Symbol>,
    pub(super) next: Vec<u32>,
    /// The items that have been read to their ends.
    pub(super) finished: Vec<Looking>,
}

/// A grammar without the productions that derive no sentence.
#[derive(Debug)]
pub(super) struct Items {
    pub(super) bnf: Bnf,
    pub(super) sets: Sets,
    pub(super) shortest: Shortest,
    productive: Per<RuleId, Vec<ProductionId>>,
    first: Per<RuleId, FixedBitSet>,
}

impl Items {
    pub(super) fn new(bnf: Bnf) -> Self {
        let (sets, shortest) = (Sets::of_productive(&bnf), Shortest::new(&bnf));
        let is_productive = |it: &ProductionId| shortest.length(&bnf[*it].symbols).is_some();
        let productive = |rule| bnf.productions_of(rule).filter(is_productive).collect();
        let productive = bnf.rule_ids().map(productive).collect();
        let mut items = Self { bnf, sets, shortest, productive, first: Per::default() };
        let first = |rule: RuleId| items.tokens(items.sets.first(rule.index()).iter());
        items.first = items.bnf.rule_ids().map(first).collect();
        items
    }

    pub(super) fn tokens(&self, tokens: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.bnf.terminals().len());
        set.extend(tokens);
        set
    }

    /// What comes after the dot.
    fn rest(&self, (production, dot): Item) -> &[Symbol] {
        &production.map_or(&[Symbol::Nonterminal(0)][..], |it| &self.bnf[it].symbols)[dot..]
    }

    /// All the items of a state: its kernel, and then the productions of each rule that can come next.
    pub(super) fn of_kernel(&self, kernel: &[Looking]) -> Vec<Looking> {
        let (mut items, mut places) = (kernel.to_vec(), HashMap::new());
        let mut stale = BTreeSet::from_iter(0..items.len());
        while let Some(index) = stale.pop_first() {
            let rest = self.rest(items[index].0);
            let Some(rule) = rest.first().and_then(|symbol| symbol.rule()) else { continue };
            let follow = self.first_of(&rest[1..], &items[index].1);
            let own = places.entry(rule).or_insert_with(|| {
                let start = items.len();
                items.extend(
                    self.productive[rule].iter().map(|&it| ((Some(it), 0), self.tokens([]))),
                );
                start..items.len()
            });
            if items[own.clone()].first().is_some_and(|(_, known)| !follow.is_subset(known)) {
                items[own.clone()].iter_mut().for_each(|(_, known)| known.union_with(&follow));
                stale.extend(own.clone().filter(|&at| {
                    self.rest(items[at].0).first().is_some_and(|it| it.rule().is_some())
                }));
            }
        }
        items
    }

    /// The tokens that can start `symbols`, when one of `ahead` comes after them.
    fn first_of(&self, symbols: &[Symbol], ahead: &FixedBitSet) -> FixedBitSet {
        let mut first = if self.sets.can_vanish(symbols) { ahead.clone() } else { self.tokens([]) };
        for symbol in self.sets.leading(symbols) {
            match *symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Nonterminal(rule) => first.union_with(&self.first[RuleId::new(rule)]),
            }
        }
        first
    }

    /// The states of LR(1), or with `merges` those of LALR(1), in which all that have the same
    /// items are one. They are numbered as textbooks do it. `None` if the steps run out.
    pub(super) fn automaton(&self, merges: bool, mut budget: Budget) -> Option<Vec<State>> {
        let state =
            |kernel, symbol| State { kernel, symbol, next: Vec::new(), finished: Vec::new() };
        let mut states = vec![state(vec![((None, 0), self.tokens([END]))], None)];
        let (mut numbers, mut stale, mut at) = (HashMap::new(), BTreeSet::from([0]), 0);
        let item_steps = 1 + self.bnf.terminals().len() / 1024;
        // Going round the states gathers many new tokens for each before it is worked out again.
        while let Some(&current) = stale.range(at..).next().or(stale.first()) {
            stale.remove(&current);
            at = current + 1;
            let items = self.of_kernel(&states[current].kernel);
            budget.spend(items.len() * item_steps)?;
            let (finished, kernels) = self.advance(items);
            states[current].finished = finished;
            for (way, (symbol, kernel)) in kernels.into_iter().enumerate() {
                if way == states[current].next.len() {
                    let told_by =
                        |(item, ahead): &Looking| (*item, (!merges).then(|| ahead.clone()));
                    let key = Vec::from_iter(kernel.iter().map(told_by));
                    let target = *numbers.entry(key).or_insert(states.len());
                    states[current].next.push(target as u32);
                    if target == states.len() {
                        budget.spend(STATE_STEPS)?;
                        states.push(state(kernel, Some(symbol)));
                        stale.insert(target);
                        continue;
                    }
                }
                let target = states[current].next[way] as usize;
                for ((_, known), (_, ahead)) in states[target].kernel.iter_mut().zip(&kernel) {
                    stale.extend((!ahead.is_subset(known)).then_some(target));
                    known.union_with(ahead);
                }
            }
        }
        Some(states)
    }

    /// The finished items, and for each symbol that can come next, the kernel that it leads to.
    fn advance(&self, items: Vec<Looking>) -> (Vec<Looking>, Vec<(Symbol, Vec<Looking>)>) {
        let (mut finished, mut kernels, mut places) = (Vec::new(), Vec::new(), HashMap::new());
        for (item, ahead) in items {
            let Some(&symbol) = self.rest(item).first() else {
                finished.push((item, ahead));
                continue;
            };
            let place = *places.entry(symbol).or_insert_with(|| {
                kernels.push((symbol, Vec::<Looking>::new()));
                kernels.len() - 1
            });
            kernels[place].1.push(((item.0, item.1 + 1), ahead));
        }
        kernels.iter_mut().for_each(|(_, kernel)| kernel.sort_by_key(|it| it.0));
        finished.sort_by_key(|it| it.0);
        (finished, kernels)
    }
}
