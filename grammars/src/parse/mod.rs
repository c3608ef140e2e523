//! The reference parsers, which a grammar alone drives.

pub(crate) mod course;
mod earley;
pub(crate) mod lexer;
#[cfg(feature = "pest")]
mod pest;
mod recovery;
pub(crate) mod reference;
pub(crate) mod table;
