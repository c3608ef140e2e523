//! Removes left recursion by the textbook's method, one knot of rules at a time.
//!
//! Earlier rules of the knot are substituted into later ones, until each starts only with itself or
//! a later one. Then `A = A x | y` becomes `A = y A'` and `A' = x A' | ε`. That method is blind to
//! recursion behind a nullable symbol, so such symbols are first split into ε and the rest.

use std::collections::{BTreeSet, HashMap};

use super::{
    Alternatives,
    draft::{Draft, distinct},
    story::Reason,
};
use crate::{Sets, Symbol, analysis::budget::Budget, analysis::corners::Corners};

/// The symbols that may be copied. Substitution can double a rule for each rule of its knot.
const STEPS: usize = 4_000_000;

/// Splitting a symbol copies its recursion, which the next round then removes.
const ROUNDS: usize = 8;

struct Remover<'r, 'g> {
    draft: &'r mut Draft<'g>,
    budget: Budget,
    nullable: Vec<bool>,
    /// Whether a nonterminal can start with some token.
    has_first: Vec<bool>,
    /// For a nullable nonterminal, the one that has its language without ε.
    nonempty: HashMap<usize, usize>,
}

/// Returns the shortfalls, or `None` if the grammar grows too big.
pub(super) fn remove(draft: &mut Draft<'_>) -> Option<Vec<String>> {
    let (nullable, has_first, nonempty) = Default::default();
    let mut remover = Remover { draft, budget: Budget(STEPS), nullable, has_first, nonempty };
    for _ in 0..ROUNDS {
        let bnf = remover.draft.bnf();
        let sets = Sets::new(&bnf);
        let all = || 0..bnf.nonterminals().len();
        remover.nullable = all().map(|index| sets.is_nullable(index)).collect();
        remover.has_first = all().map(|index| sets.first(index).first().is_some()).collect();
        let corners = Corners::left(&bnf, &sets);
        let (endless, knots): (Vec<&[usize]>, Vec<_>) =
            corners.knots().partition(|knot| remover.is_endless(knot));
        if knots.is_empty() {
            let names = endless.iter().map(|knot| remover.draft.rule_name(knot[0]));
            let explain = |name| {
                format!(
                    "{name} stays left-recursive: it has no alternative that ends the recursion"
                )
            };
            return Some(BTreeSet::from_iter(names).into_iter().map(explain).collect());
        }
        knots.into_iter().try_for_each(|knot| remover.untie(knot))?;
    }
    None
}

impl Remover<'_, '_> {
    fn is_endless(&self, knot: &[usize]) -> bool {
        knot.iter().all(|&member| !self.has_first[member] && !self.nullable[member])
    }

    fn is_nullable(&self, symbol: &Symbol) -> bool {
        symbol.nonterminal().is_some_and(|index| self.nullable[index])
    }

    fn add(&mut self, parent: usize, suffix: &str, nullable: bool) -> usize {
        self.nullable.push(nullable);
        self.has_first.push(true);
        self.draft.add(parent, suffix)
    }

    fn untie(&mut self, knot: &[usize]) -> Option<()> {
        // The members of a knot all have the same FIRST.
        if !self.has_first[knot[0]] {
            for &member in knot.iter().filter(|&&member| self.nullable[member]) {
                self.draft.replace(member, vec![Vec::new()]);
                self.draft.note(|_| (Reason::OnlyEmpty, vec![(member, vec![Vec::new()])]));
            }
            return Some(());
        }
        let mut alternatives = knot.iter().flat_map(|&member| self.draft.alternatives(member));
        if alternatives.any(|symbols| self.hides(knot, symbols)) {
            return knot.iter().try_for_each(|&member| self.uncover(knot, member));
        }
        knot.iter().try_for_each(|&member| {
            let alternatives = self.substitute_earlier(knot, member)?;
            self.draft.note(|draft| {
                let firsts =
                    draft.alternatives(member).iter().filter_map(|symbols| symbols.first());
                let earlier =
                    firsts.filter_map(|first| member_of(knot, first)).filter(|&it| it < member);
                let reason = match Vec::from_iter(BTreeSet::from_iter(earlier)) {
                    earlier if earlier.is_empty() => Reason::Repeated,
                    earlier => Reason::Substitute(earlier),
                };
                (reason, vec![(member, alternatives.clone())])
            });
            self.remove_direct(member, alternatives)
        })
    }

    /// Whether a member of the knot stands behind nullable symbols.
    fn hides(&self, knot: &[usize], symbols: &[Symbol]) -> bool {
        let mut behind = symbols.windows(2).take_while(|pair| self.is_nullable(&pair[0]));
        behind.any(|pair| member_of(knot, &pair[1]).is_some())
    }

