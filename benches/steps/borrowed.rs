//! Step 2: a number borrows its digits from the input.

use super::{
    lexer::{Kind, Lexer, SyntaxError},
    tree::Boxed,
};

type Expr<'a> = Boxed<&'a str>;

pub(super) fn parse(source: &str) -> Result<Expr<'_>, SyntaxError> {
    let mut lexer = Lexer::new(source);
    let tree = expression(&mut lexer)?;
    lexer.take(Kind::End, "the end").map(|_| tree)
}

/// `Expression = Term { AddOp Term }`
fn expression<'a>(lexer: &mut Lexer<'a>) -> Result<Expr<'a>, SyntaxError> {
    let mut left = term(lexer)?;
    while let Some(op) = lexer.add_op() {
        let right = term(lexer)?;
        left = Expr::Binary(Box::new(left), op, Box::new(right));
    }
    Ok(left)
}

/// `Term = Factor { MultOp Factor }`
fn term<'a>(lexer: &mut Lexer<'a>) -> Result<Expr<'a>, SyntaxError> {
    let mut left = factor(lexer)?;
    while let Some(op) = lexer.mult_op() {
        let right = factor(lexer)?;
        left = Expr::Binary(Box::new(left), op, Box::new(right));
    }
    Ok(left)
}

/// `Factor = "(" Expression ")" | number`
fn factor<'a>(lexer: &mut Lexer<'a>) -> Result<Expr<'a>, SyntaxError> {
    if lexer.kind == Kind::Open {
        lexer.take(Kind::Open, "`(`")?;
        let inner = expression(lexer)?;
        lexer.take(Kind::Close, "`)`")?;
        Ok(inner)
    } else {
        let digits = lexer.take(Kind::Number, "a number or `(`")?;
        Ok(Expr::Number(digits))
    }
}
