//! `variadic` with chumsky: a function builds the parser of each rule.

use chumsky::prelude::*;

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Lexer, Rule, arena, digits, fraction_and_exponent, keyword_or, lexeme, nested, run, span,
        token, white_space,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run(arena, source, white_space(), lexer(), expr())
}

/// `Expr = number | Op "(" Expr "," Expr { "," Expr } ")"`
fn expr<'a>() -> impl Rule<'a, Expr<'a>> {
    recursive(|expr| {
        let list = nested(expr.separated_by(token(Token::Comma)).at_least(2).collect::<Vec<_>>());
        let call = op().then(list.delimited_by(token(Token::LeftParen), token(Token::RightParen)));
        choice((
            lexeme(Token::Number).map(Expr::number),
            call.map_with(|(op, arguments), e| Expr::call(op, arena(e).slice(&arguments), span(e))),
        ))
    })
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op<'a>() -> impl Rule<'a, Op> {
    choice((
        token(Token::Add).to(Op::Add),
        token(Token::Sub).to(Op::Subtract),
        token(Token::Mul).to(Op::Multiply),
        token(Token::Div).to(Op::Divide),
    ))
}

fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'(' => Token::LeftParen,
        b',' => Token::Comma,
        b')' => Token::RightParen,
    };
    let number = one_of(b"-+").or_not().then(digits()).then(fraction_and_exponent());
    choice((symbol, number.to(Token::Number), keyword_or(Token::Invalid)))
}
