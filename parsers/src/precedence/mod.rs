//! Assignments and arithmetic: `odd = 2 * n + 1`. Levels of precedence settle an ambiguous grammar.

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
    classes: { Number = "<number>", Identifier = "<identifier>" },
    symbols: {
        Equal = "=", Plus = "+", Minus = "-", Star = "*", Slash = "/",
        LeftParen = "(", RightParen = ")",
    },
    keywords: {},
    ignore_case: false,
}

language! {
    id: "precedence",
    summary: "assignments and arithmetic; ambiguity and precedence climbing",
    root: Expr,
    evaluator: Evaluator::Expression(eval::evaluate),
    recover: None,
}
