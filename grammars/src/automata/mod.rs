//! Sets of characters, patterns over them, and the automata that match patterns.
//!
//! A [`pattern`] becomes an [`nfa`]. The lexer walks its [`dfa`], which is worked out only as far
//! as the input leads. Whatever must know about every text at once has all of it in a [`table`].

mod calls;
pub(crate) mod characters;
pub(crate) mod dfa;
pub(crate) mod difference;
pub(crate) mod nfa;
pub(crate) mod pattern;
pub(crate) mod rules;
pub(crate) mod shadowed;
pub(crate) mod table;
