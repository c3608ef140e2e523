//! `variadic` by hand: a function for each rule, and a loop for the `{ }`.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::hand::{
        self, Cursor, Parsed, Scan, at_digit, digits, fraction_and_exponent, keyword_among,
    },
    node::List,
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    hand::run(arena, source, expr)
}

/// `Expr = number | Op "(" Expr "," Expr { "," Expr } ")"`
fn expr<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    if let Some(digits) = p.try_take(Token::Number) {
        return Ok(Expr::number(digits));
    }
    let start = p.start();
    let op = op(p)?;
    let mut arguments = List::new();
    p.expect(Token::LeftParen)?;
    arguments.push(p.nested(expr)?);
    p.expect(Token::Comma)?;
    arguments.push(p.nested(expr)?);
    while p.eat(Token::Comma) {
        arguments.push(p.nested(expr)?);
    }
    p.expect(Token::RightParen)?;
    Ok(Expr::call(op, p.arena.slice(&arguments), p.span_from(start)))
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op(p: &mut Parser<'_>) -> Parsed<Op> {
    let op = p.eat_one_of([
        (Token::Add, Op::Add),
        (Token::Sub, Op::Subtract),
        (Token::Mul, Op::Multiply),
        (Token::Div, Op::Divide),
    ]);
    op.map_or(p.fail(), Ok)
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'0'..=b'9', ..] => (Self::Number, unsigned(text)),
            [b'-' | b'+', rest @ ..] if at_digit(rest) => (Self::Number, 1 + unsigned(rest)),
            [b'(', ..] => (Self::LeftParen, 1),
            [b',', ..] => (Self::Comma, 1),
            [b')', ..] => (Self::RightParen, 1),
            _ => keyword_among(text, [Self::Add, Self::Sub, Self::Mul, Self::Div]),
        }
    }
}

/// The length of a number, from its first digit.
#[inline(always)]
fn unsigned(text: &[u8]) -> usize {
    let whole = digits(text);
    whole + fraction_and_exponent(&text[whole..])
}
