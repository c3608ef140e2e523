//! Faults that need two parts of an input to be the same, as a duplicate key does.

use std::ops::Range;

use super::{samples::Samples, witness::Witness};
use crate::{
    parts::{Part, is_one_character, parts},
    shrink::Edit,
    symbols::Symbol,
};

/// The most parts that are looked at.
const PART_LIMIT: usize = 120;

/// The kind of the two parts that clash, and the text with each sample for both of them.
///
/// They clash if another spelling for either one cures the text, but the same for both does not.
pub(super) fn find(
    witness: &mut Witness<'_>,
    samples: &Samples<'_>,
    text: &str,
) -> Option<(Symbol, Vec<String>)> {
    let mut parts = parts(witness.model(), text);
    parts.retain(|part| !part.span.is_empty() && !is_one_character(witness.model(), part.symbol));
    parts.truncate(PART_LIMIT);
    let with = |spans: &[&Range<usize>], new: &str| {
        Edit(spans.iter().map(|&span| (span.clone(), new.to_owned())).collect()).apply(text)
    };
    // The innermost parts come first, as two keys clash by the names in them.
    for (index, first) in parts.iter().enumerate().rev() {
        let later = parts[index + 1..].iter().filter(|part| part.span.start >= first.span.end);
        // Day 00 passes as 30 and as 03 but not as 33, and yet its digits don't clash.
        let is_one_number = |second: &Part| {
            text[first.span.start..second.span.end].bytes().all(|byte| byte.is_ascii_digit())
        };
        for second in later.filter(|part| part.symbol == first.symbol && !is_one_number(part)) {
            let (spans, texts) = ([&first.span, &second.span], samples.of(first.symbol));
            let is_fresh = |new: &&String| spans.iter().all(|&span| text[span.clone()] != **new);
            let fresh = texts.iter().filter(|new| !new.is_empty()).filter(is_fresh).take(3);
            let clashes = |new: &&String| {
                spans.iter().all(|span| witness.passes(&with(&[span], new)))
                    && witness.shows(&with(&spans, new))
            };
            // Parts that are spelt differently may fail together by mere chance.
            let needed = if text[first.span.clone()] == text[second.span.clone()] { 1 } else { 2 };
            if fresh.filter(clashes).nth(needed - 1).is_some() {
                return Some((first.symbol, texts.iter().map(|new| with(&spans, new)).collect()));
            }
        }
    }
    None
}

/// Shrinks a clash, which no change to just one of its parts can do. `None` if there is no clash.
pub(super) fn shrink(
    witness: &mut Witness<'_>,
    samples: &Samples<'_>,
    text: &str,
) -> Option<String> {
    let ((_, plainer), wording) = (find(witness, samples, text)?, witness.wording(text));
    let holds = |witness: &mut Witness<'_>, text: &str| {
        witness.wording(text) == wording && find(witness, samples, text).is_some()
    };
    let start = plainer.into_iter().find(|text| holds(witness, text)).unwrap_or(text.into());
    Some(witness.shrink(start, |witness, text, _| holds(witness, text)))
}
