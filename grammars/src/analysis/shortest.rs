//! The shortest sentence of each nonterminal, by Knuth's form of Dijkstra's algorithm.

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::{Bnf, Symbol};

/// The size of a derivation. Both counts saturate, as they can double with each rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size {
    pub(crate) tokens: usize,
    pub(crate) productions: usize,
}

impl Size {
    fn plus(self, other: Self) -> Self {
        Self {
            tokens: self.tokens.saturating_add(other.tokens),
            productions: self.productions.saturating_add(other.productions),
        }
    }
}

/// For each productive nonterminal, its smallest derivation and the production that starts it.
#[derive(Clone, Debug)]
pub struct Shortest(Vec<Option<(Size, usize)>>);

impl Shortest {
    pub(crate) fn new(bnf: &Bnf) -> Self {
        Self::weighted(bnf, |_| Some(1))
    }

    /// With each terminal counted as so many tokens. One that has no weight is never used.
    pub fn weighted(bnf: &Bnf, weight: impl Fn(usize) -> Option<usize>) -> Self {
        let mut best = vec![None; bnf.nonterminals().len()];
        let mut used_in = vec![Vec::new(); best.len()];
        let (mut pending, mut ready) = (Vec::new(), BinaryHeap::new());
        for (index, production) in bnf.productions().iter().enumerate() {
            let parts = production.symbols.iter().filter_map(|part| part.nonterminal());
            parts.clone().for_each(|part| used_in[part].push(index));
            let mut terminals = production.symbols.iter().filter_map(|part| part.terminal());
            let tokens = terminals.try_fold(0, |sum, one| Some(weight(one)?.saturating_add(sum)));
            // A terminal without a weight is a part that is never settled.
            let unsettled = parts.count() + usize::from(tokens.is_none());
            let size = Size { tokens: tokens.unwrap_or(0), productions: 1 };
            pending.push((size, unsettled));
            ready.extend((unsettled == 0).then_some(Reverse((size, index))));
        }
        while let Some(Reverse((size, index))) = ready.pop() {
            let head = bnf.productions()[index].head;
            if best[head].is_some() {
                continue;
            }
            best[head] = Some((size, index));
            for &user in &used_in[head] {
                let (total, unsettled) = &mut pending[user];
                (*total, *unsettled) = (total.plus(size), *unsettled - 1);
                ready.extend((*unsettled == 0).then_some(Reverse((*total, user))));
            }
        }
        Self(best)
    }

    /// `None` if the nonterminal derives no sentence.
    pub(crate) fn size(&self, nonterminal: usize) -> Option<Size> {
        self.0[nonterminal].map(|(size, _)| size)
    }

    /// The weight of the nonterminal's shortest sentence, if it has any.
    pub fn weight(&self, nonterminal: usize) -> Option<usize> {
        self.size(nonterminal).map(|size| size.tokens)
    }

    /// The fewest tokens that `symbols` derive; `None` if they derive no sentence.
    pub(crate) fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0_usize, |sum, symbol| match symbol {
            Symbol::Terminal(_) => Some(sum.saturating_add(1)),
            Symbol::Nonterminal(index) => Some(sum.saturating_add(self.size(*index)?.tokens)),
        })
    }

    /// The production that starts the smallest derivation of a productive nonterminal.
    pub fn production(&self, nonterminal: usize) -> usize {
        self.0[nonterminal].expect("the nonterminal is productive").1
    }
}
