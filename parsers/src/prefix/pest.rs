//! `prefix` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, lexeme, parts, run, span, unexpected},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "prefix/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    Ok(expr(arena, run(source)?))
}

/// `Expr = number | Op "(" Expr "," Expr ")"`
fn expr<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::number => Expr::number(lexeme(pair)),
        Rule::call => {
            let span = span(&pair);
            let [name, left, right] = parts(pair);
            Expr::call(arena, op(name.as_str()), expr(arena, left), expr(arena, right), span)
        }
        other => unexpected(other),
    }
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op(text: &str) -> Op {
    match text {
        "add" => Op::Add,
        "sub" => Op::Subtract,
        "mul" => Op::Multiply,
        "div" => Op::Divide,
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
            Self::op => &[Token::Add, Token::Sub, Token::Mul, Token::Div],
            Self::number => &[Token::Number],
            Self::no_open => &[Token::LeftParen],
            Self::no_comma => &[Token::Comma],
            Self::no_close => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
