//! `arith` with nom: a function for each rule, made of combinators.

use nom::{
    Parser, branch::alt, character::complete::digit1, combinator::value, sequence::delimited,
};
use nom_language::precedence::left_assoc;

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::nom::{Input, Parsed, Recognize, Recognized, keyword, nested, run, symbol, token},
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run::<Token, _>(arena, source, expression)
}

/// `Expression = Term { AddOp Term }`
fn expression(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    left_assoc(term, add_op, |left, op, right| {
        Expr::binary(input.arena(), left, op, right, input.span())
    })
    .parse(input)
}

/// `Term = Factor { MultOp Factor }`
fn term(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    left_assoc(factor, mult_op, |left, op, right| {
        Expr::binary(input.arena(), left, op, right, input.span())
    })
    .parse(input)
}

/// `Factor = "(" Expression ")" | number`
fn factor(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    alt((
        delimited(token(Token::LeftParen), nested(expression), token(Token::RightParen)),
        token(Token::Number).map(Expr::number),
    ))
    .parse(input)
}

/// `AddOp = "+" | "-"`
fn add_op(input: Input<'_>) -> Parsed<'_, Op> {
    alt((value(Op::Add, token(Token::Plus)), value(Op::Subtract, token(Token::Minus)))).parse(input)
}

/// `MultOp = "*" | "DIV" | "MOD"`
fn mult_op(input: Input<'_>) -> Parsed<'_, Op> {
    alt((
        value(Op::Multiply, token(Token::Star)),
        value(Op::Divide, token(Token::Div)),
        value(Op::Modulo, token(Token::Mod)),
    ))
    .parse(input)
}

impl Recognize for Token {
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::Number => digit1(text),
            Self::Div | Self::Mod => keyword(self, text),
            _ => symbol(self, text),
        }
    }
}
