//! `relation` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{Expr, Op, Sign, Token};
use crate::{
    Arena, Span, SyntaxError,
    kit::pest::{Rules, chain, chain_from, lexeme, part, parts, run, span},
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
fn rel_op(rule: Rule) -> Op {
    match rule {
        Rule::equal => Op::Equal,
        Rule::not_equal => Op::NotEqual,
        Rule::less_equal => Op::LessEqual,
        Rule::less => Op::Less,
        Rule::greater => Op::Greater,
        _ => Op::GreaterEqual,
    }
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let start = pair.as_span().start();
    let mut inner = pair.into_inner();
    let first = part(&mut inner);
    let first = if first.as_rule() == Rule::term {
        term(arena, first)
    } else {
        let sign = if first.as_rule() == Rule::plus { Sign::Plus } else { Sign::Minus };
        let operand = part(&mut inner);
        let span = Span::new(start, span(&operand).end());
        Expr::signed(arena, Some(sign), term(arena, operand), span)
    };
    let op = |rule| if rule == Rule::plus { Op::Add } else { Op::Subtract };
    let join = |left, rule, right, span| Expr::binary(arena, left, op(rule), right, span);
    chain_from(start, first, inner, |operand| term(arena, operand), join)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let op = |rule| if rule == Rule::star { Op::Multiply } else { Op::Divide };
    let join = |left, rule, right, span| Expr::binary(arena, left, op(rule), right, span);
    chain(pair, |operand| factor(arena, operand), join)
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::group => {
            let [_, inner] = parts(pair);
            rel_condition(arena, inner)
        }
        Rule::number => Expr::number(lexeme(pair)),
        _ => l_value(pair),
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
            Self::rel_condition | Self::exp => {
                &[Token::Plus, Token::Minus, Token::LeftParen, Token::Number, Token::Identifier]
            }
            Self::term => &[Token::LeftParen, Token::Number, Token::Identifier],
            Self::number => &[Token::Number],
            Self::identifier => &[Token::Identifier],
            Self::equal => &[Token::Equal],
            Self::not_equal => &[Token::NotEqual],
            Self::less_equal => &[Token::LessEqual],
            Self::less => &[Token::Less],
            Self::greater_equal => &[Token::GreaterEqual],
            Self::greater => &[Token::Greater],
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
