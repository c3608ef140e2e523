//! `json` by hand: a function for each rule, and a loop for each `{ }`.

use super::{Member, Token, Value, ValueKind};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, digits, fraction_and_exponent, run_of, word},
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
fn value<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<Value<'a>> {
    if p.at(Token::LeftBrace) {
        object(p, open)
    } else if p.at(Token::LeftBracket) {
        array(p, open)
    } else if p.at(Token::String) {
        Ok(Value::string(p.arena, p.take(Token::String)?))
    } else if p.at(Token::Number) {
        Ok(Value::number(p.take(Token::Number)?))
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
fn object<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<Value<'a>> {
    let (start, first) = (p.start(), open.members.len());
    p.expect(Token::LeftBrace)?;
    p.nested(|p| {
        let mut more = !p.at(Token::RightBrace);
        while more {
            let member = member(p, open)?;
            open.members.push(member);
            more = p.eat(Token::Comma);
        }
        Ok(())
    })?;
    p.expect(Token::RightBrace)?;
    let members = p.arena.slice(&open.members[first..]);
    open.members.truncate(first);
    Ok(Value::object(members, p.span_from(start)))
}

/// `Member = string ":" Value`
fn member<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<Member<'a>> {
    let key = p.take(Token::String)?;
    p.expect(Token::Colon)?;
    Ok(Member::new(p.arena, key, value(p, open)?))
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array<'a>(p: &mut Parser<'a>, open: &mut Open<'a>) -> Parsed<Value<'a>> {
    let (start, first) = (p.start(), open.values.len());
    p.expect(Token::LeftBracket)?;
    p.nested(|p| {
        let mut more = !p.at(Token::RightBracket);
        while more {
            let value = value(p, open)?;
            open.values.push(value);
            more = p.eat(Token::Comma);
        }
        Ok(())
    })?;
    p.expect(Token::RightBracket)?;
    let values = p.arena.slice(&open.values[first..]);
    open.values.truncate(first);
    Ok(Value::array(values, p.span_from(start)))
}

impl Scan for Token {
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'"', ..] => string(text),
            [b'0'..=b'9', ..] => (Self::Number, unsigned(text)),
            [b'-', b'0'..=b'9', ..] => (Self::Number, 1 + unsigned(&text[1..])),
            [b'a'..=b'z', ..] => word(text, Self::Invalid),
            [b'{', ..] => (Self::LeftBrace, 1),
            [b'}', ..] => (Self::RightBrace, 1),
            [b'[', ..] => (Self::LeftBracket, 1),
            [b']', ..] => (Self::RightBracket, 1),
            [b':', ..] => (Self::Colon, 1),
            [b',', ..] => (Self::Comma, 1),
            _ => (Self::Invalid, 1),
        }
    }
}

/// Scans from an opening quote. A malformed string is an invalid token.
fn string(text: &[u8]) -> (Token, usize) {
    let mut length = 1;
    loop {
        length += run_of(&text[length..], |byte| !matches!(byte, b'"' | b'\\' | ..0x20));
        length += match text[length..] {
            [b'"', ..] => return (Token::String, length + 1),
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => 6,
            _ => return (Token::Invalid, 1),
        };
    }
}

/// The length of a number, from its first digit.
fn unsigned(text: &[u8]) -> usize {
    let whole = if text[0] == b'0' { 1 } else { digits(text) };
    whole + fraction_and_exponent(&text[whole..])
}
