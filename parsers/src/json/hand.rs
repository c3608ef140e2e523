//! `json` by hand: a function for each rule, and a loop for each `{ }`.

use super::{
    Member, Token, Value, ValueKind,
    text::{unescape, unquote},
};
use crate::{
    Arena, SyntaxError,
    kit::{
        hand::{
            self, Cursor, Parsed, Scan, at_digit, digits, fraction_and_exponent, invalid, keyword,
        },
        lanes::plain_text,
    },
    token::Lexeme,
};

type Parser<'a> = Cursor<'a, Token>;

/// The items of every list that is still open, innermost last. A list moves to the arena when it
/// closes and its length is known, so no list needs an allocation of its own.
#[derive(Default)]
struct Open<'a> {
    members: Vec<Member<'a>>,
    values: Vec<Value<'a>>,
}

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Value<'a>, SyntaxError> {
    hand::run(arena, source, |p| value(p, &mut Open::default()))
}

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
#[inline(always)]
fn value<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<Value<'a>> {
    if p.at(Token::LeftBrace) {
        object(p, open)
    } else if p.at(Token::LeftBracket) {
        array(p, open)
    } else if let Some(number) = p.try_take(Token::Number) {
        Ok(Value::number(number))
    } else if p.at(Token::String) || p.at(Token::EscapedString) {
        string(p).map(Value::string)
    } else {
        let start = p.start();
        let keyword = p.eat_one_of([
            (Token::True, ValueKind::Boolean(true)),
            (Token::False, ValueKind::Boolean(false)),
            (Token::Null, ValueKind::Null),
        ]);
        keyword.map_or(p.fail(), |kind| Ok(Value::new(kind, p.span_from(start))))
    }
}

/// `Object = "{" [ Member { "," Member } ] "}"`
#[inline(always)]
fn object<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<Value<'a>> {
    let start = p.start();
    p.expect(Token::LeftBrace)?;
    let members = p.nested(|p| members(p, open))?;
    p.expect(Token::RightBrace)?;
    Ok(Value::object(members, p.span_from(start)))
}

#[inline(never)]
fn members<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<&'a [Member<'a>]> {
    let first = open.members.len();
    let mut more = !p.at(Token::RightBrace);
    while more {
        let member = member(p, open)?;
        open.members.push(member);
        more = p.eat(Token::Comma);
    }
    let members = p.arena.slice(&open.members[first..]);
    open.members.truncate(first);
    Ok(members)
}

/// `Member = string ":" Value`
#[inline(always)]
fn member<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<Member<'a>> {
    let key = string(p)?;
    p.expect(Token::Colon)?;
    Ok(Member::new(key, value(p, open)?))
}

/// `Array = "[" [ Value { "," Value } ] "]"`
#[inline(always)]
fn array<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<Value<'a>> {
    let start = p.start();
    p.expect(Token::LeftBracket)?;
    let values = p.nested(|p| values(p, open))?;
    p.expect(Token::RightBracket)?;
    Ok(Value::array(values, p.span_from(start)))
}

#[inline(never)]
fn values<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<&'a [Value<'a>]> {
    let first = open.values.len();
    let mut more = !p.at(Token::RightBracket);
    while more {
        let value = value(p, open)?;
        open.values.push(value);
        more = p.eat(Token::Comma);
    }
    let values = p.arena.slice(&open.values[first..]);
    open.values.truncate(first);
    Ok(values)
}

#[inline(always)]
fn string<'a>(p: &mut Parser<'a>) -> Parsed<Lexeme<'a>> {
    match p.try_take(Token::String) {
        Some(token) => Ok(unquote(token)),
        None => Ok(unescape(p.arena, p.take(Token::EscapedString)?)),
    }
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'"', ..] => quoted(text),
            [b'0'..=b'9', ..] => (Self::Number, unsigned(text)),
            [b'-', rest @ ..] if at_digit(rest) => (Self::Number, 1 + unsigned(rest)),
            [b't', ..] => keyword(text, Self::True),
            [b'f', ..] => keyword(text, Self::False),
            [b'n', ..] => keyword(text, Self::Null),
            [b'{', ..] => (Self::LeftBrace, 1),
            [b'}', ..] => (Self::RightBrace, 1),
            [b'[', ..] => (Self::LeftBracket, 1),
            [b']', ..] => (Self::RightBracket, 1),
            [b':', ..] => (Self::Colon, 1),
            [b',', ..] => (Self::Comma, 1),
            _ => invalid(text),
        }
    }
}

/// Scans from an opening quote. A malformed string is an invalid token.
#[inline(never)]
fn quoted(text: &[u8]) -> (Token, usize) {
    let (mut token, mut length) = (Token::String, 1);
    loop {
        length += plain_text(&text[length..]);
        length += match text[length..] {
            [b'"', ..] => return (token, length + 1),
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => 6,
            _ => return (Token::Invalid, 1),
        };
        token = Token::EscapedString;
    }
}

/// The length of a number, from its first digit.
#[inline(never)]
fn unsigned(text: &[u8]) -> usize {
    let whole = if text[0] == b'0' { 1 } else { digits(text) };
    whole + fraction_and_exponent(&text[whole..])
}
