//! What generation needs to know about a grammar's rules: how short each can be, which can grow,
//! which are lists, and the way from one to another.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet, VecDeque},
    sync::Arc,
};

use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use quartet_grammars::{Reference, parts::Shortest};

use crate::symbols::{Id, Per, Production, ProductionId, RuleId, Symbol, TokenId};

/// The cost of what derives no text, or none short enough to be of use.
pub(crate) const NEVER: usize = 1 << 20;

/// The weight of a letter for each alternative of its rule, and that of one more letter in a list.
/// Another character, or the end of the list, has the weight 2.
const LETTER_WEIGHT: usize = 30;
const WORD_WEIGHT: usize = 12;

/// One nonterminal on the right-hand side of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) head: RuleId,
    pub(crate) production: ProductionId,
    pub(crate) position: usize,
    pub(crate) child: RuleId,
}

/// The terminals on either side of a hole.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) before: Vec<TokenId>,
    pub(crate) after: Vec<TokenId>,
}

/// The cheapest way down from one nonterminal to each of the others.
#[derive(Debug)]
pub(crate) struct Routes {
    from: RuleId,
    last_step: Per<RuleId, Option<Place>>,
}

/// A cost is the length in bytes of the shortest text, with a byte between tokens if any is skipped.
#[derive(Debug)]
pub(crate) struct Rules {
    reference: Arc<Reference>,
    terminal_cost: Per<TokenId, usize>,
    productions: Per<ProductionId, Production>,
    cost: Per<RuleId, usize>,
    pub(crate) production_cost: Per<ProductionId, usize>,
    /// For each nonterminal, a production that leads to its shortest text.
    pub(crate) cheapest: Per<RuleId, ProductionId>,
    single: Per<RuleId, bool>,
    choices: Per<RuleId, Vec<ProductionId>>,
    /// How many of each production's symbols derive texts of any length.
    pub(crate) growing: Per<ProductionId, usize>,
    /// The weight of a production that is [favoured](Self::favouring), however much room there is.
    pub(crate) favour: Per<ProductionId, Option<usize>>,
    /// For each nonterminal, the places in those of its productions that derive some text.
    pub(crate) places: Per<RuleId, Vec<Place>>,
    /// Nonterminals that can derive each other share a number; `None` if not recursive.
    cycle: Per<RuleId, Option<usize>>,
    /// The same for recursion that only lengthens a list, and nests nothing.
    pub(crate) list: Per<RuleId, Option<usize>>,
    /// How many expansions away the nearest list is.
    pub(crate) to_list: Per<RuleId, Option<usize>>,
    to_cycle: Per<RuleId, Option<usize>>,
    pub(crate) from_start: Routes,
}

impl Rules {
    /// A terminal whose cost is [`NEVER`] is not used.
    pub(crate) fn new(reference: Arc<Reference>, terminal_cost: Per<TokenId, usize>) -> Self {
        let count = reference.bnf().nonterminals().len();
        let mut rules = Self {
            terminal_cost,
            productions: reference.bnf().productions().iter().map(Production::from).collect(),
            cost: Per::filled(NEVER, count),
            production_cost: Per::default(),
            single: Per::filled(false, count),
            choices: Per::filled(Vec::new(), count),
            growing: Per::default(),
            favour: Per::filled(None, reference.bnf().productions().len()),
            cheapest: Per::filled(ProductionId::new(0), count),
            places: Per::filled(Vec::new(), count),
            cycle: Per::default(),
            list: Per::default(),
            to_list: Per::default(),
            to_cycle: Per::default(),
            from_start: Routes { from: RuleId::START, last_step: Per::default() },
            reference,
        };
        rules.find_costs();
        rules.find_choices();
        rules.find_singles();
        rules.cycle = rules.cycles(|_| true);
        rules.list = rules.lists();
        rules.to_cycle = rules.distances(&rules.cycle);
        let growing = |it: &Production| it.symbols.iter().filter(|&&s| rules.grows(s)).count();
        rules.growing = rules.productions.values().iter().map(growing).collect();
        rules.to_list = rules.distances(&rules.list);
        rules.from_start = rules.routes_from(RuleId::START);
        rules
    }

