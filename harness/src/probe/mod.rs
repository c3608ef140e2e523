//! Probes: inputs that are made from what one parser has accepted.
//!
//! The cases of a run depend on the seed alone, so they may all stop at a wall. If a parser refuses
//! the month `00`, an input with that date says nothing of what follows the date. So the harness
//! first learns a sentence that the parser takes for each production, and then changes those.

mod edits;
mod limits;
mod oracle;
mod phrasebook;
mod repeats;

use fastrand::Rng;
pub(crate) use oracle::{Memory, Oracle};
use phrasebook::Phrasebook;

use crate::generate::Model;

/// Only the last kind of probe depends on `rng`, so any seed meets the same limits and clashes.
/// Each kind may use a share of the questions that are left.
pub(crate) fn probe(model: &Model, oracle: &mut Oracle<'_>, rng: &mut Rng) {
    let mut book = oracle.with_share(1, 3, |oracle| Phrasebook::learn(model, oracle));
    if book.specimens.is_empty() {
        return;
    }
    oracle.with_share(1, 4, |oracle| limits::probe(&book, oracle));
    oracle.with_share(1, 4, |oracle| repeats::probe(&book, oracle));
    oracle.with_share(7, 8, |oracle| edits::probe(&book, oracle));
    book.improvise(oracle, rng);
}
