//! Nullable, FIRST and FOLLOW, and from them the tokens that predict each production.

use fixedbitset::FixedBitSet;
use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use crate::{Bnf, END, Production, Symbol};

/// A set of terminals, by index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminalSet(FixedBitSet);

impl TerminalSet {
    pub(crate) fn empty(bnf: &Bnf) -> Self {
        Self(FixedBitSet::with_capacity(bnf.terminals().len()))
    }

    pub(crate) fn insert(&mut self, terminal: usize) {
        self.0.insert(terminal);
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    /// Keeps only what `other` has too.
    pub(crate) fn keep(&mut self, other: &Self) {
        self.0.intersect_with(&other.0);
    }

    pub(crate) fn remove(&mut self, other: &Self) {
        self.0.difference_with(&other.0);
    }

    /// The terminals that are in two or more of the sets.
    pub(crate) fn shared<'s>(bnf: &Bnf, sets: impl IntoIterator<Item = &'s Self>) -> Self {
        let (mut once, mut twice) = (Self::empty(bnf), Self::empty(bnf));
        for set in sets {
            let mut again = set.clone();
            again.keep(&once);
            twice.add(&again);
            once.add(set);
        }
        twice
    }

    pub(crate) fn first(&self) -> Option<usize> {
        self.0.minimum()
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    /// Whether `terminal` is in the set.
    pub fn contains(&self, terminal: usize) -> bool {
        self.0.contains(terminal)
    }

    /// The terminals, in the order of their indexes.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.ones()
    }

    /// The terminals' names, sorted by their bytes.
    pub fn names<'b>(&self, bnf: &'b Bnf) -> Vec<&'b str> {
        let mut names: Vec<&str> =
            self.iter().map(|index| bnf.name(Symbol::Terminal(index))).collect();
        names.sort_unstable();
        names
    }
}

/// The sets that an LL(1) table is filled in from.
#[derive(Clone, Debug)]
pub struct Sets {
    nullable: Vec<bool>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
    predict: Vec<TerminalSet>,
    conflicting_cells: usize,
}

impl Sets {
    /// Works out the sets of every nonterminal.
    pub fn new(bnf: &Bnf) -> Self {
        Self::counting(bnf, |_| true)
    }

    /// The sets as if the productions that derive no sentence were not there. A parser needs
    /// these, or it would expect tokens that lead nowhere.
    pub(crate) fn of_productive(bnf: &Bnf) -> Self {
        let productive = deriving(bnf, true);
        Self::counting(bnf, |production| {
            let mut parts = production.symbols.iter().filter_map(|part| part.nonterminal());
            parts.all(|part| productive[part])
        })
    }

    fn counting(bnf: &Bnf, counts: impl Fn(&Production) -> bool) -> Self {
        let counted: Vec<&Production> = bnf.productions().iter().filter(|p| counts(p)).collect();
        let nullable = deriving(bnf, false);
        let first = first_sets(bnf, &counted, &nullable);
        let follow = follow_sets(bnf, &counted, &nullable, &first);
        let mut sets = Self { nullable, first, follow, predict: Vec::new(), conflicting_cells: 0 };
        for nonterminal in bnf.nonterminals() {
            for production in &bnf.productions()[nonterminal.productions.clone()] {
                let mut predict = TerminalSet::empty(bnf);
                if counts(production)
                    && sets.add_first_of(production.symbols.iter().copied(), &mut predict)
                {
                    predict.add(&sets.follow[production.head]);
                }
                sets.predict.push(predict);
            }
            let row = &sets.predict[nonterminal.productions.clone()];
            sets.conflicting_cells += TerminalSet::shared(bnf, row).0.count_ones(..);
        }
        sets
    }

    /// Whether the nonterminal can match nothing.
    pub fn is_nullable(&self, nonterminal: usize) -> bool {
        self.nullable[nonterminal]
    }

    /// The tokens that can start the nonterminal.
    pub fn first(&self, nonterminal: usize) -> &TerminalSet {
        &self.first[nonterminal]
    }

    /// The tokens that can come straight after the nonterminal.
    pub fn follow(&self, nonterminal: usize) -> &TerminalSet {
        &self.follow[nonterminal]
    }

    /// The columns of the LL(1) table in which the production stands.
    pub fn predict(&self, production: usize) -> &TerminalSet {
        &self.predict[production]
    }

    /// Whether no cell of the table holds two productions.
    pub fn is_ll1(&self) -> bool {
        self.conflicting_cells == 0
    }

    /// How many cells of the table hold more than one production.
    pub fn conflicting_cells(&self) -> usize {
        self.conflicting_cells
    }

