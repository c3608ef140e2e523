//! `boolean` with chumsky: a function builds the parser of each rule.

use chumsky::prelude::*;

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Lexer, Rule, arena, keyword_or, nested, one_token_of, run, span, token, white_space,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run(arena, source, white_space(), lexer(), expr())
}

/// `Expr = "T" | "F" | "NOT" "(" Expr ")" | "(" Expr Op Expr ")"`
fn expr<'a>() -> impl Rule<'a, Expr<'a>> {
    let (open, close) = (Token::LeftParen, Token::RightParen);
    recursive(|expr| {
        choice((
            one_token_of([(Token::True, true), (Token::False, false)])
                .map_with(|value, e| Expr::constant(value, span(e))),
            token(Token::Not)
                .ignore_then(nested(expr.clone()).delimited_by(token(open), token(close)))
                .map_with(|operand, e| Expr::not(arena(e), operand, span(e))),
            nested(group((expr.clone(), op(), expr)))
                .delimited_by(token(open), token(close))
                .map_with(|(left, op, right), e| Expr::binary(arena(e), left, op, right, span(e))),
        ))
    })
}

/// `Op = "AND" | "OR"`
fn op<'a>() -> impl Rule<'a, Op> {
    one_token_of([(Token::And, Op::And), (Token::Or, Op::Or)])
}

fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'(' => Token::LeftParen,
        b')' => Token::RightParen,
    };
    choice((symbol, keyword_or(Token::Invalid)))
}
