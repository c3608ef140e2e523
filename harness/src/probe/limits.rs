//! Both sides of each limit that the parser sets to a number.

use std::collections::HashSet;

use super::{oracle::Oracle, phrasebook::Phrasebook};
use crate::{
    generate::spellings,
    numbers::{Number, numbers},
    parts::{Part, is_spelt, parts},
    symbols::Symbol,
    values::Values,
};

/// How many values a number takes while its neighbour is at its limit.
const NEIGHBOURS: usize = 32;

/// The longest spelling of a token whose numbers are tried.
const LONGEST_TOKEN: usize = 12;

pub(super) fn probe(book: &Phrasebook<'_>, oracle: &mut Oracle<'_>) {
    let (model, mut sentences, mut places) = (book.model, HashSet::new(), HashSet::new());
    let specimens = book.specimens.iter().map(|specimen| book.sentence(specimen));
    for text in specimens.chain(other_spellings(book)) {
        if oracle.is_spent() {
            return;
        }
        let is_new = text.contains(|c: char| c.is_ascii_digit()) && sentences.insert(text.clone());
        if !is_new || !oracle.takes(&text) {
            continue;
        }
        let parts = parts(model, &text);
        let parent = |part: &Part| part.parent.map(|index| parts[index].symbol);
        let mut limited = Vec::new();
        for number in numbers(model, &text, &parts, |_| true) {
            // A sign or an `e` before a number gives it other limits.
            let (part, sign) = (&parts[number.part], text[..number.span.start].chars().next_back());
            let sign = sign.filter(|&sign| sign == '-' || number.span.start > part.span.start);
            if places.insert((part.symbol, parent(part), sign, number.width)) {
                let survey =
                    number.survey(model, &text, |text| oracle.verdict(text) == Some(false));
                let is_limited = !survey.failing.is_empty() && number.width.is_some();
                limited.extend(is_limited.then_some((number, survey.passing)));
            }
        }
        for pair in limited.windows(2) {
            oracle.try_leads(together(&text, &pair[0], &pair[1]));
            oracle.try_leads(together(&text, &pair[1], &pair[0]));
        }
    }
}

/// A token may have several numbers, as `-1.1e1` has.
fn other_spellings<'b>(book: &'b Phrasebook<'_>) -> impl Iterator<Item = String> + 'b {
    let model = book.model;
    model.vocabulary.spellable.iter().flat_map(move |&terminal| {
        let symbol = Symbol::Terminal(terminal);
        let context = book.contexts(symbol).first().filter(|_| is_spelt(model, symbol));
        let texts = context.iter().flat_map(|_| spellings::of(model, terminal));
        let mut forms = HashSet::new();
        let texts = texts.map(|text| text.replace('0', "1")).filter(|text| {
            let form = text.replace(|c: char| c.is_ascii_digit(), "");
            text.len() < LONGEST_TOKEN
                && form != *text
                && model.spells(symbol, text)
                && forms.insert(form)
        });
        texts.filter_map(|text| Some(book.within(context?, &text))).collect::<Vec<_>>()
    })
}

/// One limit may depend on another number, as the last day does on the month. So the first number
/// is at its greatest while the second takes its first values. Both have a fixed width.
fn together(text: &str, first: &(Number, Values), second: &(Number, Values)) -> Vec<String> {
    let Some((_, greatest)) = first.1.ranges().next_back() else {
        return Vec::new();
    };
    let text = first.0.with(text, greatest);
    let values = second.1.ranges().flat_map(|(low, high)| low..=high).take(NEIGHBOURS);
    values.map(|value| second.0.with(&text, value)).collect()
}
