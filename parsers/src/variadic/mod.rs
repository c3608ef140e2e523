//! Calls with two or more arguments: `add(45, 16, 3.5)`. Repetition becomes a loop.

mod ast;
#[cfg(feature = "chumsky")]
mod chumsky;
mod eval;
#[cfg(feature = "hand")]
mod hand;
#[cfg(feature = "nom")]
mod nom;
#[cfg(feature = "pest")]
mod pest;

pub use ast::{Expr, ExprKind};

pub use crate::prefix::Op;
// A call has the same shape as in `prefix`, with any number of arguments.
use crate::{evaluation::Evaluator, language::language, prefix::derivation, token::tokens};

tokens! {
    classes: { Number = "<number>" },
    symbols: { LeftParen = "(", Comma = ",", RightParen = ")" },
    keywords: { Add = "add", Sub = "sub", Mul = "mul", Div = "div" },
    ignore_case: false,
}

language! {
    id: "variadic",
    summary: "calls with any number of arguments; repetition and floating point",
    root: Expr,
    evaluator: Evaluator::Expression(eval::evaluate),
    recover: None,
}
