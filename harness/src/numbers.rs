//! The numbers in a sentence, and the search for the values at which a parser changes its mind.

use std::{collections::BTreeMap, ops::Range};

use crate::{
    generate::Model,
    parts::{Part, is_one_character, is_over_characters, is_spelt},
    symbols::Symbol,
    values::Values,
};

/// Each value is tried of a number that has no more than this.
const FEW_VALUES: u128 = 256;

/// The sizes of machine types, and lengths round those of their greatest values.
const BITS: [u32; 10] = [7, 8, 15, 16, 31, 32, 53, 63, 64, 127];
const DIGITS: [u32; 8] = [1, 2, 3, 4, 7, 12, 20, 38];

/// The ends of the surrogates, which are a hole among the code points.
const SURROGATES: [u128; 4] = [0xd7ff, 0xd800, 0xdfff, 0xe000];

/// A run of digits.
#[derive(Clone, Debug)]
pub(crate) struct Number {
    pub(crate) span: Range<usize>,
    /// The index of the smallest part that holds it.
    pub(crate) part: usize,
    pub(crate) radix: u32,
    /// How many digits it has, if it can have no fewer.
    pub(crate) width: Option<usize>,
    is_upper_case: bool,
}

/// The numbers of a sentence that lie in the `wanted` rules and tokens.
pub(crate) fn numbers(
    model: &Model,
    text: &str,
    parts: &[Part],
    wanted: impl Fn(&Part) -> bool,
) -> Vec<Number> {
    let mut owners = vec![None; text.len()];
    for (index, part) in parts.iter().enumerate() {
        if is_spelt(model, part.symbol)
            || is_over_characters(model) && !is_one_character(model, part.symbol)
        {
            owners[part.span.clone()].fill(Some(index));
        }
    }
    let mut runs: Vec<(Range<usize>, usize)> = Vec::new();
    for (at, owner) in owners.into_iter().enumerate() {
        let Some(owner) = owner.filter(|&owner| wanted(&parts[owner])) else { continue };
        let place = Place { model, text, owner: &parts[owner] };
        // In `digits = digit digits` each digit has a rule of its own.
        let is_tail = || model.rules.grows(place.owner.symbol) && place.owner.span.start == at;
        match runs.last_mut() {
            _ if !place.is_digit(at) => {}
            Some((span, first)) if span.end == at && (*first == owner || is_tail()) => {
                span.end += 1
            }
            _ => runs.push((at..at + 1, owner)),
        }
    }
    let number = |(span, mut part): (Range<usize>, usize)| {
        while parts[part].span.end < span.end {
            part = parts[part].parent?;
        }
        Place { model, text, owner: &parts[part] }.number(span, part)
    };
    runs.into_iter().filter_map(number).collect()
}

/// A part of a sentence, whose digits are known by what else the grammar allows in their place.
struct Place<'p> {
    model: &'p Model,
    text: &'p str,
    owner: &'p Part,
}

impl Place<'_> {
    fn allows(&self, old: Range<usize>, new: &str) -> bool {
        let (text, span, reference) = (self.text, &self.owner.span, &self.model.reference);
        match self.owner.symbol {
            symbol @ Symbol::Terminal(_) => {
                let token = [&text[span.start..old.start], new, &text[old.end..span.end]].concat();
                self.model.spells(symbol, &token)
            }
            _ => reference.check(&[&text[..old.start], new, &text[old.end..]].concat()).is_ok(),
        }
    }

    /// The `1` of the name `a1` is no digit, and nor is the `e` of `1e5`.
    fn is_digit(&self, at: usize) -> bool {
        let (byte, allows) = (self.text.as_bytes()[at], |new| self.allows(at..at + 1, new));
        let other_letter = if byte.is_ascii_uppercase() { ["C", "G"] } else { ["c", "g"] };
        byte.is_ascii_hexdigit()
            && !allows(other_letter[1])
            && (byte.is_ascii_digit() || allows("1") && allows(other_letter[0]))
    }

    fn number(&self, span: Range<usize>, part: usize) -> Option<Number> {
        let (digits, last) = (&self.text[span.clone()], span.end - 1..span.end);
        let allows = |new| self.allows(last.clone(), new);
        let is_upper_case = !digits.contains(char::is_lowercase) && allows("C");
        let radix = match () {
            () if is_upper_case || allows("c") => 16,
            () if allows("8") => 10,
            () if allows("7") => 8,
            () if allows("2") => 10,
            () => (allows("0") && allows("1")).then_some(2)?,
        };
        let width = (span.len() > 1 && !allows("")).then_some(span.len());
        Some(Number { span, part, radix, width, is_upper_case })
    }
}

