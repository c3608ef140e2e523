//! `precedence` with nom: `nom-language`'s `precedence` sorts the operators on a stack.

use std::convert::Infallible;

use nom::{
    Parser,
    branch::alt,
    character::complete::digit1,
    combinator::{fail, value},
    sequence::delimited,
};
use nom_language::precedence::{Assoc, Binary, Operation, binary_op, precedence};

use super::{Expr, Op, Token};
use crate::{
    Arena, Span, SyntaxError,
    kit::nom::{Input, Parsed, Recognize, Recognized, nested, run, symbol, token, word},
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run::<Token, _>(arena, source, expr)
}

/// `Expr = Term { Op Term }`
fn expr<'a>(input: Input<'a>) -> Parsed<'a, Expr<'a>> {
    // Operands are joined late, so each carries its extent, with any parentheses round it.
    let operand = |input| term.map(|term| (term, Input::span(input))).parse(input);
    let join = |operation: Operation<Infallible, Infallible, Op, (Expr<'a>, Span)>| {
        let Operation::Binary((left, from), op, (right, to)) = operation;
        let span = from.to(to);
        Ok::<_, Infallible>((Expr::binary(input.arena(), left, op, right, span), span))
    };
    precedence(fail(), fail(), op, operand, join).map(|(expr, _)| expr).parse(input)
}

/// `Op = "=" | "+" | "-" | "*" | "/"`
fn op(input: Input<'_>) -> Parsed<'_, Binary<Op, u8>> {
    // In `nom-language` the lower number binds tighter.
    alt((
        binary_op(2, Assoc::Left, add_op),
        binary_op(1, Assoc::Left, mult_op),
        binary_op(3, Assoc::Left, assign_op),
    ))
    .parse(input)
}

// As functions, these keep their tokens constant inside `binary_op`, which is not inlined.
fn assign_op(input: Input<'_>) -> Parsed<'_, Op> {
    value(Op::Assign, token(Token::Equal)).parse(input)
}

fn add_op(input: Input<'_>) -> Parsed<'_, Op> {
    alt((value(Op::Add, token(Token::Plus)), value(Op::Subtract, token(Token::Minus)))).parse(input)
}

fn mult_op(input: Input<'_>) -> Parsed<'_, Op> {
    alt((value(Op::Multiply, token(Token::Star)), value(Op::Divide, token(Token::Slash))))
        .parse(input)
}

/// `Term = number | identifier | "(" Expr ")"`
fn term(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    alt((
        token(Token::Number).map(Expr::number),
        token(Token::Identifier).map(Expr::variable),
        delimited(token(Token::LeftParen), nested(expr), token(Token::RightParen)),
    ))
    .parse(input)
}

impl Recognize for Token {
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::Number => digit1(text),
            Self::Identifier => word(text),
            _ => symbol(self, text),
        }
    }
}
