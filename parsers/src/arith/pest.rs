//! `arith` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, chain, lexeme, parts, run, unexpected},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "arith/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    Ok(expression(arena, run(source)?))
}

/// `Expression = Term { AddOp Term }`
fn expression<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let join = |left, op, right, span| Expr::binary(arena, left, add_op(op), right, span);
    chain(pair, |operand| term(arena, operand), join)
}

/// `Term = Factor { MultOp Factor }`
fn term<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let join = |left, op, right, span| Expr::binary(arena, left, mult_op(op), right, span);
    chain(pair, |operand| factor(arena, operand), join)
}

/// `Factor = "(" Expression ")" | number`
fn factor<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::group => {
            let [inner] = parts(pair);
            expression(arena, inner)
        }
        Rule::number => Expr::number(lexeme(pair)),
        other => unexpected(other),
    }
}

/// `AddOp = "+" | "-"`
fn add_op(text: &str) -> Op {
    match text {
        "+" => Op::Add,
        "-" => Op::Subtract,
        other => unexpected(other),
    }
}

/// `MultOp = "*" | "DIV" | "MOD"`
fn mult_op(text: &str) -> Op {
    match text {
        "*" => Op::Multiply,
        "DIV" => Op::Divide,
        "MOD" => Op::Modulo,
        other => unexpected(other),
    }
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::term => &[Token::LeftParen, Token::Number],
            Self::add_op => &[Token::Plus, Token::Minus],
            Self::mult_op => &[Token::Star, Token::Div, Token::Mod],
            Self::number => &[Token::Number],
            Self::group => &[Token::LeftParen],
            Self::no_close => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
