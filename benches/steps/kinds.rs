//! Step 1: the lexer says what kind each token is. The tree is that of the plain parser.

use super::{
    lexer::{Kind, Lexer, SyntaxError},
    tree::Boxed,
};

type Expr = Boxed<String>;

pub(super) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    let mut lexer = Lexer::new(source);
    let tree = expression(&mut lexer)?;
    lexer.take(Kind::End, "the end").map(|_| tree)
}

/// `Expression = Term { AddOp Term }`
fn expression(lexer: &mut Lexer<'_>) -> Result<Expr, SyntaxError> {
    let mut left = term(lexer)?;
    while let Some(op) = lexer.add_op() {
        let right = term(lexer)?;
        left = Expr::Binary(Box::new(left), op, Box::new(right));
    }
    Ok(left)
}

/// `Term = Factor { MultOp Factor }`
fn term(lexer: &mut Lexer<'_>) -> Result<Expr, SyntaxError> {
    let mut left = factor(lexer)?;
    while let Some(op) = lexer.mult_op() {
        let right = factor(lexer)?;
        left = Expr::Binary(Box::new(left), op, Box::new(right));
    }
    Ok(left)
}

/// `Factor = "(" Expression ")" | number`
fn factor(lexer: &mut Lexer<'_>) -> Result<Expr, SyntaxError> {
    if lexer.kind == Kind::Open {
        lexer.take(Kind::Open, "`(`")?;
        let inner = expression(lexer)?;
        lexer.take(Kind::Close, "`)`")?;
        Ok(inner)
    } else {
        let digits = lexer.take(Kind::Number, "a number or `(`")?;
        Ok(Expr::Number(digits.to_owned()))
    }
}
