//! Inputs at and just past the ends of each bounded repetition and each range of characters.

use std::collections::{BTreeMap, BTreeSet};

use quartet_grammars::Origin;

use super::{Case, Coverage, FAMILY_LIMIT, Goal, Slot, slots};
use crate::{
    clock::Clock,
    generate::{Model, folklore},
    parts::{is_one_character, is_over_characters},
    symbols::Id,
};

/// Characters that a parser is apt to let in where the grammar has none of them.
const INTRUDERS: [char; 12] = ['\r', '\n', '\t', ' ', '\0', '\u{c}', 'a', '0', '_', '-', ',', 'é'];

/// The most ranges of one set whose ends are tried.
const RANGE_LIMIT: usize = 12;

pub(super) fn cases(model: &Model, clock: Clock<'_>, totals: &mut Coverage) -> Vec<Case> {
    let mut cases = BTreeMap::new();
    for slot in slots(model, clock) {
        if is_counted(model, &slot) {
            let once = model.rules.shortest(&[slot.symbol()]);
            for rounds in [0, 2] {
                let terminals = slot.frame(model, 1).around(&once.repeat(rounds));
                cases.entry(model.vocabulary.plainly(&terminals)).or_insert(None);
            }
        }
        if is_one_character(model, slot.symbol()) {
            let (before, after) = slot.texts(model, 1);
            for &(low, high) in
                model.first_characters(slot.symbol()).ranges().iter().take(RANGE_LIMIT)
            {
                let ends = [low, high].map(|end| (Some(end), Some(Goal::Spelling)));
                let past = [('\0'..low).next_back(), (high..=char::MAX).nth(1)].map(|c| (c, None));
                for (character, goal) in ends.into_iter().chain(past).filter(|_| low < high) {
                    let text = character.map(|character| format!("{before}{character}{after}"));
                    cases.extend(text.map(|text| (text, goal)));
                }
            }
        }
        if cases.len() > FAMILY_LIMIT {
            break;
        }
    }
    totals.spellings.total += cases.values().flatten().count();
    cases.into_iter().map(|(text, goal)| Case { text, goal }).collect()
}

/// For a grammar over characters, what the lexer's inputs are for others: stray characters in each
/// place, and what other languages take for a number.
pub(super) fn strays(model: &Model, clock: Clock<'_>) -> BTreeSet<String> {
    let mut cases = BTreeSet::new();
    for slot in slots(model, clock).take_while(|_| is_over_characters(model)) {
        for width in 0..=usize::from(is_one_character(model, slot.symbol())) {
            let (before, after) = slot.texts(model, width);
            cases.extend(INTRUDERS.map(|stray| format!("{before}{stray}{after}")));
        }
        if slot.position + 1 == slot.symbols.len() {
            let (before, after) = slot.texts(model, 1);
            let last = model.vocabulary.plainly(&model.rules.shortest(&[slot.symbol()]));
            cases.extend(INTRUDERS.map(|stray| format!("{before}{last}{stray}{after}")));
        }
        let is_number = |&(low, high): &(char, char)| low <= '1' && ('9'..'a').contains(&high);
        let is_rule = slot.symbol().nonterminal().map(Id::index)
            < Some(model.reference.grammar().rules().len());
        if is_rule && model.rules.grows(slot.symbol()) && slot.symbols.len() == 1 {
            let (before, after) = slot.texts(model, 1);
            let values = folklore::VALUES.iter().map(|value| format!("{before}{value}{after}"));
            let has_digits = model.first_characters(slot.symbol()).ranges().iter().any(is_number);
            cases.extend(values.filter(|_| has_digits));
        }
        if cases.len() > FAMILY_LIMIT {
            break;
        }
    }
    cases
}

/// `a{2,4}` is unrolled to `a a [ a [ a ] ]`. So one round less or more in a run of like symbols,
/// or in an option, passes each of its ends.
fn is_counted(model: &Model, slot: &Slot<'_>) -> bool {
    let origin = model.reference.bnf()[slot.head].origin;
    let follows_its_like = slot.symbols[..slot.position].last() == Some(&slot.symbol());
    follows_its_like || origin == Origin::Option && slot.symbols.len() == 1
}