impl Number {
    /// A value too great for the type is its greatest.
    pub(crate) fn value(&self, text: &str) -> u128 {
        u128::from_str_radix(&text[self.span.clone()], self.radix).unwrap_or(u128::MAX)
    }

    pub(crate) fn spell(&self, value: u128) -> String {
        let width = self.width.unwrap_or(1);
        match self.radix {
            2 => format!("{value:0width$b}"),
            8 => format!("{value:0width$o}"),
            16 if self.is_upper_case => format!("{value:0width$X}"),
            16 => format!("{value:0width$x}"),
            _ => format!("{value:0width$}"),
        }
    }

    /// `text` with another value for this number.
    pub(crate) fn with(&self, text: &str, value: u128) -> String {
        [&text[..self.span.start], &self.spell(value), &text[self.span.end..]].concat()
    }

    /// The same number, once it has been given more digits or fewer.
    pub(crate) fn moved_to(self, span: Range<usize>) -> Self {
        Self { span, ..self }
    }

    fn greatest(&self) -> u128 {
        let count = self.width.and_then(|width| u128::from(self.radix).checked_pow(width as u32));
        count.map_or(u128::MAX, |count| count - 1)
    }

    /// The values with which `text` passes and those with which it `fails`, as far as some
    /// landmarks and a search between them can tell. Only sentences are tried.
    pub(crate) fn survey(
        &self,
        model: &Model,
        text: &str,
        mut fails: impl FnMut(&str) -> bool,
    ) -> Survey {
        let is_sentence = |value| model.reference.check(&self.with(text, value)).is_ok();
        let mut test = |value| is_sentence(value).then(|| fails(&self.with(text, value)));
        let radix = u128::from(self.radix);
        let is_small = self.greatest() < FEW_VALUES || !is_sentence(radix * radix);
        let mut landmarks = vec![0, 1, self.value(text), self.greatest()];
        if is_small {
            landmarks.extend(0..FEW_VALUES.min(radix.pow(3)));
        } else {
            let powers = BITS.map(|bits| 1 << bits).into_iter();
            let powers = powers.chain(DIGITS.map(|digits| 10_u128.pow(digits)));
            landmarks.extend(powers.flat_map(|power| [power - 1, power]));
            landmarks.extend(SURROGATES.into_iter().filter(|_| self.radix == 16));
        }
        landmarks.retain(|&value| value <= self.greatest());
        let mut known: BTreeMap<u128, bool> =
            landmarks.into_iter().filter_map(|value| Some((value, test(value)?))).collect();
        let points: Vec<_> = known.clone().into_iter().collect();
        for pair in points.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let (mut low, mut high) = (pair[0].0, pair[1].0);
            // A limit is most often at a landmark, so the values beside the two come first.
            let mut guesses = [low + 1, high - 1].into_iter();
            while high - low > 1 {
                let middle = guesses.next().unwrap_or(low.midpoint(high));
                let Some(verdict) = test(middle) else { break };
                known.insert(middle, verdict);
                *(if verdict == pair[0].1 { &mut low } else { &mut high }) = middle;
            }
        }
        let points: Vec<_> = known.into_iter().collect();
        let with = |verdict: bool| {
            let runs = points.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 == verdict);
            runs.map(|run| run[0].0..=run[run.len() - 1].0).collect()
        };
        Survey { passing: with(false), failing: with(true) }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Survey {
    pub(crate) passing: Values,
    pub(crate) failing: Values,
}
