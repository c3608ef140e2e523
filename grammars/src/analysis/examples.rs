//! The shortest input that brings a parser to a choice.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashMap},
    iter,
};

use super::{Analysis, places::Place};
use crate::{END, Symbol, TerminalSet, analysis::budget::Budget};

/// A longer example would explain nothing.
const MAX_TOKENS: usize = 200;

/// What a step of the search counts for, against one of writing an example out.
const SEARCH_STEP: usize = 8;

/// The start of an input, as terminals.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// What the parser has read.
    pub read: Vec<usize>,
    /// The token that it looks at.
    pub next: usize,
}

/// The shortest way to the nonterminal, whatever comes after it.
pub(super) fn reaching(
    analysis: &Analysis,
    nonterminal: usize,
    next: usize,
    budget: &mut Budget,
) -> Option<Example> {
    let prefixes = &analysis.places.prefixes;
    prefixes.cost(nonterminal).filter(|&tokens| tokens <= MAX_TOKENS)?;
    Some(Example { read: tokens_before(analysis, prefixes.upward(nonterminal), budget)?, next })
}

/// The shortest way to the nonterminal on which one of `tokens` can really follow it. For a
/// dangling `else` that takes two `if`s: after one, the `else` has only one reading.
///
/// The search climbs through the productions that the nonterminal can end, until it is at a place
/// that has such a token next.
pub(super) fn followed_by(
    analysis: &Analysis,
    nonterminal: usize,
    tokens: &TerminalSet,
    budget: &mut Budget,
) -> Option<Example> {
    let Analysis { bnf, sets, places, .. } = analysis;
    let mut climbs: Vec<Climb> = vec![Climb { to: nonterminal, ..Climb::default() }];
    let mut queue = BinaryHeap::from([Reverse((places.prefixes.cost(nonterminal)?, 0))]);
    let mut fewest = HashMap::from([(nonterminal, 0)]);
    while let Some(Reverse((_, index))) = queue.pop().filter(|next| next.0.0 <= MAX_TOKENS) {
        let Climb { to, before, next, .. } = climbs[index];
        if let Some(next) = next.or((to == 0 && tokens.contains(END)).then_some(END)) {
            let steps = iter::successors(climbs[index].by, |&(_, below)| climbs[below].by);
            let climbed: Vec<Place> = steps.map(|(place, _)| place).collect();
            let way = climbed.into_iter().rev().chain(places.prefixes.upward(to));
            return Some(Example { read: tokens_before(analysis, way, budget)?, next });
        }
        for &place in places.uses(to) {
            let rest = &bnf.productions()[place.production].symbols[place.position + 1..];
            budget.spend(SEARCH_STEP * (1 + sets.leading(rest).len()))?;
            let Some(above) = places.prefixes.cost(place.head) else {
                continue;
            };
            let mut first = sets.first_of(bnf, rest);
            first.keep(tokens);
            let (next, before) = (first.first(), before.saturating_add(place.before));
            if next.is_none() {
                if place.after > 0 || fewest.get(&place.head).is_some_and(|&n| n <= before) {
                    continue;
                }
                fewest.insert(place.head, before);
            }
            queue.push(Reverse((above.saturating_add(before), climbs.len())));
            climbs.push(Climb { to: place.head, before, next, by: Some((place, index)) });
        }
    }
    None
}

#[derive(Clone, Copy, Default)]
struct Climb {
    to: usize,
    /// The tokens from the start of `to` up to the nonterminal that the search began at.
    before: usize,
    /// The token that follows, once there is one.
    next: Option<usize>,
    /// The last place, and the climb that came to it.
    by: Option<(Place, usize)>,
}

/// The shortest text to the left of a way, which is given from the bottom up.
fn tokens_before(
    Analysis { bnf, shortest, .. }: &Analysis,
    way: impl Iterator<Item = Place>,
    budget: &mut Budget,
) -> Option<Vec<usize>> {
    let (mut tokens, mut stack) = (Vec::new(), Vec::new());
    for place in way {
        budget.spend(1 + place.position)?;
        stack.extend(bnf.productions()[place.production].symbols[..place.position].iter().rev());
    }
    while let Some(symbol) = stack.pop() {
        budget.spend(1)?;
        match symbol {
            Symbol::Terminal(terminal) => tokens.push(terminal),
            Symbol::Nonterminal(_) if shortest.length(&[symbol]) == Some(0) => {}
            Symbol::Nonterminal(part) => {
                stack.extend(bnf.productions()[shortest.production(part)].symbols.iter().rev());
            }
        }
    }
    Some(tokens)
}
