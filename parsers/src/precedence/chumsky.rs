//! `precedence` with chumsky: `pratt` takes a term and a table of operators.

use chumsky::{
    pratt::{Operator, infix, left},
    prelude::*,
};

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Extra, Lexer, Rule, Tokens, arena, cut, digits, keyword_or, lexeme, nested, run, span,
        token, white_space,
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
    let binary = |level, kind: Token, op| {
        infix(left(level), token(kind), move |left, (), right, e| {
            Expr::binary(arena(e), left, op, right, span(e))
        })
    };
    (
        binary(1, Token::Equal, Op::Assign),
        binary(2, Token::Plus, Op::Add),
        binary(2, Token::Minus, Op::Subtract),
        binary(3, Token::Star, Op::Multiply),
        binary(3, Token::Slash, Op::Divide),
    )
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
