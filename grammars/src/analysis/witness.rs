//! Turns what the search for ambiguity found into a sentence and its two trees.

use std::collections::VecDeque;

use super::{Analysis, places::Place};
use crate::{
    NodeKind, Span, Symbol, Tree, TreeBuilder,
    analysis::budget::Budget,
    model::ids::{Id, ProductionId},
};

/// A sentence that has two derivations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The names of its tokens, with a space between them. The trees' spans point into this.
    pub sentence: String,
    /// Its tokens.
    pub terminals: Vec<usize>,
    /// The productions of each leftmost derivation.
    pub derivations: [Vec<usize>; 2],
    /// The tree of each. Helpers get nodes only if the trees would look the same without them.
    /// They look the same even so if the grammar has one alternative twice.
    pub trees: [Tree; 2],
}

/// A step of the search.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// The two parsers take different productions.
    Part([usize; 2]),
    /// One replaces its next symbol.
    Expand { side: usize, production: usize },
    /// Both read the same symbol.
    Read(Symbol),
    /// What both have done so far is at this place.
    Climb(Place),
}

impl Ambiguity {
    /// The productions at which the two derivations part.
    pub fn parting(&self) -> [usize; 2] {
        let [one, other] = &self.derivations;
        let same = one.iter().zip(other).take_while(|(one, other)| one == other).count();
        [one[same], other[same]]
    }

    /// `moves` derive one text from `root` in two ways. `None` if the trees are too big to make.
    pub(super) fn replay(
        analysis: &Analysis,
        moves: &[Move],
        root: usize,
        budget: &mut Budget,
    ) -> Option<Self> {
        let around = |place: Place| {
            let symbols = &analysis.bnf.productions()[place.production].symbols;
            let after = symbols[place.position + 1..].iter().map(|&symbol| Move::Read(symbol));
            [Move::Climb(place)].into_iter().chain(after)
        };
        let context = analysis.places.contexts.upward(root).flat_map(around);
        let mut both = [VecDeque::new(), VecDeque::new()];
        for step in moves.iter().copied().chain(context) {
            match step {
                Move::Part(productions) => both = productions.map(|first| [first].into()),
                Move::Expand { side, production } => both[side].push_back(production),
                Move::Read(symbol) => {
                    let inside = smallest_derivation(analysis, &[symbol], budget)?;
                    both.iter_mut().for_each(|derivation| derivation.extend(&inside));
                }
                Move::Climb(Place { production, position, .. }) => {
                    let before = &analysis.bnf.productions()[production].symbols[..position];
                    let before = smallest_derivation(analysis, before, budget)?;
                    for earlier in before.into_iter().rev().chain([production]) {
                        both.iter_mut().for_each(|derivation| derivation.push_front(earlier));
                    }
                }
            }
        }
        Some(Self::new(analysis, both.map(Vec::from)))
    }

    fn new(analysis: &Analysis, derivations: [Vec<usize>; 2]) -> Self {
        let both = |helpers| derivations.each_ref().map(|steps| tree(analysis, steps, helpers));
        let [(one, terminals), (other, _)] = match both(false) {
            [one, other] if one == other => both(true),
            different => different,
        };
        let names = terminals.iter().map(|&terminal| analysis.bnf.name(Symbol::Terminal(terminal)));
        let sentence = names.collect::<Vec<_>>().join(" ");
        Self { sentence, terminals, derivations, trees: [one, other] }
    }
}

fn smallest_derivation(
    Analysis { bnf, shortest, .. }: &Analysis,
    symbols: &[Symbol],
    budget: &mut Budget,
) -> Option<Vec<usize>> {
    let (mut derivation, mut stack) = (Vec::new(), Vec::from_iter(symbols.iter().rev()));
    while let Some(symbol) = stack.pop() {
        budget.spend(1)?;
        if let Some(production) = symbol.nonterminal().map(|part| shortest.production(part)) {
            derivation.push(production);
            stack.extend(bnf.productions()[production].symbols.iter().rev());
        }
    }
    Some(derivation)
}

/// The tree of a leftmost derivation, and its tokens.
fn tree(analysis: &Analysis, derivation: &[usize], with_helpers: bool) -> (Tree, Vec<usize>) {
    let bnf = &analysis.bnf;
    let (mut tree, mut terminals) = (TreeBuilder::default(), Vec::new());
    let (mut steps, mut last_end) = (derivation.iter(), 0);
    // `None` closes a node.
    let mut stack = vec![Some(Symbol::Nonterminal(0))];
    while let Some(task) = stack.pop() {
        let start = last_end + usize::from(!terminals.is_empty());
        match task {
            None => tree.close_rule(last_end),
            Some(symbol @ Symbol::Terminal(terminal)) => {
                last_end = start + bnf.name(symbol).len();
                tree.node(NodeKind::Leaf, bnf.name(symbol), Span::new(start, last_end));
                terminals.push(terminal);
            }
            Some(symbol @ Symbol::Nonterminal(_)) => {
                let production = *steps.next().expect("a derivation expands every nonterminal");
                if with_helpers || bnf.node(ProductionId::new(production)).is_some() {
                    tree.open(bnf.name(symbol), Span::empty(start));
                    stack.push(None);
                }
                stack.extend(bnf.productions()[production].symbols.iter().rev().copied().map(Some));
            }
        }
    }
    (tree.finish(), terminals)
}
