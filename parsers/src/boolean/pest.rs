//! `boolean` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, parts, run, span, unexpected},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "boolean/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    Ok(expr(arena, run(source)?))
}

/// `Expr = "T" | "F" | "NOT" "(" Expr ")" | "(" Expr Op Expr ")"`
fn expr<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let span = span(&pair);
    match pair.as_rule() {
        Rule::constant => Expr::constant(pair.as_str() == "T", span),
        Rule::negation => {
            let [operand] = parts(pair);
            Expr::not(arena, expr(arena, operand), span)
        }
        Rule::binary => {
            let [left, operator, right] = parts(pair);
            Expr::binary(arena, expr(arena, left), op(operator.as_str()), expr(arena, right), span)
        }
        other => unexpected(other),
    }
}

/// `Op = "AND" | "OR"`
fn op(text: &str) -> Op {
    match text {
        "AND" => Op::And,
        "OR" => Op::Or,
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
            Self::constant => &[Token::True, Token::False],
            Self::negation => &[Token::Not],
            Self::binary | Self::no_open => &[Token::LeftParen],
            Self::op => &[Token::And, Token::Or],
            Self::no_close => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
