//! Left factoring: `A = x y | x z` becomes `A = x A'` and `A' = y | z`.
//!
//! Where alternatives start with the same token but different symbols, those symbols are replaced
//! by their own alternatives until the prefix shows. That need not end, since some languages have no
//! LL(1) grammar. So each rule is tried with less and less ambition, and the first try to end is kept.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{
    Alternatives,
    draft::{Draft, distinct},
    story::Reason,
};
use crate::{Bnf, Sets, Symbol, TerminalSet, analysis::budget::Budget, analysis::corners::Corners};

/// The symbols that may be looked at in search of hidden prefixes: in all, and in one try.
const STEPS: usize = 2_000_000;
const STEPS_PER_TRY: usize = 100_000;

/// The new rules that one try may make, beyond one for each alternative.
const SPARE_RULES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ambition {
    /// Only prefixes that are written out.
    Visible,
    /// Also prefixes behind rules.
    Hidden,
    /// Also a symbol that could take the token after it, as in `{ "," item } [ "," ]`.
    Overlapping,
}

struct Factorer {
    bnf: Bnf,
    sets: Sets,
    corners: Corners,
    left_recursive: HashSet<usize>,
    /// The tokens with which a nonterminal can go on, where it could also end.
    going_on: Vec<TerminalSet>,
}

/// What becomes of one rule of a plan.
struct Stages {
    /// Its alternatives at first.
    given: Alternatives,
    /// With common prefixes brought to light.
    exposed: Alternatives,
    factored: Alternatives,
}

/// Returns the shortfalls.
pub(super) fn factor(draft: &mut Draft<'_>) -> Vec<String> {
    let factorer = Factorer::new(draft.bnf());
    let mut budget = Budget(STEPS);
    for nonterminal in 0..draft.next_index() {
        let mut attempt = |ambition| {
            let first_new = draft.next_index();
            let plan =
                |budget: &mut Budget| factorer.plan(nonterminal, first_new, ambition, budget);
            match ambition {
                Ambition::Visible => plan(&mut Budget(usize::MAX)),
                _ => budget.share(STEPS_PER_TRY, plan),
            }
        };
        let ambitions = [Ambition::Overlapping, Ambition::Hidden, Ambition::Visible];
        let plan = ambitions.into_iter().find_map(&mut attempt).unwrap_or_default();
        let first_new = draft.next_index();
        for (index, stages) in plan.iter().enumerate() {
            let target = if index == 0 { nonterminal } else { draft.add(nonterminal, "") };
            draft.replace(target, stages.factored.clone());
        }
        note_steps(draft, &plan, nonterminal, first_new);
    }
    shortfalls(draft)
}

fn note_steps(draft: &mut Draft<'_>, plan: &[Stages], nonterminal: usize, first_new: usize) {
    let mut unmentioned = (first_new..).zip(plan.iter().skip(1)).peekable();
    let targets = [nonterminal].into_iter().chain(first_new..);
    for (target, Stages { given, exposed, factored }) in targets.zip(plan) {
        if target == nonterminal && draft.has_changed(nonterminal) {
            draft.note(|_| (Reason::Repeated, vec![(target, given.clone())]));
        }
        if exposed != given {
            draft.note(|_| {
                let gone = given.iter().filter(|symbols| !exposed.contains(symbols));
                let opened =
                    BTreeSet::from_iter(gone.filter_map(|symbols| symbols.first()?.nonterminal()));
                (Reason::Open(Vec::from_iter(opened)), vec![(target, exposed.clone())])
            });
        }
        if factored != exposed {
            draft.note(|_| {
                let (mut prefixes, mut changes) = (Vec::new(), vec![(target, factored.clone())]);
                let new = factored.iter().filter(|symbols| !exposed.contains(symbols));
                for (&rest, prefix) in new.filter_map(|symbols| symbols.split_last()) {
                    prefixes.push(prefix.to_vec());
                    let made = unmentioned.next_if(|&(rule, _)| rest == Symbol::Nonterminal(rule));
                    changes.extend(made.map(|(rule, stages)| (rule, stages.given.clone())));
                }
                (Reason::Factor(prefixes), changes)
            });
        }
    }
}

