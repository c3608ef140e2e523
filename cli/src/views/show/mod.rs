//! A rule as each of the four engines has it, side by side.

mod comparison;
pub(crate) mod layout;
pub(crate) mod picture;
pub(crate) mod plain;

pub(crate) use comparison::{Comparison, PRELIMINARIES, Parsers, TOKENS};