    /// Rewrites a member so that no recursion goes through a nullable symbol.
    fn uncover(&mut self, knot: &[usize], member: usize) -> Option<()> {
        let (mut alternatives, first_new) = (Vec::new(), self.draft.next_index());
        if self.nullable[member] {
            alternatives = self.without_empty(&[Symbol::Nonterminal(member)])?;
            alternatives.push(Vec::new());
        } else {
            for symbols in self.draft.alternatives(member).clone() {
                let starts_with_member = member_of(knot, &symbols[0]).is_some();
                if starts_with_member || self.hides(knot, &symbols) {
                    alternatives.extend(self.without_empty(&symbols)?);
                } else {
                    alternatives.push(symbols);
                }
            }
        }
        self.draft.replace(member, distinct(alternatives));
        self.draft.note_change(Reason::HiddenRecursion, member, first_new);
        Some(())
    }

    /// Alternatives that match all that `symbols` do but ε, and start with nothing nullable.
    fn without_empty(&mut self, symbols: &[Symbol]) -> Option<Alternatives> {
        let mut undefined = Vec::new();
        let alternatives = self.split(symbols, &mut undefined)?;
        while let Some(nullable) = undefined.pop() {
            let mut definition = Vec::new();
            for symbols in self.draft.alternatives(nullable).clone() {
                definition.extend(self.split(&symbols, &mut undefined)?);
            }
            self.draft.replace(self.nonempty[&nullable], distinct(definition));
        }
        Some(alternatives)
    }

    /// An alternative for each symbol that can be the first to match something.
    fn split(&mut self, symbols: &[Symbol], undefined: &mut Vec<usize>) -> Option<Alternatives> {
        let mut alternatives = Vec::new();
        for (position, symbol) in symbols.iter().enumerate() {
            self.budget.spend(symbols.len() - position)?;
            let Some(nullable) = symbol.nonterminal().filter(|&index| self.nullable[index]) else {
                alternatives.push(symbols[position..].to_vec());
                break;
            };
            if !self.has_first[nullable] {
                continue;
            }
            if !self.nonempty.contains_key(&nullable) {
                let nonempty = self.add(nullable, "_nonempty", false);
                self.nonempty.insert(nullable, nonempty);
                undefined.push(nullable);
            }
            let first = Symbol::Nonterminal(self.nonempty[&nullable]);
            alternatives.push([&[first], &symbols[position + 1..]].concat());
        }
        Some(alternatives)
    }

    /// The member's alternatives, with none that starts with an earlier member.
    fn substitute_earlier(&mut self, knot: &[usize], member: usize) -> Option<Alternatives> {
        let mut done = Vec::new();
        // Each is reversed, so that a long chain of substitutions copies nothing twice.
        let reversed = |symbols: &Vec<Symbol>| symbols.iter().rev().copied().collect::<Vec<_>>();
        let mut stack: Alternatives =
            self.draft.alternatives(member).iter().rev().map(reversed).collect();
        while let Some(mut rest) = stack.pop() {
            let first = rest.last().and_then(|first| member_of(knot, first));
            let Some(earlier) = first.filter(|&first| first < member) else {
                done.push(reversed(&rest));
                continue;
            };
            rest.pop();
            let starts = self.draft.alternatives(earlier);
            let size: usize = starts.iter().map(|start| 1 + start.len()).sum();
            self.budget.spend(size + rest.len() * (starts.len() - 1))?;
            for (mut symbols, start) in
                std::iter::repeat_n(rest, starts.len()).zip(starts.iter().rev())
            {
                symbols.extend(start.iter().rev());
                stack.push(symbols);
            }
        }
        Some(distinct(done))
    }

    fn remove_direct(&mut self, member: usize, alternatives: Alternatives) -> Option<()> {
        let (recursive, mut bases): (Alternatives, Alternatives) = alternatives
            .into_iter()
            .partition(|symbols| symbols.first() == Some(&Symbol::Nonterminal(member)));
        let (mut rounds, first_new) = (Vec::new(), self.draft.next_index());
        for symbols in recursive {
            // A round that matches nothing would make the new rule left-recursive.
            if symbols[1..].iter().all(|symbol| self.is_nullable(symbol)) {
                rounds.extend(self.without_empty(&symbols[1..])?);
            } else {
                rounds.push(symbols[1..].to_vec());
            }
        }
        let reason = if rounds.is_empty() { Reason::Circular } else { Reason::DirectRecursion };
        if !rounds.is_empty() {
            let tail = self.add(member, "", true);
            for symbols in bases.iter_mut().chain(&mut rounds) {
                symbols.push(Symbol::Nonterminal(tail));
            }
            rounds.push(Vec::new());
            self.draft.replace(tail, distinct(rounds));
        }
        self.draft.replace(member, bases);
        self.draft.note_change(reason, member, first_new);
        Some(())
    }
}

fn member_of(knot: &[usize], symbol: &Symbol) -> Option<usize> {
    symbol.nonterminal().filter(|index| knot.binary_search(index).is_ok())
}
