//! Sets of words of one length, each as its smallest automaton.
//!
//! Equal sets are stored once. So billions of sentences take little room, and two sets are
//! compared by their numbers.

use std::rc::Rc;

use foldhash::HashMap;

use super::{budget::Budget, letters::Letter};

/// The longest word. The operations recurse once for each letter.
pub(super) const LONGEST: usize = 600;

/// What a new set counts for, against one of its edges.
const SET_STEPS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Set(u32);

impl Set {
    pub(super) const NONE: Self = Self(0);
    const EMPTY_WORD: Self = Self(1);
}

/// Each first letter in order, with the set of what follows it.
type Edges = Rc<[(Letter, Set)]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Union,
    Minus,
    Join,
}

/// An operation gives `None` once the budget is spent.
pub(super) struct Words {
    edges: Vec<Edges>,
    numbers: HashMap<Edges, Set>,
    known: HashMap<(Operation, Set, Set), Set>,
    pub(super) budget: Budget,
}

impl Words {
    pub(super) fn new(budget: Budget) -> Self {
        let (numbers, known) = Default::default();
        Self { edges: vec![Edges::default(); 2], numbers, known, budget }
    }

    pub(super) fn letter(&mut self, letter: Letter) -> Set {
        self.number(vec![(letter, Set::EMPTY_WORD)])
    }

    pub(super) fn union(&mut self, one: Set, other: Set) -> Option<Set> {
        let (one, other) = (one.max(other), one.min(other));
        if other == Set::NONE || one == other {
            return Some(one);
        }
        self.apply(Operation::Union, one, other)
    }

    pub(super) fn minus(&mut self, one: Set, other: Set) -> Option<Set> {
        match (one, other) {
            _ if one == other => Some(Set::NONE),
            (Set::NONE, _) | (_, Set::NONE) => Some(one),
            _ => self.apply(Operation::Minus, one, other),
        }
    }

    /// Each word of `first` with each word of `second` after it.
    pub(super) fn join(&mut self, first: Set, second: Set) -> Option<Set> {
        match (first, second) {
            (Set::NONE, _) | (_, Set::NONE) => Some(Set::NONE),
            (Set::EMPTY_WORD, _) => Some(second),
            _ => self.apply(Operation::Join, first, second),
        }
    }

    /// The words of a set, in order.
    pub(super) fn iter(&self, set: Set) -> impl Iterator<Item = Vec<Letter>> {
        let mut stack = vec![(Vec::new(), set)];
        std::iter::from_fn(move || {
            loop {
                let (word, set) = stack.pop()?;
                if set == Set::EMPTY_WORD {
                    return Some(word);
                }
                let edges = self.edges[set.0 as usize].iter().rev();
                stack.extend(edges.map(|&(letter, rest)| ([&word[..], &[letter]].concat(), rest)));
            }
        })
    }

    fn apply(&mut self, operation: Operation, one: Set, other: Set) -> Option<Set> {
        if let Some(&known) = self.known.get(&(operation, one, other)) {
            return Some(known);
        }
        let [own, others] = [one, other].map(|set| self.edges[set.0 as usize].clone());
        let after = |edges: &Edges, letter: Letter| {
            edges.binary_search_by_key(&letter, |it| it.0).map_or(Set::NONE, |at| edges[at].1)
        };
        let mut edges = own.to_vec();
        for (letter, rest) in &mut edges {
            *rest = match operation {
                Operation::Union => self.union(*rest, after(&others, *letter)),
                Operation::Minus => self.minus(*rest, after(&others, *letter)),
                Operation::Join => self.join(*rest, other),
            }?;
        }
        if operation == Operation::Union {
            edges.extend(others.iter().filter(|it| after(&own, it.0) == Set::NONE));
            edges.sort_unstable();
        }
        self.budget.spend(SET_STEPS + edges.len())?;
        edges.retain(|&(_, rest)| rest != Set::NONE);
        let set = if edges.is_empty() { Set::NONE } else { self.number(edges) };
        self.known.insert((operation, one, other), set);
        Some(set)
    }

    fn number(&mut self, edges: Vec<(Letter, Set)>) -> Set {
        if let Some(&known) = self.numbers.get(&edges[..]) {
            return known;
        }
        let (set, edges) = (Set(self.edges.len() as u32), Edges::from(edges));
        self.numbers.insert(edges.clone(), set);
        self.edges.push(edges);
        set
    }
}
