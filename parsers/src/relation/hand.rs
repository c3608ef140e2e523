//! `relation` by hand: a function for each rule, an `if` for each `[ ]` and a loop for each `{ }`.

use super::{Expr, Op, Sign, Token};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, digits, word},
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    hand::run(arena, source, rel_condition)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let left = exp(p)?;
    let Some(op) = rel_op(p) else { return Ok(left) };
    let right = exp(p)?;
    Ok(Expr::binary(p.arena, left, op, right, p.span_from(start)))
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(p: &mut Parser<'_>) -> Option<Op> {
    p.eat_one_of([
        (Token::Equal, Op::Equal),
        (Token::NotEqual, Op::NotEqual),
        (Token::LessEqual, Op::LessEqual),
        (Token::Less, Op::Less),
        (Token::Greater, Op::Greater),
        (Token::GreaterEqual, Op::GreaterEqual),
    ])
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let sign = p.eat_one_of([(Token::Plus, Sign::Plus), (Token::Minus, Sign::Minus)]);
    let first = term(p)?;
    let mut left = Expr::signed(p.arena, sign, first, p.span_from(start));
    while let Some(op) = p.eat_one_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)]) {
        let right = term(p)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let mut left = factor(p)?;
    while let Some(op) = p.eat_one_of([(Token::Star, Op::Multiply), (Token::Slash, Op::Divide)]) {
        let right = factor(p)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    if p.eat(Token::LeftParen) {
        let inner = p.nested(rel_condition)?;
        p.expect(Token::RightParen)?;
        Ok(inner)
    } else if let Some(digits) = p.try_take(Token::Number) {
        Ok(Expr::number(digits))
    } else {
        l_value(p)
    }
}

/// `LValue = identifier`
fn l_value<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    p.take(Token::Identifier).map(Expr::variable)
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'0'..=b'9', ..] => (Self::Number, digits(text)),
            [b'A'..=b'Z' | b'a'..=b'z', ..] => word(text, Self::Identifier),
            [b'!', b'=', ..] => (Self::NotEqual, 2),
            [b'<', b'=', ..] => (Self::LessEqual, 2),
            [b'>', b'=', ..] => (Self::GreaterEqual, 2),
            [b'=', ..] => (Self::Equal, 1),
            [b'<', ..] => (Self::Less, 1),
            [b'>', ..] => (Self::Greater, 1),
            [b'+', ..] => (Self::Plus, 1),
            [b'-', ..] => (Self::Minus, 1),
            [b'*', ..] => (Self::Star, 1),
            [b'/', ..] => (Self::Slash, 1),
            [b'(', ..] => (Self::LeftParen, 1),
            [b')', ..] => (Self::RightParen, 1),
            _ => (Self::Invalid, 1),
        }
    }
}
