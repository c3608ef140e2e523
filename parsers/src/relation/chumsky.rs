//! `relation` with chumsky: a function builds the parser of each rule. The rules inside
//! `RelCondition` take it as an argument, since it is not finished when they are built.

use chumsky::prelude::*;

use super::{Expr, Op, Sign, Token};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Lexer, Rule, arena, digits, keyword_or, lexeme, nested, one_token_of, run, span, token,
        white_space,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run(arena, source, white_space(), lexer(), rel_condition())
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>() -> impl Rule<'a, Expr<'a>> {
    recursive(|rel_condition| {
        let exp = exp(rel_condition);
        exp.clone().foldl_with(rel_op().then(exp).or_not(), |left, (op, right), e| {
            Expr::binary(arena(e), left, op, right, span(e))
        })
    })
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>() -> impl Rule<'a, Op> {
    one_token_of([
        (Token::Equal, Op::Equal),
        (Token::NotEqual, Op::NotEqual),
        (Token::LessEqual, Op::LessEqual),
        (Token::Less, Op::Less),
        (Token::Greater, Op::Greater),
        (Token::GreaterEqual, Op::GreaterEqual),
    ])
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let term = term(rel_condition);
    let sign = one_token_of([(Token::Plus, Sign::Plus), (Token::Minus, Sign::Minus)]);
    let op = one_token_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)]);
    sign.or_not()
        .then(term.clone())
        .map_with(|(sign, term), e| Expr::signed(arena(e), sign, term, span(e)))
        .foldl_with(op.then(term).repeated(), |left, (op, right), e| {
            Expr::binary(arena(e), left, op, right, span(e))
        })
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let factor = factor(rel_condition);
    let op = one_token_of([(Token::Star, Op::Multiply), (Token::Slash, Op::Divide)]);
    factor.clone().foldl_with(op.then(factor).repeated(), |left, (op, right), e| {
        Expr::binary(arena(e), left, op, right, span(e))
    })
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(rel_condition: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    choice((
        lexeme(Token::Number).map(Expr::number),
        l_value(),
        nested(rel_condition).delimited_by(token(Token::LeftParen), token(Token::RightParen)),
    ))
}

/// `LValue = identifier`
fn l_value<'a>() -> impl Rule<'a, Expr<'a>> {
    lexeme(Token::Identifier).map(Expr::variable)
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
    let comparison = choice((
        just(b"!=").to(Token::NotEqual),
        just(b"<=").to(Token::LessEqual),
        just(b">=").to(Token::GreaterEqual),
        just(b'<').to(Token::Less),
        just(b'>').to(Token::Greater),
    ));
    choice((symbol, keyword_or(Token::Identifier), digits().to(Token::Number), comparison))
}
