//! `boolean` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, parts, run, span},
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
        Rule::t => Expr::constant(true, span),
        Rule::f => Expr::constant(false, span),
        Rule::negation => {
            let [_, _, operand] = parts(pair);
            Expr::not(arena, expr(arena, operand), span)
        }
        _ => {
            let [_, left, operator, right] = parts(pair);
            Expr::binary(arena, expr(arena, left), op(operator.as_rule()), expr(arena, right), span)
        }
    }
}

/// `Op = "AND" | "OR"`
fn op(rule: Rule) -> Op {
    match rule {
        Rule::and => Op::And,
        _ => Op::Or,
    }
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::t => &[Token::True],
            Self::f => &[Token::False],
            Self::not => &[Token::Not],
            Self::and => &[Token::And],
            Self::or => &[Token::Or],
            Self::left_paren => &[Token::LeftParen],
            Self::right_paren => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