    /// Whether all of `symbols` can match nothing.
    pub(crate) fn can_vanish(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.nonterminal().is_some_and(|index| self.nullable[index]))
    }

    /// The symbols that have only nullable ones before them.
    pub(crate) fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.can_vanish(&[symbol]));
        solid.map_or(symbols, |solid| &symbols[..=solid])
    }

    /// The tokens that can start `symbols`.
    pub(crate) fn first_of(&self, bnf: &Bnf, symbols: &[Symbol]) -> TerminalSet {
        let mut first = TerminalSet::empty(bnf);
        self.add_first_of(symbols.iter().copied(), &mut first);
        first
    }

    /// For each nonterminal, the tokens with which it can go on at a point where it could end.
    pub(crate) fn going_on(&self, bnf: &Bnf) -> Vec<TerminalSet> {
        let own = |(first, &nullable): (&TerminalSet, &bool)| match nullable {
            true => first.clone(),
            false => TerminalSet::empty(bnf),
        };
        let mut includes = Vec::new();
        for production in bnf.productions() {
            for last in production.symbols.iter().rev().map_while(|symbol| symbol.nonterminal()) {
                includes.push((production.head, last));
                if !self.nullable[last] {
                    break;
                }
            }
        }
        close(self.first.iter().zip(&self.nullable).map(own).collect(), &includes)
    }

    /// Adds the tokens that can start `symbols` to `set`, and says whether all of them are nullable.
    pub(crate) fn add_first_of(
        &self,
        symbols: impl IntoIterator<Item = Symbol>,
        set: &mut TerminalSet,
    ) -> bool {
        symbols.into_iter().all(|symbol| match symbol {
            Symbol::Terminal(terminal) => {
                set.insert(terminal);
                false
            }
            Symbol::Nonterminal(nonterminal) => {
                set.add(&self.first[nonterminal]);
                self.nullable[nonterminal]
            }
        })
    }
}

/// Which nonterminals derive the empty string or, with `terminals_allowed`, any string of terminals.
pub(crate) fn deriving(bnf: &Bnf, terminals_allowed: bool) -> Vec<bool> {
    let productions = bnf.productions();
    let mut unsettled = vec![0_usize; productions.len()];
    let mut used_in = vec![Vec::new(); bnf.nonterminals().len()];
    for (index, production) in productions.iter().enumerate() {
        for symbol in &production.symbols {
            unsettled[index] += usize::from(symbol.terminal().is_none() || !terminals_allowed);
            if let Symbol::Nonterminal(nonterminal) = *symbol {
                used_in[nonterminal].push(index);
            }
        }
    }
    let mut derives = vec![false; used_in.len()];
    let mut ready: Vec<usize> =
        (0..productions.len()).filter(|&index| unsettled[index] == 0).collect();
    while let Some(index) = ready.pop() {
        let head = productions[index].head;
        if !std::mem::replace(&mut derives[head], true) {
            for &user in &used_in[head] {
                unsettled[user] -= 1;
                if unsettled[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    derives
}

fn first_sets(bnf: &Bnf, productions: &[&Production], nullable: &[bool]) -> Vec<TerminalSet> {
    let mut first = vec![TerminalSet::empty(bnf); nullable.len()];
    let mut includes = Vec::new();
    for production in productions {
        for &symbol in &production.symbols {
            match symbol {
                Symbol::Terminal(terminal) => first[production.head].insert(terminal),
                Symbol::Nonterminal(nonterminal) => includes.push((production.head, nonterminal)),
            }
            if !symbol.nonterminal().is_some_and(|index| nullable[index]) {
                break;
            }
        }
    }
    close(first, &includes)
}

fn follow_sets(
    bnf: &Bnf,
    productions: &[&Production],
    nullable: &[bool],
    first: &[TerminalSet],
) -> Vec<TerminalSet> {
    let mut follow = vec![TerminalSet::empty(bnf); nullable.len()];
    follow[0].insert(END);
    let mut includes = Vec::new();
    for production in productions {
        let mut after = TerminalSet::empty(bnf);
        let mut may_be_last = true;
        for &symbol in production.symbols.iter().rev() {
            if let Symbol::Nonterminal(nonterminal) = symbol {
                follow[nonterminal].add(&after);
                if may_be_last {
                    includes.push((nonterminal, production.head));
                }
            }
            if !symbol.nonterminal().is_some_and(|index| nullable[index]) {
                after.0.clear();
                may_be_last = false;
            }
            match symbol {
                Symbol::Terminal(terminal) => after.insert(terminal),
                Symbol::Nonterminal(nonterminal) => after.add(&first[nonterminal]),
            }
        }
    }
    close(follow, &includes)
}

/// Grows the sets until `sets[a]` includes `sets[b]` for each pair `(a, b)`.
///
/// Sets that include each other are equal, so one pass over the strongly connected components
/// does what the blackboard's "repeat until nothing changes" does.
fn close(mut sets: Vec<TerminalSet>, includes: &[(usize, usize)]) -> Vec<TerminalSet> {
    let graph = DiGraph::<(), (), usize>::from_edges(includes);
    for component in kosaraju_scc(&graph) {
        let mut union = sets[component[0].index()].clone();
        for included in component.iter().flat_map(|&member| graph.neighbors(member)) {
            union.add(&sets[included.index()]);
        }
        for member in component {
            sets[member.index()].clone_from(&union);
        }
    }
    sets
}
