//! `json` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{Member, Token, Value, ValueKind};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, lexeme, part, run},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "json/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Value<'a>, SyntaxError> {
    Ok(value(arena, run(source)?))
}

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value<'a>(arena: &'a Arena, pair: Pair<'a>) -> Value<'a> {
    match pair.as_rule() {
        Rule::object => object(arena, pair),
        Rule::array => array(arena, pair),
        Rule::string => Value::string(arena, lexeme(pair)),
        Rule::number => Value::number(lexeme(pair)),
        Rule::true_word => Value::new(ValueKind::Boolean(true), lexeme(pair).span),
        Rule::false_word => Value::new(ValueKind::Boolean(false), lexeme(pair).span),
        _ => Value::new(ValueKind::Null, lexeme(pair).span),
    }
}

/// `Object = "{" [ Member { "," Member } ] "}"`
fn object<'a>(arena: &'a Arena, pair: Pair<'a>) -> Value<'a> {
    let span = lexeme(pair.clone()).span;
    let mut inner = pair.into_inner();
    let members = (0..inner.len() / 2).map(|_| member(arena, part(&mut inner), part(&mut inner)));
    Value::object(arena.collect(members), span)
}

/// `Member = string ":" Value`
fn member<'a>(arena: &'a Arena, key: Pair<'a>, pair: Pair<'a>) -> Member<'a> {
    Member::new(arena, lexeme(key), value(arena, pair))
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array<'a>(arena: &'a Arena, pair: Pair<'a>) -> Value<'a> {
    let span = lexeme(pair.clone()).span;
    Value::array(arena.collect(pair.into_inner().map(|item| value(arena, item))), span)
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::object => &[Token::LeftBrace],
            Self::array => &[Token::LeftBracket],
            Self::string => &[Token::String],
            Self::number => &[Token::Number],
            Self::true_word => &[Token::True],
            Self::false_word => &[Token::False],
            Self::null_word => &[Token::Null],
            Self::no_right_brace => &[Token::RightBrace],
            Self::no_right_bracket => &[Token::RightBracket],
            Self::no_colon => &[Token::Colon],
            Self::no_comma => &[Token::Comma],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
