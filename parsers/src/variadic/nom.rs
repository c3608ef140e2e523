//! `variadic` with nom: a function for each rule, made of combinators.

use nom::{
    Parser,
    branch::alt,
    character::complete::digit1,
    combinator::{recognize, value, verify},
    sequence::delimited,
};

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::nom::{
        Input, Parsed, Recognize, Recognized, fraction_and_exponent, keyword, nested, run,
        separated, sign, symbol, token,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run::<Token, _>(arena, source, expr)
}

/// `Expr = number | Op "(" Expr "," Expr { "," Expr } ")"`
fn expr(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let arguments = nested(verify(separated(Token::Comma, expr), |list: &[_]| list.len() >= 2));
    let call = (op, delimited(token(Token::LeftParen), arguments, token(Token::RightParen)));
    alt((
        token(Token::Number).map(Expr::number),
        call.map(|(op, arguments)| Expr::call(op, arguments, input.span())),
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
            Self::Number => recognize((sign, digit1, fraction_and_exponent)).parse(text),
            Self::Add | Self::Sub | Self::Mul | Self::Div => keyword(self, text),
            _ => symbol(self, text),
        }
    }
}
