//! Nested lists: `((a,a),(a,a))`. Left factoring, and an empty production.

mod ast;
#[cfg(feature = "chumsky")]
mod chumsky;
mod derivation;
#[cfg(feature = "hand")]
mod hand;
#[cfg(feature = "nom")]
mod nom;
#[cfg(feature = "pest")]
mod pest;

pub use ast::{Element, ElementKind};

use crate::{evaluation::Evaluator, language::language, token::tokens};

tokens! {
    classes: {},
    symbols: { LeftParen = "(", Comma = ",", RightParen = ")" },
    keywords: { A = "a" },
    ignore_case: false,
}

language! {
    id: "tuple",
    summary: "nested lists; left factoring and the LL(1) table",
    root: Element,
    evaluator: Evaluator::None,
    recover: None,
}
