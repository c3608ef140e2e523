//! What a grammar is, whichever notation it came in.

pub(crate) mod bnf;
pub(crate) mod grammar;
mod print;
