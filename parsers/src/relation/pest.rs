//! `relation` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{Expr, Op, Sign, Token};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, chain, chain_from, lexeme, part, parts, run, span, unexpected},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "relation/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    Ok(rel_condition(arena, run(source)?))
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let join = |left, op, right, span| Expr::binary(arena, left, rel_op(op), right, span);
    chain(pair, |operand| exp(arena, operand), join)
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(text: &str) -> Op {
    match text {
        "=" => Op::Equal,
        "!=" => Op::NotEqual,
        "<=" => Op::LessEqual,
        "<" => Op::Less,
        ">" => Op::Greater,
        ">=" => Op::GreaterEqual,
        other => unexpected(other),
    }
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let start = span(&pair);
    let mut inner = pair.into_inner();
    let first = part(&mut inner);
    let first = match first.as_rule() {
        Rule::term => term(arena, first),
        Rule::add_op => {
            let operand = part(&mut inner);
            let span = start.to(span(&operand));
            Expr::signed(arena, Some(sign(first.as_str())), term(arena, operand), span)
        }
        other => unexpected(other),
    };
    let join = |left, op, right, span| Expr::binary(arena, left, add_op(op), right, span);
    chain_from(start, first, inner, |operand| term(arena, operand), join)
}

fn sign(text: &str) -> Sign {
    match text {
        "+" => Sign::Plus,
        "-" => Sign::Minus,
        other => unexpected(other),
    }
}

fn add_op(text: &str) -> Op {
    match text {
        "+" => Op::Add,
        "-" => Op::Subtract,
        other => unexpected(other),
    }
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let join = |left, op, right, span| Expr::binary(arena, left, mult_op(op), right, span);
    chain(pair, |operand| factor(arena, operand), join)
}

fn mult_op(text: &str) -> Op {
    match text {
        "*" => Op::Multiply,
        "/" => Op::Divide,
        other => unexpected(other),
    }
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::group => {
            let [inner] = parts(pair);
            rel_condition(arena, inner)
        }
        Rule::number => Expr::number(lexeme(pair)),
        Rule::identifier => l_value(pair),
        other => unexpected(other),
    }
}

/// `LValue = identifier`
fn l_value(pair: Pair<'_>) -> Expr<'_> {
    Expr::variable(lexeme(pair))
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::exp => {
                &[Token::Plus, Token::Minus, Token::LeftParen, Token::Number, Token::Identifier]
            }
            Self::term => &[Token::LeftParen, Token::Number, Token::Identifier],
            Self::rel_op => &[
                Token::Equal,
                Token::NotEqual,
                Token::LessEqual,
                Token::Less,
                Token::Greater,
                Token::GreaterEqual,
            ],
            Self::add_op => &[Token::Plus, Token::Minus],
            Self::mult_op => &[Token::Star, Token::Slash],
            Self::number => &[Token::Number],
            Self::identifier => &[Token::Identifier],
            Self::group => &[Token::LeftParen],
            Self::no_close => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
