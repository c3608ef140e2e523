//! What a grammar is, whichever notation it came in.

pub(crate) mod bnf;
pub(crate) mod course;
pub(crate) mod expr;
pub(crate) mod grammar;
pub(crate) mod print;
pub(crate) mod token_rules;

pub(crate) use crate::automata::{characters, pattern};
