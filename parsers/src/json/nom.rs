//! `json` with nom: a function for each rule, made of combinators.

use nom::{
    AsChar, Parser,
    branch::alt,
    bytes::complete::{tag, take_till, take_while_m_n},
    character::complete::{char, digit1, one_of},
    combinator::{opt, recognize},
    multi::many1_count,
    sequence::{delimited, preceded, separated_pair},
};

use super::{
    Member, Token, Value, ValueKind,
    text::{unescape, unquote},
};
use crate::{
    Arena, SyntaxError,
    kit::nom::{
        Input, Parsed, Recognize, Recognized, fraction_and_exponent, keyword, nested, run,
        separated, symbol, token,
    },
    token::{Lexeme, byte_matches},
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Value<'a>, SyntaxError> {
    run::<Token, _>(arena, source, value)
}

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value(input: Input<'_>) -> Parsed<'_, Value<'_>> {
    alt((
        string.map(Value::string),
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
    let members = opt(separated(Token::Comma, member));
    delimited(token(Token::LeftBrace), nested(members), token(Token::RightBrace))
        .map(|members| Value::object(members.unwrap_or_default(), input.span()))
        .parse(input)
}

/// `Member = string ":" Value`
fn member(input: Input<'_>) -> Parsed<'_, Member<'_>> {
    separated_pair(string, token(Token::Colon), value)
        .map(|(key, value)| Member::new(key, value))
        .parse(input)
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array(input: Input<'_>) -> Parsed<'_, Value<'_>> {
    let values = opt(separated(Token::Comma, value));
    delimited(token(Token::LeftBracket), nested(values), token(Token::RightBracket))
        .map(|values| Value::array(values.unwrap_or_default(), input.span()))
        .parse(input)
}

#[inline(always)]
fn string(input: Input<'_>) -> Parsed<'_, Lexeme<'_>> {
    alt((
        token(Token::String).map(unquote),
        token(Token::EscapedString).map(|string| unescape(input.arena(), string)),
    ))
    .parse(input)
}

impl Recognize for Token {
    #[inline(always)]
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::String => recognize((char('"'), plain_text, char('"'))).parse(text),
            Self::EscapedString => escaped_string(text),
            Self::Number => number(text),
            Self::True | Self::False | Self::Null => keyword(self, text),
            _ => symbol(self, text),
        }
    }
}

#[inline(always)]
fn plain_text(text: &[u8]) -> Recognized<'_> {
    take_till(|byte: u8| byte_matches!(byte, b'"' | b'\\' | ..0x20))(text)
}

#[inline(always)]
fn escaped_string(text: &[u8]) -> Recognized<'_> {
    let code_unit = preceded(tag("u"), take_while_m_n(4, 4, AsChar::is_hex_digit));
    let escape = (tag("\\"), alt((recognize(one_of("\"\\/bfnrt")), code_unit)));
    recognize((char('"'), plain_text, many1_count((escape, plain_text)), char('"'))).parse(text)
}

#[inline(always)]
fn number(text: &[u8]) -> Recognized<'_> {
    recognize((opt(char('-')), alt((recognize(char('0')), digit1)), fraction_and_exponent))
        .parse(text)
}
