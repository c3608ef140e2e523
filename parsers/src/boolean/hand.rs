//! `boolean` by hand: a function for each rule, and an `if` for each alternative.

use super::{Expr, ExprKind, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, keyword, keyword_among},
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    hand::run(arena, source, expr).copied()
}

/// `Expr = "T" | "F" | "NOT" "(" Expr ")" | "(" Expr Op Expr ")"`
fn expr<'a>(p: &mut Parser<'a>) -> Parsed<&'a Expr<'a>> {
    let start = p.start();
    let kind = if let Some(value) = p.eat_one_of([(Token::True, true), (Token::False, false)]) {
        ExprKind::Constant(value)
    } else if p.eat(Token::Not) {
        p.expect(Token::LeftParen)?;
        let operand = p.nested(expr)?;
        p.expect(Token::RightParen)?;
        ExprKind::Not(operand)
    } else {
        p.expect(Token::LeftParen)?;
        let left = p.nested(expr)?;
        let op = op(p)?;
        let right = p.nested(expr)?;
        p.expect(Token::RightParen)?;
        ExprKind::Binary(left, op, right)
    };
    Ok(p.arena.alloc(Expr::new(kind, p.span_from(start))))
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
            _ if text.starts_with(b"AND") => keyword(text, Self::And),
            _ if text.starts_with(b"OR") => keyword(text, Self::Or),
            _ if text.starts_with(b"NOT") => keyword(text, Self::Not),
            _ => keyword_among(text, [Self::True, Self::False]),
        }
    }
}
