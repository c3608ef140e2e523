//! The rule that would state a limit which a specification gives only in prose.

use std::collections::HashSet;

use quartet_grammars::parts::CharSet;

use super::diagnosis::Diagnosis;
use crate::{
    generate::{Model, spellings},
    numbers::Number,
    parts::{Part, is_one_character, parts},
    symbols::{Id, Symbol},
    values::Values,
};

/// A part that is just the blamed number or character, and its rule without the `failing` values.
pub(super) fn rule(
    model: &Model,
    diagnosis: &Diagnosis,
    failing: &Values,
) -> Option<(Part, String)> {
    let (text, (hole, _)) = (diagnosis.input(), diagnosis.hole.as_ref()?);
    let mut parts = parts(model, text).into_iter().filter(|part| part.span == *hole);
    let (part, pattern) = match &diagnosis.limit {
        Some((number, survey)) => {
            let part = parts.rfind(|part| !is_one_character(model, part.symbol))?;
            is_all_digits(model, part.symbol, number.radix).then_some(())?;
            (part, of_numbers(model, text, number, &survey.passing)?)
        }
        None => {
            let part = parts.find(|part| is_one_character(model, part.symbol))?;
            // Outside ASCII only a few characters have been tried.
            let ascii = |value| u8::try_from(value).ok().filter(u8::is_ascii).map(char::from);
            let ranges = failing.ranges().map(|(low, high)| ascii(low).zip(ascii(high)));
            let refused = CharSet::new(ranges.collect::<Option<Vec<_>>>()?);
            let rest = model.first_characters(part.symbol).minus(&refused);
            (part, Some(rest).filter(|rest| !rest.is_empty())?.to_string())
        }
    };
    let grammar = model.reference.grammar();
    let rule = match part.symbol {
        Symbol::Nonterminal(rule) => grammar.display_rule(rule.index()).to_string(),
        Symbol::Terminal(_) if grammar.is_over_characters() => return None,
        Symbol::Terminal(token) => grammar.display_spelling(token.index()),
    };
    Some((part, format!("{} = /{pattern}/ ;", rule.split_once(" = ")?.0)))
}

/// Whether the symbol's texts seem to have nothing but digits.
fn is_all_digits(model: &Model, symbol: Symbol, radix: u32) -> bool {
    let (mut pending, mut seen) = (vec![symbol], HashSet::new());
    while let Some(symbol) = pending.pop() {
        match symbol {
            _ if !seen.insert(symbol) => {}
            Symbol::Nonterminal(head) => pending.extend(
                model.rules.choices(head).flat_map(|it| &model.rules.production(it).symbols),
            ),
            Symbol::Terminal(terminal) => {
                let is_other = |text: &String| !text.chars().all(|c| c.is_digit(radix));
                let mut texts = spellings::of(model, terminal).into_iter().filter(is_other);
                if texts.any(|text| model.spells(symbol, &text)) {
                    return false;
                }
            }
        }
    }
    true
}

/// Only for decimal numbers with a greatest value.
fn of_numbers(model: &Model, text: &str, number: &Number, passing: &Values) -> Option<String> {
    let greatest = passing.ranges().next_back()?.1;
    (number.radix == 10 && greatest <= u128::from(u64::MAX)).then_some(())?;
    let mut choices = Vec::new();
    for (mut low, high) in passing.ranges() {
        while low <= high {
            let end = high.min(10_u128.pow(number.spell(low).len() as u32) - 1);
            choices.extend(between(&number.spell(low), &number.spell(end)));
            low = end + 1;
        }
    }
    let padded = [&text[..number.span.start], "00", &text[number.span.start..]].concat();
    let may_be_padded = number.width.is_none() && model.reference.check(&padded).is_ok();
    Some(if may_be_padded { format!("0*({})", choices.join("|")) } else { choices.join("|") })
}

/// Patterns that together match the numbers from `low` to `high`, which have as many digits.
fn between(low: &str, high: &str) -> Vec<String> {
    let (Some(first), Some(last)) = (low.bytes().next(), high.bytes().next()) else {
        return vec![String::new()];
    };
    let (least, most) = ("0".repeat(low.len() - 1), "9".repeat(low.len() - 1));
    let after = |digit: u8, low: &str, high: &str| -> Vec<String> {
        between(low, high).iter().map(|rest| format!("{}{rest}", char::from(digit))).collect()
    };
    if first == last {
        return after(first, &low[1..], &high[1..]);
    }
    // Between these two first digits, any digits may follow.
    let (from, to) = (first + u8::from(low[1..] != least), last - u8::from(high[1..] != most));
    let mut patterns = if from > first { after(first, &low[1..], &most) } else { Vec::new() };
    let digit = if from == to {
        char::from(from).into()
    } else {
        format!("[{}-{}]", char::from(from), char::from(to))
    };
    let rest = match least.len() {
        count @ 0..2 => "[0-9]".repeat(count),
        count => format!("[0-9]{{{count}}}"),
    };
    patterns.extend((from <= to).then_some(digit + &rest));
    patterns.extend(if to < last { after(last, &least, &high[1..]) } else { Vec::new() });
    patterns
}

#[cfg(test)]
mod tests {
    use regex_automata::meta::Regex;

    use super::between;

    #[test]
    fn a_range_of_numbers_as_a_pattern() {
        assert_eq!(between("01", "12").join("|"), "0[1-9]|1[0-2]");
        for (low, high) in [(0, 59), (7, 7), (100, 255), (19, 20), (1, 999), (123, 876)] {
            let pattern = between(&format!("{low:03}"), &format!("{high:03}")).join("|");
            let regex = Regex::new(&format!("^({pattern})$")).unwrap();
            assert!((0..1000).filter(|n| regex.is_match(&format!("{n:03}"))).eq(low..=high));
        }
    }
}
