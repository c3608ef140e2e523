//! Formulas of logic: `(T AND NOT (T))`. The first token chooses the alternative.

mod ast;
#[cfg(feature = "chumsky")]
mod chumsky;
mod derivation;
mod eval;
#[cfg(feature = "hand")]
mod hand;
#[cfg(feature = "nom")]
mod nom;
#[cfg(feature = "pest")]
mod pest;

pub use ast::{Expr, ExprKind, Op};

use crate::{evaluation::Evaluator, language::language, token::tokens};

tokens! {
    classes: {},
    symbols: { LeftParen = "(", RightParen = ")" },
    keywords: { True = "T", False = "F", Not = "NOT", And = "AND", Or = "OR" },
    ignore_case: false,
}

language! {
    id: "boolean",
    summary: "formulas of logic; choosing on the first token",
    root: Expr,
    evaluator: Evaluator::Expression(eval::evaluate),
    recover: None,
}
