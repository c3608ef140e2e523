//! What Quartet's generators of inputs and of code are built from. No other crate should use it:
//! any release may change it.

use crate::{Bnf, Sets};
pub use crate::{
    analysis::shortest::Shortest,
    automata::{
        characters::CharSet,
        difference::difference,
        pattern::Pattern,
        table::{Cell, Obstacle, Table},
    },
    model::token_rules::pattern_of,
};

/// The sets as if the productions that derive no sentence were not there.
pub fn productive_sets(bnf: &Bnf) -> Sets {
    Sets::of_productive(bnf)
}
