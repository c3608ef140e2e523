//! `prefix` with chumsky: a function builds the parser of each rule.

use chumsky::prelude::*;

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Lexer, Rule, arena, digits, keyword_or, lexeme, nested, one_token_of, run, sign, span,
        token, white_space,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run(arena, source, white_space(), lexer(), expr())
}

/// `Expr = number | Op "(" Expr "," Expr ")"`
fn expr<'a>() -> impl Rule<'a, Expr<'a>> {
    recursive(|expr| {
        let pair = nested(expr.clone().then_ignore(token(Token::Comma)).then(expr));
        let call = op().then(pair.delimited_by(token(Token::LeftParen), token(Token::RightParen)));
        choice((
            lexeme(Token::Number).map(Expr::number),
            call.map_with(|(op, (left, right)), e| Expr::call(arena(e), op, left, right, span(e))),
        ))
    })
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op<'a>() -> impl Rule<'a, Op> {
    one_token_of([
        (Token::Add, Op::Add),
        (Token::Sub, Op::Subtract),
        (Token::Mul, Op::Multiply),
        (Token::Div, Op::Divide),
    ])
}

fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'(' => Token::LeftParen,
        b',' => Token::Comma,
        b')' => Token::RightParen,
    };
    let number = sign().then(digits());
    choice((symbol, number.to(Token::Number), keyword_or(Token::Invalid)))
}
