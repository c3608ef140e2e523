//! `precedence` with pest: grammar.pest gives a flat list of pairs, and a `PrattParser` groups them.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op as Operator, PrattParser};

use super::{Expr, Op, Token};
use crate::{
    Arena, Span, SyntaxError,
    kit::pest::{Rules, lexeme, parts, run, span},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "precedence/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    Ok(expr(arena, run(source)?))
}

/// `Expr = Term { Op Term }`
fn expr<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    static LEVELS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
        let left = |rule| Operator::infix(rule, Assoc::Left);
        PrattParser::new()
            .op(left(Rule::equal))
            .op(left(Rule::plus) | left(Rule::minus))
            .op(left(Rule::star) | left(Rule::slash))
    });
    // Each operand carries its extent, with any parentheses round it.
    let (_, expr) = LEVELS
        .map_primary(|operand| (span(&operand), term(arena, operand)))
        .map_infix(|(from, left), operator, (to, right)| {
            let span = Span::to(from, to);
            (span, Expr::binary(arena, left, op(operator.as_rule()), right, span))
        })
        .parse(pair.into_inner());
    expr
}

/// `Op = "=" | "+" | "-" | "*" | "/"`
fn op(rule: Rule) -> Op {
    match rule {
        Rule::equal => Op::Assign,
        Rule::plus => Op::Add,
        Rule::minus => Op::Subtract,
        Rule::star => Op::Multiply,
        _ => Op::Divide,
    }
}

/// `Term = number | identifier | "(" Expr ")"`
fn term<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::number => Expr::number(lexeme(pair)),
        Rule::identifier => Expr::variable(lexeme(pair)),
        _ => {
            let [_, inner] = parts(pair);
            expr(arena, inner)
        }
    }
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::expr => &[Token::Number, Token::Identifier, Token::LeftParen],
            Self::number => &[Token::Number],
            Self::identifier => &[Token::Identifier],
            Self::equal => &[Token::Equal],
            Self::plus => &[Token::Plus],
            Self::minus => &[Token::Minus],
            Self::star => &[Token::Star],
            Self::slash => &[Token::Slash],
            Self::left_paren => &[Token::LeftParen],
            Self::right_paren => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
