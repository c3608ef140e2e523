//! Taking the known faults out of an input. If it then passes, it has nothing new to show. If it
//! still fails, what is left is a new fault with nothing in its way.

use std::collections::HashSet;

use super::{blame::Field, samples::Samples, witness::Witness};
use crate::{
    generate::Model,
    numbers::{Number, numbers},
    parts::{Part, parts},
    shrink::Edit,
    symbols::Symbol,
    values::Values,
};

/// The most mends that are kept, and the longest input that they are made in.
const MEND_LIMIT: usize = 200;
pub(super) const LONGEST: usize = 50_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Mend {
    /// The second text for a part that has just the first.
    Text(Symbol, String, String),
    /// This text for each such character of a part.
    Character(Symbol, char, String),
    /// One of these values for a number that has another.
    Number(Field, Values),
    /// Another text for each part that repeats an earlier one.
    Twins(Symbol),
    /// These texts before and after the whole.
    Wrap(String, String),
}

#[derive(Default)]
pub(crate) struct Mends(Vec<Mend>);

impl Mends {
    pub(super) fn add(&mut self, mend: &Mend) {
        let is_like =
            |old: &Mend| old == mend || matches!((old, mend), (Mend::Wrap(..), Mend::Wrap(..)));
        if self.0.len() < MEND_LIMIT && !self.0.iter().any(is_like) {
            self.0.push(mend.clone());
        }
    }

    /// `None` if there is nothing to change.
    pub(super) fn apply(&self, samples: &Samples<'_>, text: &str) -> Option<String> {
        self.apply_while(samples, text, |_| true)
    }

    /// Leaves out each mend after which the text no longer `holds`.
    pub(super) fn apply_while(
        &self,
        samples: &Samples<'_>,
        text: &str,
        mut holds: impl FnMut(&str) -> bool,
    ) -> Option<String> {
        let model = samples.model;
        let is_wanted = !self.0.is_empty() && text.len() <= LONGEST;
        let mut mended = is_wanted.then(|| text.to_owned())?;
        let mut tree = parts(model, text);
        // Names are made to differ last, since other mends can make two of them the same.
        let (twins, others): (Vec<_>, Vec<_>) =
            self.0.iter().partition(|it| matches!(it, Mend::Twins(_)));
        for mend in others.into_iter().chain(twins) {
            let Some(next) = mend.edit(samples, &mended, &tree).map(|edit| edit.apply(&mended))
            else {
                continue;
            };
            let next_tree = parts(model, &next);
            if !next_tree.is_empty() && holds(&next) {
                (mended, tree) = (next, next_tree);
            }
        }
        Some(mended).filter(|mended| mended != text)
    }

    /// How many of the known faults `text` has in some part.
    pub(super) fn count_in(&self, samples: &Samples<'_>, text: &str) -> usize {
        let local = self.0.iter().filter(|mend| !matches!(mend, Mend::Wrap(..) | Mend::Twins(_)));
        let tree = if self.0.is_empty() { Vec::new() } else { parts(samples.model, text) };
        local.filter(|mend| mend.edit(samples, text, &tree).is_some()).count()
    }

    /// Only those that make names differ.
    pub(super) fn renamings(&self) -> Self {
        Self(self.0.iter().filter(|mend| matches!(mend, Mend::Twins(_))).cloned().collect())
    }

    /// Whether `text` passes once it is mended.
    pub(super) fn explain(
        &self,
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        text: &str,
    ) -> bool {
        self.apply(samples, text).is_some_and(|mended| witness.passes(&mended))
    }
}

impl Mend {
    fn edit(&self, samples: &Samples<'_>, text: &str, parts: &[Part]) -> Option<Edit> {
        let spans = |symbol: Symbol| {
            parts.iter().filter(move |it| it.symbol == symbol).map(|it| it.span.clone())
        };
        let mut changes: Vec<_> = match self {
            Self::Text(symbol, bad, good) => {
                let spans = spans(*symbol).filter(|span| text[span.clone()] == *bad);
                spans.map(|span| (span, good.clone())).collect()
            }
            Self::Character(symbol, bad, good) => {
                let is_bad = |c: char| c == *bad || !c.is_ascii() && c.len_utf8() == bad.len_utf8();
                let spans = spans(*symbol).filter(|span| text[span.clone()].contains(is_bad));
                spans.map(|span| (span.clone(), text[span].replace(is_bad, good))).collect()
            }
            Self::Number(field, passing) => in_range(samples.model, text, parts, *field, passing),
            Self::Twins(symbol) => {
                let (texts, mut seen) = (samples.of(*symbol), HashSet::new());
                let used: HashSet<_> = spans(*symbol).map(|span| &text[span]).collect();
                let fresh = texts.iter().filter(|new| !used.contains(new.as_str())).cloned();
                spans(*symbol).filter(|span| !seen.insert(&text[span.clone()])).zip(fresh).collect()
            }
            Self::Wrap(before, after) => {
                vec![(0..0, before.clone()), (text.len()..text.len(), after.clone())]
            }
        };
        // A part inside one that is replaced is gone.
        changes.dedup_by(|next, last| next.0.start < last.0.end);
        (!changes.is_empty() && !parts.is_empty()).then_some(Edit(changes))
    }
}

fn in_range(
    model: &Model,
    text: &str,
    parts: &[Part],
    field: Field,
    passing: &Values,
) -> Vec<(std::ops::Range<usize>, String)> {
    let homes: Vec<_> = parts.iter().filter(|part| part.symbol == field.0).collect();
    let is_inside = |part: &Part| {
        homes
            .iter()
            .any(|home| home.span.start <= part.span.start && part.span.end <= home.span.end)
    };
    let good = passing.ranges().next().map_or(0, |(low, high)| 1.clamp(low, high));
    let mut numbers = numbers(model, text, parts, is_inside);
    numbers.retain(|it| field_of(it, parts, text) == field && !passing.contains(it.value(text)));
    numbers.iter().map(|number| (number.span.clone(), number.spell(good))).collect()
}

pub(super) fn field_of(number: &Number, parts: &[Part], text: &str) -> Field {
    let Part { symbol, span, .. } = &parts[number.part];
    let before = text[span.start..number.span.start].chars().next_back();
    (*symbol, before.map(|character| character.to_ascii_lowercase()))
}
