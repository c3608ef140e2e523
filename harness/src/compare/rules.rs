//! The rules of two grammars in one list, over the letters that they share.

use std::{cmp::Reverse, collections::BinaryHeap};

use foldhash::HashMap;
use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use quartet_grammars::{
    Bnf, END, Symbol,
    ids::{Id, Per, RuleId, TokenId},
};

use super::letters::{Letter, Letters};

/// The length of the shortest word of a rule that has none.
pub(super) const NEVER: usize = usize::MAX;

/// Lengths can double with each rule, so they stop at this.
const VERY_LONG: usize = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Item {
    Letter(Letter),
    Rule(RuleId),
}

/// A right-hand side, or any other row of letters and rules.
pub(super) type Form = Vec<Item>;

#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub(super) bodies: Per<RuleId, Vec<Form>>,
    pub(super) starts: [RuleId; 2],
}

/// Rules whose bodies have one or two items, and in which nothing is empty or of no use.
pub(super) struct Normal {
    pub(super) rules: Rules,
    /// Whether each grammar has the empty word, which its rules now leave out.
    pub(super) has_empty: [bool; 2],
    pub(super) shortest: Shortest,
    /// For each rule, the length of the shortest sentence that uses it.
    pub(super) in_sentence: Per<RuleId, usize>,
    /// The rule, body and position at which that sentence uses it.
    used_at: Per<RuleId, Option<(RuleId, usize, usize)>>,
}

/// For each rule, the length of its shortest word and the body that gives it.
pub(super) struct Shortest(Per<RuleId, (usize, usize)>);

impl Item {
    pub(super) fn rule(self) -> Option<RuleId> {
        match self {
            Self::Letter(_) => None,
            Self::Rule(rule) => Some(rule),
        }
    }
}

impl Rules {
    /// Each grammar's nonterminals come in their order, from its start on.
    pub(super) fn new(both: [&Bnf; 2], letters: &Letters) -> Self {
        let mut bodies = Per::default();
        let starts = [0, 1].map(|side| add(&mut bodies, both[side], &letters.of_token[side]));
        Self { bodies, starts }
    }

    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + use<> {
        (0..self.bodies.values().len()).map(RuleId::new)
    }

    pub(super) fn mentions(&self, letter: Letter) -> bool {
        self.bodies.values().iter().flatten().any(|body| body.contains(&Item::Letter(letter)))
    }

    /// The same languages in normal form. The rules keep their ids, and new ones follow.
    pub(super) fn normal(mut self) -> Normal {
        self.split_long_bodies();
        let shortest = Shortest::new(&self);
        let has_empty = self.starts.map(|start| shortest.of(&[Item::Rule(start)]) == 0);
        for rule in self.ids() {
            let mut bodies = std::mem::take(&mut self.bodies[rule]);
            for body in bodies.clone().iter().filter(|body| body.len() == 2) {
                let alone = (0..2).filter(|&at| shortest.of(&[body[1 - at]]) == 0);
                bodies.extend(alone.map(|at| vec![body[at]]));
            }
            bodies.retain(|body| !body.is_empty());
            self.bodies[rule] = bodies;
        }
        self.cut_circles();
        let shortest = Shortest::new(&self);
        self.ids().for_each(|rule| self.bodies[rule].retain(|body| shortest.of(body) != NEVER));
        Normal::new(self, has_empty)
    }

    /// With `A = B | x` and `B = A | y`, makes it `A = x | y` and `B = A`.
    fn cut_circles(&mut self) {
        let alone = |body: &Form| body[0].rule().filter(|_| body.len() == 1).map(Id::index);
        let edges = self.bodies.iter().flat_map(|(rule, bodies)| {
            bodies.iter().filter_map(alone).map(move |only| (rule.index(), only))
        });
        for circle in knots(self.bodies.values().len(), edges) {
            let (first, mut all) = (RuleId::new(circle[0]), Vec::new());
            for &member in &circle {
                all.append(&mut self.bodies[RuleId::new(member)]);
                self.bodies[RuleId::new(member)].push(vec![Item::Rule(first)]);
            }
            all.retain(|body| alone(body).is_none_or(|only| circle.binary_search(&only).is_err()));
            all.sort_unstable();
            all.dedup();
            self.bodies[first] = all;
        }
    }

    fn split_long_bodies(&mut self) {
        let mut pairs: HashMap<Form, RuleId> = HashMap::default();
        for rule in self.ids() {
            let mut bodies = std::mem::take(&mut self.bodies[rule]);
            for body in &mut bodies {
                while body.len() > 2 {
                    let pair = pairs.entry(body.split_off(body.len() - 2));
                    let named = pair.or_insert_with_key(|it| self.bodies.push(vec![it.clone()]));
                    body.push(Item::Rule(*named));
                }
            }
            self.bodies[rule] = bodies;
        }
    }
}

/// The nodes in sorted groups that lead to each other. A group comes after those that it leads to.
pub(super) fn knots(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), (), usize>::default();
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges);
    let mut knots = kosaraju_scc(&graph);
    knots.iter_mut().for_each(|knot| knot.sort_unstable());
    knots.iter().map(|knot| knot.iter().map(|node| node.index()).collect()).collect()
}

