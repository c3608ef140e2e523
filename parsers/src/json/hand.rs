//! `json` by hand: a function for each rule, and a loop for each `{ }`.

use super::{Member, Token, Value, ValueKind};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, word},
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
#[inline(always)]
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
    #[inline(always)]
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

    #[inline]
    fn blank(text: &[u8]) -> usize {
        if text.first().is_some_and(|&byte| byte > b' ') {
            return 0;
        }
        let mut length = 0;
        loop {
            length += match text[length..] {
                [b'\n', ..] => 1 + spaces(&text[length + 1..]),
                [b' ' | b'\t' | b'\r', ..] => 1,
                _ => return length,
            };
        }
    }
}

/// Scans from an opening quote. A malformed string is an invalid token.
#[inline(always)]
fn string(text: &[u8]) -> (Token, usize) {
    let mut length = 1;
    loop {
        length += plain_text(&text[length..]);
        length += match text[length..] {
            [b'"', ..] => return (Token::String, length + 1),
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => 6,
            _ => return (Token::Invalid, 1),
        };
    }
}

/// The length of a number, from its first digit.
#[inline(always)]
fn unsigned(text: &[u8]) -> usize {
    let mut length = if text[0] == b'0' { 1 } else { digits(text) };
    if let [b'.', b'0'..=b'9', ..] = text[length..] {
        length += 1 + digits(&text[length + 1..]);
    }
    length += match text[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        _ => return length,
    };
    length + digits(&text[length..])
}

// Real documents are mostly long runs of text, digits and indentation. These three test eight bytes
// at once, as the lanes of a `u64`.

/// The length of `[^"\\\x00-\x1f]*`.
#[inline]
fn plain_text(text: &[u8]) -> usize {
    run_until(text, |word| {
        below(word ^ lanes(b'"'), 1) | below(word ^ lanes(b'\\'), 1) | below(word, 0x20)
    })
}

/// The length of `[0-9]*`.
#[inline]
fn digits(text: &[u8]) -> usize {
    run_until(text, |word| above(word ^ lanes(b'0'), 9))
}

/// The length of `[ ]*`.
#[inline]
fn spaces(text: &[u8]) -> usize {
    run_until(text, |word| word ^ lanes(b' '))
}

/// How many bytes come before the first in whose lane `stops` sets a bit. The last word is filled
/// up with zero bytes, which must stop the run.
#[inline]
fn run_until(text: &[u8], stops: impl Fn(u64) -> u64) -> usize {
    let mut rest = text;
    let found = loop {
        let Some((word, after)) = rest.split_first_chunk() else {
            break stops(rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        };
        match stops(u64::from_le_bytes(*word)) {
            0 => rest = after,
            found => break found,
        }
    };
    text.len() - rest.len() + found.trailing_zeros() as usize / 8
}

const fn lanes(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Marks the first lane under `limit`. A borrow may mark later lanes too, which does no harm.
const fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(lanes(limit)) & !word & lanes(0x80)
}

/// Marks the first lane over `limit`, likewise.
const fn above(word: u64, limit: u8) -> u64 {
    (word.wrapping_add(lanes(0x7f - limit)) | word) & lanes(0x80)
}
