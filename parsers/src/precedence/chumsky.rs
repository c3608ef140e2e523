//! `precedence` with chumsky: `pratt` takes a term and a table of operators.

use chumsky::{
    pratt::{Operator, infix, left},
    prelude::*,
};

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Extra, Lexer, Rule, Tokens, arena, cut, digits, keyword_or, lexeme, nested, one_token_of,
        run, span, token, white_space,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run(arena, source, white_space(), lexer(), expr())
}

/// `Expr = Term { Op Term }`
fn expr<'a>() -> impl Rule<'a, Expr<'a>> {
    recursive(|expr| term(expr).pratt(op()))
}

/// `Op = "=" | "+" | "-" | "*" | "/"`
fn op<'a>() -> impl Operator<'a, Tokens<'a>, Expr<'a>, Extra<'a>> + Clone {
    (
        binary(1, token(Token::Equal).to(Op::Assign)),
        binary(2, one_token_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)])),
        binary(3, one_token_of([(Token::Star, Op::Multiply), (Token::Slash, Op::Divide)])),
    )
}

fn binary<'a>(
    level: u16,
    op: impl Rule<'a, Op>,
) -> impl Operator<'a, Tokens<'a>, Expr<'a>, Extra<'a>> + Clone {
    infix(left(level), op, |left, op, right, e| Expr::binary(arena(e), left, op, right, span(e)))
}

/// `Term = number | identifier | "(" Expr ")"`
fn term<'a>(expr: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    // `pratt` tries a failed operand again at each lower level. Without the `cut`, an error deep in
    // parentheses would take exponential time.
    let inside = cut(nested(expr).then_ignore(token(Token::RightParen)));
    choice((
        lexeme(Token::Number).map(Expr::number),
        lexeme(Token::Identifier).map(Expr::variable),
        token(Token::LeftParen).ignore_then(inside),
    ))
}

fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'=' => Token::Equal,
        b'+' => Token::Plus,
        b'-' => Token::Minus,
        b'*' => Token::Star,
        b'/' => Token::Slash,
        b'(' => Token::LeftParen,
        b')' => Token::RightParen,
    };
    choice((symbol, keyword_or(Token::Identifier), digits().to(Token::Number)))
}
