//! A parser that stops reading at the end of a sentence, whatever follows.

use super::{cures::joins, witness::Witness};
use crate::Fault;

/// Text that no language takes for more of a sentence.
pub(super) const JUNK: &str = " §";

/// Whether the parser has stopped reading by the place of the error that it overlooks.
pub(super) fn ignores_rest(witness: &mut Witness<'_>, text: &str) -> bool {
    if witness.symptom.fault != Fault::AcceptsInvalid {
        return false;
    }
    let reference = &witness.model().reference;
    let start = reference.accept(text).err().map(|error| &text[..error.at]);
    start.is_some_and(|start| {
        reference.accept(start).is_ok() && witness.shows(&[start, JUNK].concat())
    })
}

/// Shrinks a text whose rest is ignored, and keeps that rest apart: `0a`, and not `00`.
pub(super) fn shrink_ignored(witness: &mut Witness<'_>, text: &str) -> String {
    let reference = &witness.model().reference;
    let end = |text: &str| reference.accept(text).err().map_or(0, |error| error.at);
    witness.shrink([&text[..end(text)], JUNK].concat(), |witness, text, _| {
        joins(text, &(end(text)..end(text))) == 0
            && witness.shows(text)
            && ignores_rest(witness, text)
    })
}
