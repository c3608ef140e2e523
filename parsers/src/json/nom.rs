//! `json` with nom: a function for each rule, made of combinators.

use nom::{
    AsChar, Parser,
    branch::alt,
    bytes::complete::{tag, take_till, take_while_m_n},
    character::complete::{digit1, one_of},
    combinator::{opt, recognize},
    multi::{many0_count, separated_list0},
    sequence::{delimited, preceded, separated_pair},
};

use super::{Member, Token, Value, ValueKind};
use crate::{
    Arena, SyntaxError,
    kit::nom::{
        Input, Parsed, Recognize, Recognized, fraction_and_exponent, keyword, nested, run, symbol,
        token,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Value<'a>, SyntaxError> {
    run::<Token, _>(arena, source, value)
}

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value(input: Input<'_>) -> Parsed<'_, Value<'_>> {
    alt((
        token(Token::String).map(|string| Value::string(input.arena(), string)),
        token(Token::Number).map(Value::number),
        object,
        array,
        token(Token::True).map(|word| Value::new(ValueKind::Boolean(true), word.span)),
        token(Token::False).map(|word| Value::new(ValueKind::Boolean(false), word.span)),
        token(Token::Null).map(|word| Value::new(ValueKind::Null, word.span)),
    ))
    .parse(input)
}

/// `Object = "{" [ Member { "," Member } ] "}"`
fn object(input: Input<'_>) -> Parsed<'_, Value<'_>> {
    let members = separated_list0(token(Token::Comma), member);
    delimited(token(Token::LeftBrace), nested(members), token(Token::RightBrace))
        .map(|members| Value::object(input.arena().slice(&members), input.span()))
        .parse(input)
}

/// `Member = string ":" Value`
fn member(input: Input<'_>) -> Parsed<'_, Member<'_>> {
    separated_pair(token(Token::String), token(Token::Colon), value)
        .map(|(key, value)| Member::new(input.arena(), key, value))
        .parse(input)
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array(input: Input<'_>) -> Parsed<'_, Value<'_>> {
    let values = separated_list0(token(Token::Comma), value);
    delimited(token(Token::LeftBracket), nested(values), token(Token::RightBracket))
        .map(|values| Value::array(input.arena().slice(&values), input.span()))
        .parse(input)
}

impl Recognize for Token {
    #[inline(always)]
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::String => string(text),
            Self::Number => number(text),
            Self::True | Self::False | Self::Null => keyword(self, text),
            _ => symbol(self, text),
        }
    }
}

fn string(text: &[u8]) -> Recognized<'_> {
    let plain = || take_till(|byte| matches!(byte, b'"' | b'\\' | ..0x20));
    let code_unit = preceded(tag("u"), take_while_m_n(4, 4, AsChar::is_hex_digit));
    let escape = (tag("\\"), alt((recognize(one_of("\"\\/bfnrt")), code_unit)));
    recognize((tag("\""), plain(), many0_count((escape, plain())), tag("\""))).parse(text)
}

fn number(text: &[u8]) -> Recognized<'_> {
    recognize((opt(tag("-")), alt((tag("0"), digit1)), fraction_and_exponent)).parse(text)
}