/// Adds a grammar's rules, and one for each token that is not just one letter. Gives its start.
fn add(
    bodies: &mut Per<RuleId, Vec<Form>>,
    bnf: &Bnf,
    letters: &Per<TokenId, Vec<Letter>>,
) -> RuleId {
    let first = bodies.values().len();
    let id = |nonterminal: usize| RuleId::new(first + nonterminal);
    bnf.nonterminals().iter().for_each(|_| _ = bodies.push(Vec::new()));
    let token = |letters: &Vec<Letter>| match letters[..] {
        [only] => Item::Letter(only),
        _ => Item::Rule(bodies.push(letters.iter().map(|&it| vec![Item::Letter(it)]).collect())),
    };
    let tokens: Vec<Item> = letters.values().iter().map(token).collect();
    let is_outermost =
        !bnf.productions().iter().any(|it| it.symbols.contains(&Symbol::Nonterminal(0)));
    for production in bnf.productions() {
        // `S = … %end` says no more than `S = …`.
        let symbols = match &production.symbols[..] {
            [before @ .., Symbol::Terminal(END)] if production.head == 0 && is_outermost => before,
            all => all,
        };
        let item = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => tokens[terminal],
            Symbol::Nonterminal(nonterminal) => Item::Rule(id(nonterminal)),
        };
        bodies[id(production.head)].push(symbols.iter().map(item).collect());
    }
    id(0)
}

impl Shortest {
    /// By Knuth's form of Dijkstra's algorithm.
    pub(super) fn new(rules: &Rules) -> Self {
        let count = rules.bodies.values().len();
        let mut shortest = Self(Per::filled((NEVER, 0), count));
        let (mut users, mut ready) = (Per::filled(Vec::new(), count), BinaryHeap::new());
        for (rule, bodies) in rules.bodies.iter() {
            for (index, body) in bodies.iter().enumerate() {
                let parts = body.iter().filter_map(|item| item.rule());
                parts.for_each(|part: RuleId| users[part].push((rule, index)));
                ready.push(Reverse((shortest.of(body), rule, index)));
            }
        }
        while let Some(Reverse((length, rule, index))) = ready.pop().filter(|it| it.0.0 != NEVER) {
            if shortest.0[rule].0 == NEVER {
                shortest.0[rule] = (length, index);
                for &(user, index) in &users[rule] {
                    ready.push(Reverse((shortest.of(&rules.bodies[user][index]), user, index)));
                }
            }
        }
        shortest
    }

    pub(super) fn of(&self, form: &[Item]) -> usize {
        let sum = form.iter().try_fold(0, |sum, item| match item.rule().map(|it| self.0[it].0) {
            Some(NEVER) => None,
            length => Some(VERY_LONG.min(sum + length.unwrap_or(1))),
        });
        sum.unwrap_or(NEVER)
    }

    /// How much longer the shortest word of one of its bodies is than that of the rule.
    pub(super) fn extra(&self, rule: RuleId, body: &[Item]) -> usize {
        self.of(body) - self.0[rule].0
    }
}

impl Normal {
    fn new(mut rules: Rules, has_empty: [bool; 2]) -> Self {
        let (shortest, count) = (Shortest::new(&rules), rules.bodies.values().len());
        let (mut in_sentence, mut used_at) = (Per::filled(NEVER, count), Per::filled(None, count));
        let root = |start: RuleId| Reverse((shortest.of(&[Item::Rule(start)]), start, None));
        let mut queue = BinaryHeap::from(rules.starts.map(root));
        while let Some(Reverse((length, rule, place))) = queue.pop() {
            if length < in_sentence[rule] {
                (in_sentence[rule], used_at[rule]) = (length, place);
                for (index, body) in rules.bodies[rule].iter().enumerate() {
                    let length = length.saturating_add(shortest.extra(rule, body));
                    let parts =
                        body.iter().enumerate().filter_map(|(at, it)| Some((at, it.rule()?)));
                    queue.extend(
                        parts.map(|(at, it)| Reverse((length, it, Some((rule, index, at))))),
                    );
                }
            }
        }
        let unused = rules.ids().filter(|&rule| in_sentence[rule] == NEVER);
        unused.for_each(|rule| rules.bodies[rule].clear());
        Self { rules, has_empty, shortest, in_sentence, used_at }
    }

    /// For each body, a shortest sentence that uses it, if that has at most `longest` letters.
    pub(super) fn sentence_for_each_body(
        &self,
        longest: usize,
    ) -> impl Iterator<Item = Vec<Letter>> {
        let all =
            self.rules.bodies.iter().flat_map(|(rule, it)| it.iter().map(move |it| (rule, it)));
        let length =
            |rule, body| self.in_sentence[rule].saturating_add(self.shortest.extra(rule, body));
        all.filter(move |&(rule, body)| length(rule, body) <= longest).map(|(mut rule, body)| {
            let mut form = body.clone();
            while let Some((user, index, at)) = self.used_at[rule] {
                let around = &self.rules.bodies[user][index];
                (rule, form) = (user, [&around[..at], &form, &around[at + 1..]].concat());
            }
            self.shortest_word(form)
        })
    }

    fn shortest_word(&self, mut form: Form) -> Vec<Letter> {
        let mut word = Vec::new();
        while let Some(last) = form.pop() {
            match last {
                Item::Letter(letter) => word.push(letter),
                Item::Rule(rule) => form.extend(&self.rules.bodies[rule][self.shortest.0[rule].1]),
            }
        }
        word.reverse();
        word
    }
}
