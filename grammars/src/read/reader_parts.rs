//! What `quartet-pest-reader` builds a grammar from. No other crate should use it: any release
//! may change it.

use std::sync::Arc;

use super::Reading;
pub use super::{
    characters::{CharRule, grammar as grammar_of},
    doubts::{rule_named, start as likely_start},
    own::overlay::apart::{Apart, with_rules_apart},
};
pub use crate::model::{grammar::Judge, limits::too_many};
use crate::{Grammar, Notation, Warning};

/// A grammar whose verdicts `judge` gives. Its own rules only make inputs, and the `caveat` says
/// how the two differ.
pub fn pest_reading(
    mut grammar: Grammar,
    start: usize,
    judge: impl Judge + 'static,
    caveat: Warning,
    warnings: Vec<Warning>,
) -> Reading {
    grammar.start_at(start);
    grammar.caveats.push(caveat);
    grammar.judge = Some(Arc::new(judge));
    Reading::new(grammar, Notation::Pest, warnings)
}
