//! `precedence` with pest: grammar.pest gives a flat list of pairs, and a `PrattParser` groups them.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op as Operator, PrattParser};

use super::{Expr, Op, Token};
use crate::{
    Arena, Span, SyntaxError,
    kit::pest::{Rules, lexeme, parts, run, span, unexpected},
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
    // The loosest level comes first.
    static LEVELS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
        let left = |rule| Operator::infix(rule, Assoc::Left);
        PrattParser::new().op(left(Rule::assign_op)).op(left(Rule::add_op)).op(left(Rule::mult_op))
    });
    // Each operand carries its extent, with any parentheses round it.
    let (_, expr) = LEVELS
        .map_primary(|operand| (span(&operand), term(arena, operand)))
        .map_infix(|(from, left), operator, (to, right)| {
            let span = Span::to(from, to);
            (span, Expr::binary(arena, left, op(operator.as_str()), right, span))
        })
        .parse(pair.into_inner());
    expr
}

/// `Op = "=" | "+" | "-" | "*" | "/"`
fn op(text: &str) -> Op {
    match text {
        "=" => Op::Assign,
        "+" => Op::Add,
        "-" => Op::Subtract,
        "*" => Op::Multiply,
        "/" => Op::Divide,
        other => unexpected(other),
    }
}

/// `Term = number | identifier | "(" Expr ")"`
fn term<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::number => Expr::number(lexeme(pair)),
        Rule::identifier => Expr::variable(lexeme(pair)),
        Rule::group => {
            let [inner] = parts(pair);
            expr(arena, inner)
        }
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
            Self::expr => &[Token::Number, Token::Identifier, Token::LeftParen],
            Self::number => &[Token::Number],
            Self::identifier => &[Token::Identifier],
            Self::group => &[Token::LeftParen],
            Self::assign_op => &[Token::Equal],
            Self::add_op => &[Token::Plus, Token::Minus],
            Self::mult_op => &[Token::Star, Token::Slash],
            Self::no_close => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
