//! Step 3: the nodes live in an arena.

use std::{fmt, hint::black_box};

use bumpalo::Bump;

use super::{
    lexer::{Kind, Lexer, SyntaxError},
    tree::InArena as Expr,
};

/// A text that has parsed.
pub(super) struct Parsed<'s>(&'s str);

/// A tree cannot outlive its arena, so it is built and dropped here.
pub(super) fn parse(source: &str) -> Result<Parsed<'_>, SyntaxError> {
    black_box(whole(source, &Bump::new())?);
    Ok(Parsed(source))
}

/// Builds the tree again, for the check that comes before any timing.
impl fmt::Display for Parsed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        whole(self.0, &Bump::new()).map_err(|_| fmt::Error)?.fmt(f)
    }
}

fn whole<'a>(source: &'a str, arena: &'a Bump) -> Result<Expr<'a>, SyntaxError> {
    let mut lexer = Lexer::new(source);
    let tree = expression(&mut lexer, arena)?;
    lexer.take(Kind::End, "the end").map(|_| tree)
}

/// `Expression = Term { AddOp Term }`
fn expression<'a>(lexer: &mut Lexer<'a>, arena: &'a Bump) -> Result<Expr<'a>, SyntaxError> {
    let mut left = term(lexer, arena)?;
    while let Some(op) = lexer.add_op() {
        let right = term(lexer, arena)?;
        left = Expr::Binary(arena.alloc(left), op, arena.alloc(right));
    }
    Ok(left)
}

/// `Term = Factor { MultOp Factor }`
fn term<'a>(lexer: &mut Lexer<'a>, arena: &'a Bump) -> Result<Expr<'a>, SyntaxError> {
    let mut left = factor(lexer, arena)?;
    while let Some(op) = lexer.mult_op() {
        let right = factor(lexer, arena)?;
        left = Expr::Binary(arena.alloc(left), op, arena.alloc(right));
    }
    Ok(left)
}

/// `Factor = "(" Expression ")" | number`
fn factor<'a>(lexer: &mut Lexer<'a>, arena: &'a Bump) -> Result<Expr<'a>, SyntaxError> {
    if lexer.kind == Kind::Open {
        lexer.take(Kind::Open, "`(`")?;
        let inner = expression(lexer, arena)?;
        lexer.take(Kind::Close, "`)`")?;
        Ok(inner)
    } else {
        let digits = lexer.take(Kind::Number, "a number or `(`")?;
        Ok(Expr::Number(digits))
    }
}
