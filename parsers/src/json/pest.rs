//! `json` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use pest::Parser;

use super::{
    Member, Token, Value, ValueKind,
    text::{unescape, unquote},
};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, lexeme, part, run, span, unexpected},
    token::{Lexeme, TokenSet},
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "json/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The error is the offset of a string that has a control character.
type Built<T> = Result<T, usize>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Value<'a>, SyntaxError> {
    let malformed = match run(source).map(|pair| value(arena, pair)) {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(malformed)) => malformed,
        Err(error) => first_malformed(&source[..error.at]).ok_or(error)?,
    };
    // Such a string is no token. The text before it ends too soon, and so has the same error.
    Err(run::<Rule>(&source[..malformed]).expect_err("a string was about to follow"))
}

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value<'a>(arena: &'a Arena, pair: Pair<'a>) -> Built<Value<'a>> {
    match pair.as_rule() {
        Rule::object => object(arena, pair),
        Rule::array => array(arena, pair),
        Rule::string => string(arena, pair).map(Value::string),
        Rule::number => Ok(Value::number(lexeme(pair))),
        Rule::word => Ok(Value::new(word(pair.as_str()), span(&pair))),
        other => unexpected(other),
    }
}

fn word<'a>(text: &str) -> ValueKind<'a> {
    match text {
        "true" => ValueKind::Boolean(true),
        "false" => ValueKind::Boolean(false),
        "null" => ValueKind::Null,
        other => unexpected(other),
    }
}

/// `Object = "{" [ Member { "," Member } ] "}"`
fn object<'a>(arena: &'a Arena, pair: Pair<'a>) -> Built<Value<'a>> {
    let span = span(&pair);
    let mut inner = pair.into_inner();
    let members = (0..inner.len() / 2).map(|_| member(arena, part(&mut inner), part(&mut inner)));
    Ok(Value::object(arena.try_collect(members)?, span))
}

/// `Member = string ":" Value`
fn member<'a>(arena: &'a Arena, key: Pair<'a>, pair: Pair<'a>) -> Built<Member<'a>> {
    Ok(Member::new(string(arena, key)?, value(arena, pair)?))
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array<'a>(arena: &'a Arena, pair: Pair<'a>) -> Built<Value<'a>> {
    let span = span(&pair);
    Ok(Value::array(arena.try_collect(pair.into_inner().map(|item| value(arena, item)))?, span))
}

fn string<'a>(arena: &'a Arena, pair: Pair<'a>) -> Built<Lexeme<'a>> {
    let token = lexeme(pair);
    Ok(if has_escapes(token)? { unescape(arena, token) } else { unquote(token) })
}

/// The same look at a string finds any control character.
fn has_escapes(token: Lexeme<'_>) -> Built<bool> {
    // With no early exit, the compiler tests many bytes at once.
    let (lowest, found) = token.text.bytes().fold((u8::MAX, false), |(lowest, found), byte| {
        (lowest.min(byte), found | (byte == b'\\'))
    });
    if lowest < b' ' { Err(token.span.start()) } else { Ok(found) }
}

/// Where the first string with a control character starts.
fn first_malformed(text: &str) -> Option<usize> {
    let pairs = Grammar::parse(Rule::strings, text).expect("it matches an empty text");
    let mut strings = pairs.filter(|pair| pair.as_rule() == Rule::string);
    strings.find_map(|string| has_escapes(lexeme(string)).err())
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
            Self::word => &[Token::True, Token::False, Token::Null],
            Self::no_right_brace => &[Token::RightBrace],
            Self::no_right_bracket => &[Token::RightBracket],
            Self::no_colon => &[Token::Colon],
            Self::no_comma => &[Token::Comma],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
