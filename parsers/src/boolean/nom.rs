//! `boolean` with nom: a function for each rule, made of combinators.

use nom::{
    Parser,
    branch::alt,
    combinator::value,
    sequence::{delimited, preceded},
};

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::nom::{Input, Parsed, Recognize, Recognized, keyword, nested, run, symbol, token},
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run::<Token, _>(arena, source, expr)
}

/// `Expr = "T" | "F" | "NOT" "(" Expr ")" | "(" Expr Op Expr ")"`
fn expr(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let (open, close) = (Token::LeftParen, Token::RightParen);
    alt((
        token(Token::True).map(|word| Expr::constant(true, word.span)),
        token(Token::False).map(|word| Expr::constant(false, word.span)),
        preceded(token(Token::Not), delimited(token(open), nested(expr), token(close)))
            .map(|operand| Expr::not(input.arena(), operand, input.span())),
        delimited(token(open), nested((expr, op, expr)), token(close))
            .map(|(left, op, right)| Expr::binary(input.arena(), left, op, right, input.span())),
    ))
    .parse(input)
}

/// `Op = "AND" | "OR"`
fn op(input: Input<'_>) -> Parsed<'_, Op> {
    alt((value(Op::And, token(Token::And)), value(Op::Or, token(Token::Or)))).parse(input)
}

impl Recognize for Token {
    #[inline(always)]
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::LeftParen | Self::RightParen => symbol(self, text),
            _ => keyword(self, text),
        }
    }
}
