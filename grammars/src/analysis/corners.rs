//! Which nonterminals can stand first in which, and the loops that this makes.

use std::collections::{HashMap, VecDeque};

use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use crate::{Bnf, Origin, Sets, Symbol, analysis::budget::Budget};

/// The edges that may be followed in search of more than one loop for each knot.
const LOOP_STEPS: usize = 1_000_000;

/// A path from a nonterminal back to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loop {
    /// Each production leads to the head of the next, and the last to that of the first.
    pub productions: Vec<usize>,
}

impl Loop {
    /// The rules on the path. There are none if it stays inside one repetition, as in `{ [ a ] }`.
    pub fn rules(&self, bnf: &Bnf) -> Vec<usize> {
        let heads = self.productions.iter().map(|&production| bnf.productions()[production].head);
        heads.filter(|&head| bnf.nonterminals()[head].origin == Origin::Rule).collect()
    }
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    to: usize,
    production: usize,
}

/// A graph of nonterminals, cut into strongly connected components.
#[derive(Clone, Debug)]
pub(crate) struct Corners {
    edges: Vec<Vec<Edge>>,
    /// Each with its members in order, and after those that it leads to.
    components: Vec<Vec<usize>>,
    component_of: Vec<usize>,
    heights: Vec<usize>,
}

impl Corners {
    /// `A` leads to `B` if `A = … B …` has only nullable symbols before `B`.
    pub(crate) fn left(bnf: &Bnf, sets: &Sets) -> Self {
        Self::new(bnf, |symbols| sets.leading(symbols))
    }

    /// `A` leads to `B` if `A = … B …` has only nullable symbols around `B`.
    pub(crate) fn alone(bnf: &Bnf, sets: &Sets) -> Self {
        Self::new(bnf, |symbols| {
            let mut solid = (0..symbols.len()).filter(|&at| !sets.can_vanish(&symbols[at..=at]));
            match (solid.next(), solid.next()) {
                (None, _) => symbols,
                (Some(only), None) => &symbols[only..=only],
                _ => &[],
            }
        })
    }

    fn new(bnf: &Bnf, corners: impl Fn(&[Symbol]) -> &[Symbol]) -> Self {
        let count = bnf.nonterminals().len();
        let mut edges = vec![Vec::new(); count];
        let mut graph = DiGraph::<(), (), usize>::default();
        let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
        for (production, from) in bnf.productions().iter().enumerate() {
            for to in corners(&from.symbols).iter().filter_map(|symbol| symbol.nonterminal()) {
                edges[from.head].push(Edge { to, production });
                graph.add_edge(nodes[from.head], nodes[to], ());
            }
        }
        let (mut components, mut component_of) = (Vec::new(), vec![0; count]);
        let mut heights = vec![0; count];
        for component in kosaraju_scc(&graph) {
            let mut members: Vec<usize> = component.iter().map(|node| node.index()).collect();
            members.sort_unstable();
            let below = members.iter().flat_map(|&member| &edges[member]);
            let height = 1 + below.map(|edge| heights[edge.to]).max().unwrap_or(0);
            for &member in &members {
                (component_of[member], heights[member]) = (components.len(), height);
            }
            components.push(members);
        }
        Self { edges, components, component_of, heights }
    }

    /// Greater than that of every symbol that this one leads to and is not led back to by.
    pub(crate) fn height(&self, symbol: Symbol) -> usize {
        symbol.nonterminal().map_or(0, |nonterminal| self.heights[nonterminal])
    }

    /// Whether the production is on a loop.
    pub(crate) fn loops_through(&self, head: usize, production: usize) -> bool {
        let edges = &self.edges[head];
        let own = edges[edges.partition_point(|edge| edge.production < production)..].iter();
        own.take_while(|edge| edge.production == production).any(|edge| self.tied(head, edge.to))
    }

    /// The components that hold a loop.
    pub(crate) fn knots(&self) -> impl Iterator<Item = &[usize]> {
        self.components.iter().map(Vec::as_slice).filter(|members| {
            self.edges[members[0]].iter().any(|edge| self.tied(members[0], edge.to))
        })
    }

    fn tied(&self, one: usize, other: usize) -> bool {
        self.component_of[one] == self.component_of[other]
    }

    /// A shortest loop through each nonterminal that is on one, unless an earlier loop shows it.
    pub(crate) fn loops(&self, bnf: &Bnf) -> Vec<Loop> {
        let (mut loops, mut shown) = (Vec::new(), vec![false; self.edges.len()]);
        let mut budget = Budget(LOOP_STEPS);
        for members in self.knots() {
            let size: usize = members.iter().map(|&member| self.edges[member].len()).sum();
            for &member in members {
                let is_direct = self.edges[member].iter().any(|edge| edge.to == member);
                let is_first = member == members[0];
                if is_direct || is_first || !shown[member] && budget.spend(size).is_some() {
                    let productions = self.shortest_loop(bnf, member);
                    productions.iter().for_each(|&p| shown[bnf.productions()[p].head] = true);
                    loops.push(Loop { productions });
                }
            }
        }
        loops.sort_by_key(|path| path.productions[0]);
        loops
    }

    fn shortest_loop(&self, bnf: &Bnf, start: usize) -> Vec<usize> {
        let (mut came_by, mut queue) = (HashMap::new(), VecDeque::from([start]));
        while let Some(from) = queue.pop_front().filter(|_| !came_by.contains_key(&start)) {
            for edge in self.edges[from].iter().filter(|edge| self.tied(start, edge.to)) {
                came_by.entry(edge.to).or_insert_with(|| {
                    queue.push_back(edge.to);
                    edge.production
                });
            }
        }
        let back = |&production: &usize| {
            let head = bnf.productions()[production].head;
            (head != start).then(|| came_by[&head])
        };
        let mut path: Vec<usize> = std::iter::successors(Some(came_by[&start]), back).collect();
        path.reverse();
        path
    }
}