/// A message for each rule in which two alternatives still start with the same token.
fn shortfalls(draft: &Draft<'_>) -> Vec<String> {
    let Factorer { bnf, sets, left_recursive, .. } = Factorer::new(draft.bnf());
    let mut messages = BTreeSet::new();
    let reachable = bnf.reachable();
    for nonterminal in (0..draft.next_index()).filter(|&index| reachable[index]) {
        let alternatives = draft.alternatives(nonterminal);
        let firsts: Vec<_> =
            alternatives.iter().map(|symbols| sets.first_of(&bnf, symbols)).collect();
        if TerminalSet::shared(&bnf, &firsts).first().is_some() {
            let leading = alternatives.iter().flat_map(|symbols| sets.leading(symbols));
            let mut leading = leading.filter_map(|symbol| symbol.nonterminal());
            let reason = if leading.any(|symbol| left_recursive.contains(&symbol)) {
                "left recursion must be removed first"
            } else {
                "the search for their common prefix did not come to an end"
            };
            let name = draft.rule_name(nonterminal);
            messages.insert(format!("{name} still has alternatives that start alike: {reason}"));
        }
    }
    messages.into_iter().collect()
}

impl Factorer {
    fn new(bnf: Bnf) -> Self {
        let sets = Sets::new(&bnf);
        let corners = Corners::left(&bnf, &sets);
        let left_recursive = corners.knots().flatten().copied().collect();
        Self { going_on: sets.going_on(&bnf), bnf, sets, corners, left_recursive }
    }

    fn alternatives(&self, nonterminal: usize) -> impl Iterator<Item = &[Symbol]> {
        let productions = self.bnf.nonterminals()[nonterminal].productions.clone();
        self.bnf.productions()[productions].iter().map(|production| &production.symbols[..])
    }

    /// What becomes of `nonterminal`, and then of new rules numbered from `first_new`.
    fn plan(
        &self,
        nonterminal: usize,
        first_new: usize,
        ambition: Ambition,
        budget: &mut Budget,
    ) -> Option<Vec<Stages>> {
        let whole = distinct(self.alternatives(nonterminal).map(<[_]>::to_vec).collect());
        let mut most_rules = 0;
        // Coming to the same choice again closes a loop, which is how a repetition is factored.
        let mut known = HashMap::from([(sorted(&whole), nonterminal)]);
        let (mut choices, mut plan) = (vec![whole], Vec::new());
        while let Some(given) = choices.get_mut(plan.len()).map(std::mem::take) {
            let exposed = self.expose(given.clone(), ambition, budget)?;
            most_rules =
                most_rules.max(if plan.is_empty() { exposed.len() + SPARE_RULES } else { 0 });
            let mut factored = Vec::new();
            for group in by_first_symbol(&exposed) {
                let length = self.prefix_length(&group, ambition, budget)?;
                let mut symbols = group[0][..length].to_vec();
                if group.len() > 1 || length < group[0].len() {
                    let mut rests: Alternatives =
                        group.iter().map(|s| s[length..].to_vec()).collect();
                    rests.sort_by_key(Vec::is_empty);
                    let (key, new) = (sorted(&rests), first_new + choices.len() - 1);
                    let rule = match ambition {
                        Ambition::Visible => new,
                        _ => *known.entry(key).or_insert(new),
                    };
                    choices.extend((rule == new).then_some(rests));
                    symbols.push(Symbol::Nonterminal(rule));
                }
                factored.push(symbols);
            }
            if choices.len() > most_rules {
                return None;
            }
            plan.push(Stages { given, exposed, factored });
        }
        Some(plan)
    }

