//! `precedence` by hand: one loop climbs the levels, in place of a rule for each.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, digits, word},
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    hand::run(arena, source, |p| expr(p, 0))
}

/// `Expr = Term { Op Term }`
///
/// Stops before an operator whose level is not above `floor`, and leaves that to a caller.
fn expr<'a>(p: &mut Parser<'a>, floor: u8) -> Parsed<Expr<'a>> {
    let start = p.start();
    let mut left = term(p)?;
    while let Some((op, level)) = op(p)
        && binds_tighter(level, floor)
    {
        p.advance();
        let right = expr(p, level)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// At an equal level the earlier operator wins, which groups them from the left.
fn binds_tighter(level: u8, floor: u8) -> bool {
    level > floor
}

/// `Op = "=" | "+" | "-" | "*" | "/"`
fn op(p: &mut Parser<'_>) -> Option<(Op, u8)> {
    p.at_one_of([
        (Token::Equal, (Op::Assign, 1)),
        (Token::Plus, (Op::Add, 2)),
        (Token::Minus, (Op::Subtract, 2)),
        (Token::Star, (Op::Multiply, 3)),
        (Token::Slash, (Op::Divide, 3)),
    ])
}

/// `Term = number | identifier | "(" Expr ")"`
fn term<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    if let Some(digits) = p.try_take(Token::Number) {
        Ok(Expr::number(digits))
    } else if let Some(name) = p.try_take(Token::Identifier) {
        Ok(Expr::variable(name))
    } else {
        p.expect(Token::LeftParen)?;
        let inner = p.nested(|p| expr(p, 0))?;
        p.expect(Token::RightParen)?;
        Ok(inner)
    }
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'0'..=b'9', ..] => (Self::Number, digits(text)),
            [b'A'..=b'Z' | b'a'..=b'z', ..] => word(text, Self::Identifier),
            [b'=', ..] => (Self::Equal, 1),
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