    /// Makes a rule that can be one of the `letters` seldom anything else, a list of letters as long
    /// as a word, and other lists of small things short. In a grammar over characters, that fills
    /// names, strings and comments with words, and leaves few digits and blanks.
    pub(crate) fn favouring(mut self, letters: impl Iterator<Item = TokenId>) -> Self {
        let mut letters: HashSet<_> = letters.map(Symbol::Terminal).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (id, Production { head, symbols, .. }) in self.productions.iter() {
                let (rivals, head) = (self.choices(*head).len(), Symbol::Nonterminal(*head));
                self.favour[id] = Some(match &symbols[..] {
                    [only] if letters.contains(only) => LETTER_WEIGHT * rivals,
                    [first, rest] if *rest == head && letters.contains(first) => WORD_WEIGHT,
                    [item @ .., rest]
                        if *rest == head && !item.iter().any(|&it| self.grows(it)) =>
                    {
                        1
                    }
                    _ => continue,
                });
                has_grown |= !self.grows(head) && letters.insert(head);
            }
        }
        self
    }

    fn find_costs(&mut self) {
        let bnf = self.reference.bnf();
        let weight = |terminal: usize| {
            Some(self.terminal_cost[TokenId::new(terminal)]).filter(|&it| it < NEVER)
        };
        let shortest = Shortest::weighted(bnf, weight);
        for head in self.heads() {
            if let Some(cost) = shortest.weight(head.index()) {
                (self.cost[head], self.cheapest[head]) =
                    (cost.min(NEVER), ProductionId::new(shortest.production(head.index())));
            }
        }
        let cost = |it: &Production| NEVER.min(it.symbols.iter().map(|&s| self.cost(s)).sum());
        self.production_cost = self.productions.values().iter().map(cost).collect();
    }

    /// Each round finds the nonterminals that are a choice among tokens and those found before.
    fn find_singles(&mut self) {
        let is_single = |rules: &Self, head: RuleId| {
            let symbols = |production| &rules.production(production).symbols[..];
            rules.choices(head).all(|it| matches!(symbols(it), &[only] if rules.is_single(only)))
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for head in self.heads().rev() {
                if !self.single[head] && self.cost[head] < NEVER && is_single(self, head) {
                    (self.single[head], has_grown) = (true, true);
                }
            }
        }
    }

    /// Whether every text of the symbol is one token.
    pub(crate) fn is_single(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_none_or(|head| self.single[head])
    }

    fn find_choices(&mut self) {
        for (production, Production { head, symbols, .. }) in self.productions.iter() {
            if self.production_cost[production] < NEVER {
                let places = symbols.iter().enumerate().filter_map(|(position, symbol)| {
                    Some(Place { head: *head, production, position, child: symbol.nonterminal()? })
                });
                self.places[*head].extend(places);
                self.choices[*head].push(production);
            }
        }
    }

    /// Numbers the cycles that the chosen places form. `A = A` is none, as it adds nothing.
    fn cycles(&self, chosen: impl Fn(&Place) -> bool) -> Per<RuleId, Option<usize>> {
        let places = || self.all_places().filter(|place| chosen(place));
        let graph = DiGraph::<(), (), usize>::from_edges(
            places().map(|p| (p.head.index(), p.child.index())),
        );
        let mut component = Per::<RuleId, _>::filled(None, self.heads().len());
        for (number, members) in kosaraju_scc(&graph).into_iter().enumerate() {
            members.iter().for_each(|n| component[RuleId::new(n.index())] = Some(number));
        }
        let mut adds = vec![false; self.heads().len()];
        for place in places().filter(|place| component[place.head] == component[place.child]) {
            if let Some(number) = component[place.head] {
                adds[number] |= self.production(place.production).symbols.len() > 1;
            }
        }
        component.values().iter().map(|c| c.filter(|&n| adds[n])).collect()
    }

    fn lists(&self) -> Per<RuleId, Option<usize>> {
        let is_last = |p: &Place| p.position + 1 == self.production(p.production).symbols.len();
        let right = self.cycles(|place| is_last(place) && !self.opens_level(place));
        let left = self.cycles(|place| place.position == 0 && !self.opens_level(place));
        let left = left.values().iter().map(|number| number.map(|n| n + self.heads().len()));
        right.values().iter().zip(left).map(|(r, l)| r.or(l)).collect()
    }

    /// For each nonterminal, the fewest expansions that reach one with a number.
    fn distances(&self, goals: &Per<RuleId, Option<usize>>) -> Per<RuleId, Option<usize>> {
        let mut users = Per::<RuleId, _>::filled(Vec::new(), self.heads().len());
        for place in self.all_places() {
            users[place.child].push(place.head);
        }
        let mut distances = Per::<RuleId, _>::filled(None, self.heads().len());
        let goals = self.heads().filter(|&index| goals[index].is_some());
        let mut queue: VecDeque<_> = goals.map(|goal| (goal, 0)).collect();
        while let Some((index, distance)) = queue.pop_front() {
            if distances[index].is_none() {
                distances[index] = Some(distance);
                queue.extend(users[index].iter().map(|&user| (user, distance + 1)));
            }
        }
        distances
    }

    pub(crate) fn routes_from(&self, from: RuleId) -> Routes {
        let mut last_step = Per::<RuleId, _>::filled(None, self.heads().len());
        let mut best = Per::<RuleId, _>::filled(usize::MAX, self.heads().len());
        best[from] = 0;
        let mut queue = BinaryHeap::from([Reverse((0, from))]);
        while let Some(Reverse((spent, head))) = queue.pop() {
            for &place in &self.places[head] {
                let spent = spent + self.production_cost[place.production] - self.cost[place.child];
                if spent < best[place.child] {
                    (best[place.child], last_step[place.child]) = (spent, Some(place));
                    queue.push(Reverse((spent, place.child)));
                }
            }
        }
        Routes { from, last_step }
    }

    pub(crate) fn heads(
        &self,
    ) -> impl DoubleEndedIterator<Item = RuleId> + ExactSizeIterator + use<> {
        (0..self.cost.values().len()).map(RuleId::new)
    }

    pub(crate) fn all_places(&self) -> impl Iterator<Item = &Place> {
        self.places.values().iter().flatten()
    }

    pub(crate) fn production(&self, production: ProductionId) -> &Production {
        &self.productions[production]
    }

    /// The nonterminal's productions that derive some text.
    pub(crate) fn choices(
        &self,
        nonterminal: RuleId,
    ) -> impl ExactSizeIterator<Item = ProductionId> + Clone {
        self.choices[nonterminal].iter().copied()
    }

    pub(crate) fn cost(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(index) => self.terminal_cost[index],
            Symbol::Nonterminal(index) => self.cost[index],
        }
    }

    /// Whether the symbol derives texts of any length.
    pub(crate) fn grows(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(index) if self.to_cycle[index].is_some())
    }

    /// Whether the place's nonterminal can lead back to its head.
    pub(crate) fn recurs(&self, place: &Place) -> bool {
        self.cycle[place.head].is_some() && self.cycle[place.head] == self.cycle[place.child]
    }

    pub(crate) fn opens_level(&self, place: &Place) -> bool {
        let nested = &self.production(place.production).nested;
        nested.contains(&place.position)
    }

    pub(crate) fn has_sentences(&self) -> bool {
        self.cost[RuleId::START] < NEVER
    }

    /// The terminals of the shortest text of `symbols`, each of which must derive some text.
    pub(crate) fn shortest(&self, symbols: &[Symbol]) -> Vec<TokenId> {
        let mut terminals = Vec::new();
        let mut stack: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Terminal(terminal) => terminals.push(terminal),
                Symbol::Nonterminal(index) if (1..NEVER).contains(&self.cost[index]) => {
                    stack.extend(self.production(self.cheapest[index]).symbols.iter().rev());
                }
                Symbol::Nonterminal(_) => {}
            }
        }
        terminals
    }

    /// The shortest text around the end of a chain of places.
    pub(crate) fn frame(&self, chain: &[Place]) -> Frame {
        let symbols = |place: &Place| &self.production(place.production).symbols;
        let before = |place: &Place| self.shortest(&symbols(place)[..place.position]);
        let after = |place: &Place| self.shortest(&symbols(place)[place.position + 1..]);
        Frame {
            before: chain.iter().flat_map(before).collect(),
            after: chain.iter().rev().flat_map(after).collect(),
        }
    }

    /// The rest of the shortest sentence that uses the nonterminal, if any does.
    pub(crate) fn context(&self, nonterminal: RuleId) -> Option<Frame> {
        let chain = self.from_start.to(nonterminal)?;
        self.has_sentences().then(|| self.frame(&chain))
    }
}

impl Routes {
    pub(crate) fn reaches(&self, goal: RuleId) -> bool {
        goal == self.from || self.last_step[goal].is_some()
    }

    pub(crate) fn to(&self, mut goal: RuleId) -> Option<Vec<Place>> {
        let mut chain = Vec::new();
        while goal != self.from {
            let place = self.last_step[goal]?;
            chain.push(place);
            goal = place.head;
        }
        chain.reverse();
        Some(chain)
    }
}

impl Frame {
    pub(crate) fn around(&self, middle: &[TokenId]) -> Vec<TokenId> {
        [&self.before, middle, &self.after].concat()
    }

    /// The frame inside itself, `times` over.
    pub(crate) fn repeated(&self, times: usize) -> Self {
        Self { before: self.before.repeat(times), after: self.after.repeat(times) }
    }
}
