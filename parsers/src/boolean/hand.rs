//! `boolean` by hand: a function for each rule, and an `if` for each alternative.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, invalid, keyword},
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    hand::run(arena, source, expr)
}

/// `Expr = "T" | "F" | "NOT" "(" Expr ")" | "(" Expr Op Expr ")"`
fn expr<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    if let Some(value) = p.eat_one_of([(Token::True, true), (Token::False, false)]) {
        Ok(Expr::constant(value, p.span_from(start)))
    } else if p.eat(Token::Not) {
        p.expect(Token::LeftParen)?;
        let operand = p.nested(expr)?;
        p.expect(Token::RightParen)?;
        Ok(Expr::not(p.arena, operand, p.span_from(start)))
    } else {
        p.expect(Token::LeftParen)?;
        let left = p.nested(expr)?;
        let op = op(p)?;
        let right = p.nested(expr)?;
        p.expect(Token::RightParen)?;
        Ok(Expr::binary(p.arena, left, op, right, p.span_from(start)))
    }
}

/// `Op = "AND" | "OR"`
fn op(p: &mut Parser<'_>) -> Parsed<Op> {
    p.eat_one_of([(Token::And, Op::And), (Token::Or, Op::Or)]).map_or(p.fail(), Ok)
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'(', ..] => (Self::LeftParen, 1),
            [b')', ..] => (Self::RightParen, 1),
            // As patterns these would make a table of jumps, which the processor foresees less well.
            _ if text.starts_with(b"AND") => keyword(text, Self::And),
            _ if text.starts_with(b"OR") => keyword(text, Self::Or),
            _ if text.starts_with(b"NOT") => keyword(text, Self::Not),
            [b'T', ..] => keyword(text, Self::True),
            [b'F', ..] => keyword(text, Self::False),
            _ => invalid(text),
        }
    }
}
