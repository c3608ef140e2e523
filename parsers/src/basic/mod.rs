//! Numbered lines, with keywords in any case: `10 PRINT 6 * 7`. A line end is a token.

mod ast;
#[cfg(feature = "chumsky")]
mod chumsky;
mod compile;
mod derivation;
mod eval;
#[cfg(feature = "hand")]
mod hand;
#[cfg(feature = "nom")]
mod nom;
#[cfg(feature = "pest")]
mod pest;
mod session;

pub use ast::{
    Comparison, ComparisonKind, Expr, ExprKind, Item, Leaf, Line, LineKind, Op, Program,
    ProgramKind, RelOp, Statement, StatementKind, Text,
};
pub use session::{Flow, Session, SessionError};

use crate::{evaluation::Evaluator, language::language, token::tokens};

tokens! {
    classes: {
        Remark = "<remark>", Newline = "<newline>", String = "<string>", Number = "<number>",
        Identifier = "<identifier>",
    },
    symbols: {
        LeftParen = "(", RightParen = ")", Comma = ",", Plus = "+", Minus = "-", Star = "*",
        Slash = "/", Equal = "=", NotEqual = "<>", LessEqual = "<=", Less = "<", Greater = ">",
        GreaterEqual = ">=",
    },
    keywords: {
        Let = "LET", Print = "PRINT", Input = "INPUT", Goto = "GOTO", If = "IF", Then = "THEN",
        EndKeyword = "END",
    },
    ignore_case: true,
}

/// Whether `word` starts a remark. It is no keyword, as its token runs on to the end of the line.
fn is_rem(word: &[u8]) -> bool {
    word.eq_ignore_ascii_case(b"REM")
}

language! {
    id: "basic",
    summary: "numbered lines, keywords in any case, and an interpreter",
    root: Program,
    evaluator: Evaluator::Program(eval::run),
    recover: None,
}
