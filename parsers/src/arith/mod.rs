//! Infix integer arithmetic: `5 + 3 - 2`. Repetition stands in for left recursion.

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
    classes: { Number = "<number>" },
    symbols: { LeftParen = "(", RightParen = ")", Plus = "+", Minus = "-", Star = "*" },
    keywords: { Div = "DIV", Mod = "MOD" },
    ignore_case: false,
}

language! {
    id: "arith",
    summary: "infix arithmetic; left associativity without left recursion",
    root: Expr,
    evaluator: Evaluator::Expression(eval::evaluate),
    recover: None,
}
