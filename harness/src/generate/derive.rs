//! Random derivations of a given size, with an explicit stack.
//!
//! Each symbol on the stack knows the offset at which its text should end, so that what one symbol
//! leaves unused passes to the next.

use fastrand::Rng;
use quartet_grammars::MAX_DEPTH;

use super::{rules::Rules, weighted};
use crate::symbols::{ProductionId, RuleId, Symbol, TokenId};

/// The most bytes, beyond its shortest text, that an item of a long list gets.
const ITEM_ROOM: usize = 120;

/// Past this nesting every rule takes its shortest text.
const DEEPEST: usize = MAX_DEPTH * 3 / 4;

/// The same past this many symbols on the stack, where a left-recursive list has all its items.
const MOST_GOALS: usize = 8_000_000;

/// How closely a derivation keeps to its size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// Any production that fits may be chosen.
    UpTo,
    /// Productions are chosen to use all the room, in the outermost lists if there are any.
    Fill,
}

#[derive(Clone, Copy)]
struct Goal {
    symbol: Symbol,
    until: usize,
    depth: usize,
    aim: Aim,
}

/// Derives about `size` bytes from `symbol`. `emit` takes each terminal and gives the length so far.
pub(crate) fn derive(
    rules: &Rules,
    (symbol, aim, size): (Symbol, Aim, usize),
    rng: &mut Rng,
    mut emit: impl FnMut(TokenId, &mut Rng) -> usize,
) {
    let mut stack = Vec::with_capacity(32);
    stack.extend(rules.has_sentences().then_some(Goal { symbol, until: size, depth: 0, aim }));
    let mut shares = Vec::with_capacity(8);
    let mut length = 0;
    // A cyclic grammar can expand for ever without a token.
    let mut fuel = size.saturating_add(64).saturating_mul(32);
    while let Some(goal) = stack.pop() {
        match goal.symbol {
            Symbol::Terminal(terminal) => length = emit(terminal, rng),
            Symbol::Nonterminal(_)
                if fuel == 0 || goal.depth > DEEPEST || stack.len() > MOST_GOALS =>
            {
                for terminal in rules.shortest(&[goal.symbol]) {
                    length = emit(terminal, rng);
                }
            }
            Symbol::Nonterminal(head) => {
                fuel -= 1;
                let room = goal.until.saturating_sub(length);
                let production = choose(rules, head, room, goal.aim, rng);
                if rules.production(production).symbols.is_empty() {
                    continue;
                }
                let spare = room.saturating_sub(rules.production_cost[production]);
                shares.clear();
                match goal.aim {
                    Aim::UpTo => scatter(rules, production, spare, rng, &mut shares),
                    Aim::Fill => apportion(rules, production, spare, rng, &mut shares),
                }
                push_children(rules, production, goal, &shares, &mut stack);
            }
        }
    }
}

fn choose(rules: &Rules, head: RuleId, room: usize, aim: Aim, rng: &mut Rng) -> ProductionId {
    let cheapest = rules.cheapest[head];
    if rules.choices(head).len() < 2 {
        return cheapest;
    }
    let spare = room.saturating_sub(rules.production_cost[cheapest]);
    let fits = |&production: &ProductionId| rules.production_cost[production] <= room;
    let fitting = rules.choices(head).filter(fits);
    let merit = |production: ProductionId| {
        let nearest = nearest_list(rules, production).map(|(rank, _)| usize::MAX - rank);
        nearest.unwrap_or(rules.growing[production])
    };
    let best = (aim == Aim::Fill).then(|| fitting.clone().map(merit).max());
    let chosen = match best.flatten() {
        Some(best) if best > 0 => weighted(fitting, |p| usize::from(merit(p) == best), rng),
        _ => {
            let weight = |production| match rules.growing[production] {
                0 => 2,
                _ if fits(&production) => (1 + spare / 3).min(12),
                _ => 0,
            };
            weighted(rules.choices(head), |it| rules.favour[it].unwrap_or_else(|| weight(it)), rng)
        }
    };
    chosen.unwrap_or(cheapest)
}

/// The position in a production that is nearest to a list, with its rank. The head's own list
/// comes first.
fn nearest_list(rules: &Rules, production: ProductionId) -> Option<(usize, usize)> {
    let production = rules.production(production);
    let own = rules.list[production.head];
    let ranks = production.symbols.iter().enumerate().rev();
    let ranks = ranks.filter_map(|(position, symbol)| {
        let child = symbol.nonterminal()?;
        let is_other = own.is_none() || rules.list[child] != own;
        Some((rules.to_list[child]? + usize::from(is_other), position))
    });
    ranks.min_by_key(|&(rank, _)| rank)
}

/// Shares `spare` bytes at random among the symbols that can grow.
fn scatter(
    rules: &Rules,
    production: ProductionId,
    mut spare: usize,
    rng: &mut Rng,
    shares: &mut Vec<(usize, Aim)>,
) {
    let symbols = &rules.production(production).symbols;
    let mut takers = rules.growing[production];
    for &symbol in symbols {
        let share = match takers {
            _ if !rules.grows(symbol) => 0,
            1 => spare,
            _ => rng.usize(..=spare * 2 / takers),
        };
        takers -= usize::from(rules.grows(symbol));
        spare -= share;
        shares.push((share, Aim::UpTo));
    }
}

/// Gives `spare` bytes to the nearest list, and a little to each item. With no list in reach, it
/// shares them evenly, so that depth grows with the logarithm of size.
fn apportion(
    rules: &Rules,
    index: ProductionId,
    mut spare: usize,
    rng: &mut Rng,
    shares: &mut Vec<(usize, Aim)>,
) {
    let production = rules.production(index);
    let list = nearest_list(rules, index).map(|(_, position)| position);
    // What stands before a list is usually its first item; what follows is a part of its own.
    let carries = |position: usize, symbol: Symbol| match (list, symbol.nonterminal()) {
        (None, _) | (_, None) => rules.grows(symbol),
        (Some(list), _) if rules.list[production.head].is_some() => position == list,
        (Some(list), Some(child)) => position >= list && rules.to_list[child].is_some(),
    };
    for (position, &symbol) in production.symbols.iter().enumerate() {
        if carries(position, symbol) {
            shares.push((0, Aim::Fill));
        } else {
            let share = if rules.grows(symbol) { ITEM_ROOM } else { 0 };
            let share = rng.usize(share / 6..=share).min(spare / 2);
            spare -= share;
            shares.push((share, Aim::UpTo));
        }
    }
    let mut carriers = shares.iter().filter(|(_, aim)| *aim == Aim::Fill).count();
    for (share, aim) in shares.iter_mut().filter(|(_, aim)| *aim == Aim::Fill) {
        *share = spare / carriers;
        carriers -= 1;
        if carriers > 0 {
            *share = rng.usize(*share / 2..=*share + *share / 2);
            // The last carrier makes up for small ones that fall short.
            *aim = if *share < ITEM_ROOM / 2 { Aim::UpTo } else { Aim::Fill };
        }
        spare -= *share;
    }
}

fn push_children(
    rules: &Rules,
    production: ProductionId,
    parent: Goal,
    shares: &[(usize, Aim)],
    stack: &mut Vec<Goal>,
) {
    let production = rules.production(production);
    let mut until = parent.until;
    for (position, &symbol) in production.symbols.iter().enumerate().rev() {
        let (share, aim) = shares[position];
        stack.push(Goal {
            symbol,
            until,
            depth: parent.depth + usize::from(production.nested.contains(&position)),
            aim,
        });
        until = until.saturating_sub(share + rules.cost(symbol));
    }
}
