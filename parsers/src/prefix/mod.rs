//! Calls with two arguments: `add(sub(10, -5), 45)`. One function for each rule.

mod ast;
#[cfg(feature = "chumsky")]
mod chumsky;
pub(crate) mod derivation;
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
    classes: { Number = "<number>" },
    symbols: { LeftParen = "(", Comma = ",", RightParen = ")" },
    keywords: { Add = "add", Sub = "sub", Mul = "mul", Div = "div" },
    ignore_case: false,
}

language! {
    id: "prefix",
    summary: "calls with two arguments; one function for each rule",
    root: Expr,
    evaluator: Evaluator::Expression(eval::evaluate),
    recover: None,
}
