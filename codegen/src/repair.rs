//! Makes a grammar LL(1) where the transformations can, and settles a dangling `else`.

use std::collections::BTreeSet;

use quartet_grammars::{
    Analysis, Bnf, Conflict, ConflictKind, Grammar, Origin, Production, Symbol, Transformation,
};

use crate::refusal::{Refusal, place_of};

/// A grammar in which one token of lookahead makes every choice.
pub(super) struct Repaired {
    pub(super) grammar: Grammar,
    pub(super) analysis: Analysis,
    /// Its only conflicts. In each, an optional part is taken whenever it can start.
    pub(super) dangling: Vec<Conflict>,
    pub(super) notes: Vec<String>,
}

pub(super) fn repair(original: &Grammar) -> Result<Repaired, Refusal> {
    let (mut grammar, mut analysis) = (original.clone(), Analysis::new(original));
    let mut to_try = vec![Transformation::LeftFactor];
    if !analysis.left_recursion().is_empty() || !analysis.cycles().is_empty() {
        to_try.push(Transformation::RemoveLeftRecursion);
    }
    let (mut steps, mut dropped) = (Vec::new(), Vec::new());
    let mut nearest: Option<(usize, Refusal)> = None;
    loop {
        let (dangling, conflicts): (Vec<_>, Vec<_>) = (analysis.conflicts().iter())
            .filter(|conflict| !analysis.unreachable().contains(&conflict.rule))
            .cloned()
            .partition(|conflict| is_dangling(&analysis, conflict));
        let listed: usize = analysis.conflicts().iter().map(|one| one.terminals.len()).sum();
        if conflicts.is_empty() && listed == analysis.sets().conflicting_cells() {
            let notes = notes(&analysis, &steps, &dropped, &dangling);
            return Ok(Repaired { grammar, analysis, dangling, notes });
        }
        // Conflicts that only come of left recursion would hide those that need the author.
        let distance = if to_try.len() > 1 { usize::MAX } else { conflicts.len() };
        let here = refusal(original, &grammar, &steps, conflicts);
        let best = nearest.filter(|best| best.0 <= distance).unwrap_or((distance, here));
        let Some(step) = to_try.pop() else { return Err(best.1) };
        let result = grammar.transform(step);
        if result.grammar.to_string() != grammar.to_string() {
            steps.push(step);
        }
        dropped.extend(result.dropped);
        (analysis, grammar, nearest) = (Analysis::new(&result.grammar), result.grammar, Some(best));
    }
}

/// That `conflicts` are left in `nearest`, which the `steps` made of `original`.
fn refusal(
    original: &Grammar,
    nearest: &Grammar,
    steps: &[Transformation],
    conflicts: Vec<Conflict>,
) -> Refusal {
    let what = "the grammar is not LL(1), and the transformations do not make it so";
    let span =
        conflicts.first().and_then(|one| place_of(&nearest.rules()[one.rule].name, original));
    let help = match steps {
        [] => "`quartet grammar` explains each conflict".to_owned(),
        _ => format!("these are the rules that `quartet grammar {}` prints", flags(steps)),
    };
    let mut refusal = Refusal::new(what.into(), span, &help);
    refusal.conflicts = Some((nearest.clone().into(), conflicts));
    refusal
}

/// Whether the conflict is between taking an optional part, and leaving its first token to just the
/// same optional part of an outer rule. The inner one can then always take it: that changes the
/// tree, but loses no sentence. In `S = [ "a" ] "a"` it would lose one.
fn is_dangling(analysis: &Analysis, conflict: &Conflict) -> bool {
    let (bnf, sets, part) = (analysis.bnf(), analysis.sets(), conflict.nonterminal);
    let is_empty = |&production: &usize| bnf.productions()[production].symbols.is_empty();
    // A list that ends in itself, such as that of `E = E "+" E`, is about precedence instead.
    let is_list = bodies(bnf, part).any(|body| body.last() == Some(&Symbol::Nonterminal(part)));
    if conflict.kind != ConflictKind::FirstFollow
        || !matches!(&conflict.productions[..], [one, two] if is_empty(one) != is_empty(two))
        || is_list
    {
        return false;
    }
    let is_nullable = |symbol: &Symbol| symbol.nonterminal().is_some_and(|n| sets.is_nullable(n));
    // The symbols of `list` up to the first that cannot be empty.
    let reach = |list: Vec<Symbol>| -> Vec<Symbol> {
        let length = list.iter().position(|symbol| !is_nullable(symbol));
        list.into_iter().take(length.map_or(usize::MAX, |index| index + 1)).collect()
    };

    // What can come straight after the part: first in its own rules, and then in their callers.
    let (mut followers, mut ends_in_part) = (Vec::new(), vec![part]);
    let mut seen = BTreeSet::from([part]);
    while let Some(inner) = ends_in_part.pop() {
        for Production { head, symbols, .. } in bnf.productions() {
            for at in (0..symbols.len()).filter(|&at| symbols[at] == Symbol::Nonterminal(inner)) {
                let after = &symbols[at + 1..];
                followers.extend(reach(after.to_vec()));
                ends_in_part
                    .extend((after.iter().all(is_nullable) && seen.insert(*head)).then_some(*head));
            }
        }
    }
    let mut seen = BTreeSet::new();
    while let Some(follower) = followers.pop() {
        match follower {
            Symbol::Terminal(token) if conflict.terminals.contains(&token) => return false,
            Symbol::Nonterminal(other)
                if seen.insert(other) && !bodies(bnf, other).eq(bodies(bnf, part)) =>
            {
                followers.extend(bodies(bnf, other).flat_map(|body| reach(body.to_vec())));
            }
            _ => {}
        }
    }
    true
}

fn bodies(bnf: &Bnf, nonterminal: usize) -> impl Iterator<Item = &[Symbol]> {
    let productions = &bnf.productions()[bnf.nonterminals()[nonterminal].productions.clone()];
    productions.iter().map(|production| &production.symbols[..])
}

fn notes(
    analysis: &Analysis,
    steps: &[Transformation],
    dropped: &[String],
    dangling: &[Conflict],
) -> Vec<String> {
    let bnf = analysis.bnf();
    let mut notes = Vec::new();
    if !steps.is_empty() {
        notes.push(format!(
            "the grammar is not LL(1), so it was rewritten as by `quartet grammar {}`; the \
             language is the same, but the trees have the new rules",
            flags(steps)
        ));
    }
    let left_out = |line| format!("`{line}` is left out, as its rule has changed");
    notes.extend(dropped.iter().map(left_out));
    notes.extend(dangling.iter().map(|conflict| {
        let token = bnf.display_symbol(Symbol::Terminal(conflict.terminals[0]));
        let rule = bnf.name(Symbol::Nonterminal(conflict.rule));
        let place = match bnf.nonterminals()[conflict.nonterminal].origin {
            Origin::Rule => "",
            _ => "an option of ",
        };
        format!(
            "{token} starts {place}`{rule}`, and could belong to an inner or an outer one; like a \
             dangling `else`, it goes with the nearest"
        )
    }));
    notes
}

/// The options of `quartet grammar` that take these steps.
fn flags(steps: &[Transformation]) -> String {
    steps.iter().map(|step| format!("--{}", step.name())).collect::<Vec<_>>().join(" ")
}
