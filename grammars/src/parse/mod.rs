//! The reference parsers, which a grammar alone drives.

mod earley;
pub(crate) mod lexer;
mod recovery;
pub(crate) mod reference;
pub(crate) mod repair;
pub(crate) mod table;
