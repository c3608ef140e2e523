//! Comparisons of sums: `-a * b + 1 <= 3`. EBNF options, groups and repetition.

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

pub use ast::{Expr, ExprKind, Op, Sign};

use crate::{evaluation::Evaluator, language::language, token::tokens};

tokens! {
    classes: { Number = "<number>", Identifier = "<identifier>" },
    symbols: {
        Equal = "=", NotEqual = "!=", LessEqual = "<=", Less = "<", Greater = ">", GreaterEqual = ">=",
        Plus = "+", Minus = "-", Star = "*", Slash = "/", LeftParen = "(", RightParen = ")",
    },
    keywords: {},
    ignore_case: false,
}

language! {
    id: "relation",
    summary: "comparisons of sums; EBNF's options, groups and repetition",
    root: Expr,
    evaluator: Evaluator::Expression(eval::evaluate),
    recover: None,
}