    /// Replaces first symbols by their alternatives until those that differ share no token.
    fn expose(
        &self,
        mut choice: Alternatives,
        ambition: Ambition,
        budget: &mut Budget,
    ) -> Option<Alternatives> {
        if ambition == Ambition::Visible {
            return Some(choice);
        }
        loop {
            budget.spend(choice.iter().map(|symbols| 1 + symbols.len()).sum())?;
            let hiding = self.hiding(&choice, ambition);
            // The highest go first, as they may start with the others.
            let Some(height) = hiding.iter().map(|&symbol| self.corners.height(symbol)).max()
            else {
                return Some(choice);
            };
            let mut exposed = Vec::new();
            for symbols in choice {
                match symbols.first() {
                    Some(&first @ Symbol::Nonterminal(rule))
                        if hiding.contains(&first) && self.corners.height(first) == height =>
                    {
                        for start in self.alternatives(rule) {
                            budget.spend(start.len() + symbols.len())?;
                            exposed.push([start, &symbols[1..]].concat());
                        }
                    }
                    _ => exposed.push(symbols),
                }
            }
            choice = distinct(exposed);
        }
    }

    /// The first symbols that hide a common prefix, and can be looked into.
    fn hiding(&self, choice: &Alternatives, ambition: Ambition) -> HashSet<Symbol> {
        let groups = by_first_symbol(choice);
        let first_of = |group: &Vec<&[Symbol]>| {
            let mut first = TerminalSet::empty(&self.bnf);
            for symbols in group {
                self.sets.add_first_of(symbols.iter().copied(), &mut first);
            }
            first
        };
        let firsts: Vec<TerminalSet> = groups.iter().map(first_of).collect();
        let shared = TerminalSet::shared(&self.bnf, &firsts);
        let clashing = groups.iter().zip(&firsts).filter(|(group, first)| {
            first.meets(&shared) || group.iter().any(|symbols| self.overlaps(symbols, ambition))
        });
        let symbols = clashing.filter_map(|(group, _)| group[0].first().copied());
        symbols.filter(|&symbol| self.openable(symbol).is_some()).collect()
    }

    fn openable(&self, symbol: Symbol) -> Option<usize> {
        symbol.nonterminal().filter(|rule| !self.left_recursive.contains(rule))
    }

    /// Whether the first symbol could take a token that the rest could start with.
    fn overlaps(&self, symbols: &[Symbol], ambition: Ambition) -> bool {
        let first = symbols.first().and_then(|&first| self.openable(first));
        first.filter(|_| ambition == Ambition::Overlapping).is_some_and(|first| {
            self.going_on[first].meets(&self.sets.first_of(&self.bnf, &symbols[1..]))
        })
    }

    /// How many symbols a group has in common, up to the first that must be looked into.
    fn prefix_length(
        &self,
        group: &[&[Symbol]],
        ambition: Ambition,
        budget: &mut Budget,
    ) -> Option<usize> {
        for (position, symbol) in group[0].iter().enumerate().skip(1) {
            for symbols in group {
                if symbols.get(position) != Some(symbol) {
                    return Some(position);
                }
                if ambition == Ambition::Overlapping {
                    budget.spend(self.sets.leading(&symbols[position..]).len())?;
                    if self.overlaps(&symbols[position..], ambition) {
                        return Some(position);
                    }
                }
            }
        }
        Some(group[0].len())
    }
}

/// The alternatives in groups that start with the same symbol, in the order of their first members.
fn by_first_symbol(choice: &Alternatives) -> Vec<Vec<&[Symbol]>> {
    let (mut groups, mut index_of) = (Vec::new(), HashMap::new());
    for symbols in choice {
        let index = *index_of.entry(symbols.first()).or_insert(groups.len());
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(&symbols[..]);
    }
    groups
}

fn sorted(choice: &Alternatives) -> Alternatives {
    let mut sorted = choice.clone();
    sorted.sort_unstable();
    sorted
}
