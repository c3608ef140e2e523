//! `arith` by hand: a function for each rule, and a loop for each `{ }`.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, digits, invalid, keyword},
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    hand::run(arena, source, expression)
}

/// `Expression = Term { AddOp Term }`
fn expression<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let mut left = term(p)?;
    while let Some(op) = add_op(p) {
        let right = term(p)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// `Term = Factor { MultOp Factor }`
fn term<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let mut left = factor(p)?;
    while let Some(op) = mult_op(p) {
        let right = factor(p)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// `Factor = "(" Expression ")" | number`
fn factor<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    if p.eat(Token::LeftParen) {
        let inner = p.nested(expression)?;
        p.expect(Token::RightParen)?;
        Ok(inner)
    } else {
        Ok(Expr::number(p.take(Token::Number)?))
    }
}

/// `AddOp = "+" | "-"`
fn add_op(p: &mut Parser<'_>) -> Option<Op> {
    p.eat_one_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)])
}

/// `MultOp = "*" | "DIV" | "MOD"`
fn mult_op(p: &mut Parser<'_>) -> Option<Op> {
    p.eat_one_of([(Token::Star, Op::Multiply), (Token::Div, Op::Divide), (Token::Mod, Op::Modulo)])
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'0'..=b'9', ..] => (Self::Number, digits(text)),
            [b'D', ..] => keyword(text, Self::Div),
            [b'M', ..] => keyword(text, Self::Mod),
            [b'(', ..] => (Self::LeftParen, 1),
            [b')', ..] => (Self::RightParen, 1),
            [b'+', ..] => (Self::Plus, 1),
            [b'-', ..] => (Self::Minus, 1),
            [b'*', ..] => (Self::Star, 1),
            _ => invalid(text),
        }
    }
}
