//! `arith` with chumsky: a function builds the parser of each rule. The rules inside
//! `Expression` take it as an argument, since it is not finished when they are built.

use chumsky::prelude::*;

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Lexer, Rule, arena, digits, keyword_or, lexeme, nested, one_token_of, run, span, token,
        white_space,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run(arena, source, white_space(), lexer(), expression())
}

/// `Expression = Term { AddOp Term }`
fn expression<'a>() -> impl Rule<'a, Expr<'a>> {
    recursive(|expression| {
        let term = term(expression);
        term.clone().foldl_with(add_op().then(term).repeated(), |left, (op, right), e| {
            Expr::binary(arena(e), left, op, right, span(e))
        })
    })
}

/// `Term = Factor { MultOp Factor }`
fn term<'a>(expression: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let factor = factor(expression);
    factor.clone().foldl_with(mult_op().then(factor).repeated(), |left, (op, right), e| {
        Expr::binary(arena(e), left, op, right, span(e))
    })
}

/// `Factor = "(" Expression ")" | number`
fn factor<'a>(expression: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    choice((
        lexeme(Token::Number).map(Expr::number),
        nested(expression).delimited_by(token(Token::LeftParen), token(Token::RightParen)),
    ))
}

/// `AddOp = "+" | "-"`
fn add_op<'a>() -> impl Rule<'a, Op> {
    one_token_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)])
}

/// `MultOp = "*" | "DIV" | "MOD"`
fn mult_op<'a>() -> impl Rule<'a, Op> {
    one_token_of([(Token::Star, Op::Multiply), (Token::Div, Op::Divide), (Token::Mod, Op::Modulo)])
}

fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'(' => Token::LeftParen,
        b')' => Token::RightParen,
        b'+' => Token::Plus,
        b'-' => Token::Minus,
        b'*' => Token::Star,
    };
    choice((symbol, digits().to(Token::Number), keyword_or(Token::Invalid)))
}
