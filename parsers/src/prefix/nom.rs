//! `prefix` with nom: a function for each rule, made of combinators.

use nom::{
    Parser,
    branch::alt,
    character::complete::digit1,
    combinator::{recognize, value},
    sequence::{delimited, separated_pair},
};

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::nom::{Input, Parsed, Recognize, Recognized, keyword, nested, run, sign, symbol, token},
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run::<Token, _>(arena, source, expr)
}

/// `Expr = number | Op "(" Expr "," Expr ")"`
fn expr(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let pair = nested(separated_pair(expr, token(Token::Comma), expr));
    let call = (op, delimited(token(Token::LeftParen), pair, token(Token::RightParen)));
    alt((
        token(Token::Number).map(Expr::number),
        call.map(|(op, (left, right))| Expr::call(input.arena(), op, left, right, input.span())),
    ))
    .parse(input)
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op(input: Input<'_>) -> Parsed<'_, Op> {
    alt((
        value(Op::Add, token(Token::Add)),
        value(Op::Subtract, token(Token::Sub)),
        value(Op::Multiply, token(Token::Mul)),
        value(Op::Divide, token(Token::Div)),
    ))
    .parse(input)
}

impl Recognize for Token {
    #[inline(always)]
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::Number => recognize((sign, digit1)).parse(text),
            Self::Add | Self::Sub | Self::Mul | Self::Div => keyword(self, text),
            _ => symbol(self, text),
        }
    }
}
