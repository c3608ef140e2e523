//! `variadic` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{Expr, Op, Token};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, lexeme, part, run, span},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "variadic/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    Ok(expr(arena, run(source)?))
}

/// `Expr = number | Op "(" Expr "," Expr { "," Expr } ")"`
fn expr<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    if pair.as_rule() == Rule::number {
        return Expr::number(lexeme(pair));
    }
    let span = span(&pair);
    // Every other pair is punctuation.
    let mut parts = pair.into_inner().step_by(2);
    let op = op(part(&mut parts).as_rule());
    Expr::call(op, arena.collect(parts.map(|argument| expr(arena, argument))), span)
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op(rule: Rule) -> Op {
    match rule {
        Rule::add => Op::Add,
        Rule::sub => Op::Subtract,
        Rule::mul => Op::Multiply,
        _ => Op::Divide,
    }
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::call => &[Token::Add, Token::Sub, Token::Mul, Token::Div],
            Self::number => &[Token::Number],
            Self::add => &[Token::Add],
            Self::sub => &[Token::Sub],
            Self::mul => &[Token::Mul],
            Self::div => &[Token::Div],
            Self::left_paren => &[Token::LeftParen],
            Self::comma => &[Token::Comma],
            Self::right_paren => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
