//! A small Pascal, whose expressions are those of [`relation`](crate::relation).

mod ast;
#[cfg(feature = "chumsky")]
mod chumsky;
mod derivation;
mod eval;
mod first;
#[cfg(feature = "hand")]
mod hand;
#[cfg(feature = "nom")]
mod nom;
#[cfg(feature = "pest")]
mod pest;
mod recovery;

pub use ast::{
    Block, BlockKind, Constant, ConstantKind, Declaration, DeclarationKind, Name, NameKind,
    Statement, StatementKind, Type, TypeKind,
};
pub use eval::{MAX_CALLS, MAX_VARIABLES};
pub use recovery::recover;

pub use crate::relation::{Expr, ExprKind, Op, Sign};
use crate::{evaluation::Evaluator, language::language, token::tokens};

tokens! {
    classes: { Number = "<number>", Identifier = "<identifier>" },
    symbols: {
        Equal = "=", NotEqual = "!=", LessEqual = "<=", Less = "<", Greater = ">", GreaterEqual = ">=",
        Plus = "+", Minus = "-", Star = "*", Slash = "/", LeftParen = "(", RightParen = ")",
        Assign = ":=", Colon = ":", Semicolon = ";", LeftBracket = "[", Range = "..", RightBracket = "]",
    },
    keywords: {
        Const = "const", Type = "type", Var = "var", Procedure = "procedure", Begin = "begin",
        EndWord = "end", While = "while", Do = "do", If = "if", Then = "then", Else = "else",
        Read = "read", Write = "write", Call = "call",
    },
    ignore_case: false,
}

language! {
    id: "pl0",
    summary: "a small Pascal; statements and error recovery",
    root: Block,
    evaluator: Evaluator::Program(eval::run),
    recover: Some(recovery::outcome),
}
