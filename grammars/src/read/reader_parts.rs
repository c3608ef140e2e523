//! What `quartet-pest-reader` builds a grammar from. No other crate should use it: any release
//! may change it.

use std::sync::Arc;

use super::{Reading, characters, cursor::Result, doubts};
pub use super::{builder::too_many, characters::CharRule, doubts::rule_named};
pub use crate::model::{characters::CharSet, grammar::Judge, pattern::Pattern};
use crate::{Notation, Warning};

/// The rule to start from, where the file names none: `first`, or one of those that are `marked`
/// by naming an end of the input.
pub fn likely_start(
    outline: Vec<CharRule>,
    first: usize,
    marked: impl Iterator<Item = usize>,
    warnings: &mut Vec<Warning>,
) -> Result<usize> {
    Ok(doubts::start(&characters::grammar(outline)?, first, marked, warnings))
}

/// A grammar whose verdicts `judge` gives. Its `outline` only makes inputs, and the `caveat` says
/// how the two differ.
pub fn pest_reading(
    outline: Vec<CharRule>,
    start: usize,
    judge: impl Judge + 'static,
    caveat: Warning,
) -> Result<Reading> {
    let mut grammar = characters::grammar(outline)?;
    grammar.start_at(start);
    grammar.caveats.push(caveat);
    grammar.judge = Some(Arc::new(judge));
    Ok(Reading::new(grammar, Notation::Pest, Vec::new()))
}

/// The names of the rules that the start comes to.
pub fn reached_rules(reading: &Reading) -> impl Iterator<Item = &str> {
    let rules = reading.grammar.rules.iter().zip(reading.grammar.reached_from(0));
    rules.filter(|&(_, is_reached)| is_reached).map(|(rule, _)| rule.name.as_str())
}
