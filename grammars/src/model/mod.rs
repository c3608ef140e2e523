//! What a grammar is, whichever notation it came in.

pub(crate) mod bnf;
pub(crate) mod course;
pub(crate) mod expr;
pub(crate) mod grammar;
pub mod ids;
pub(crate) mod labels;
pub(crate) mod limits;
pub(crate) mod precedence;
pub(crate) mod print;
mod print_levels;
mod renumber;
pub(crate) mod token_rules;
pub(crate) mod transformation;
