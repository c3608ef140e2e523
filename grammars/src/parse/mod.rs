//! The reference parsers, which a grammar alone drives.

mod earley;
pub(crate) mod lexer;
#[cfg(feature = "pest")]
mod pest;
mod recovery;
pub(crate) mod reference;
pub(crate) mod table;
