//! `json` with chumsky: a function builds the parser of each rule. The rules inside `Value` take
//! it as an argument, since it is not finished when they are built.

use chumsky::prelude::*;

use super::{
    Member, Token, Value, ValueKind,
    text::{unescape, unquote},
};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Lexer, Rule, arena, bytes_while, digits, fraction_and_exponent, keyword_or, lexeme, list,
        listed, nested, run, span, token, white_space,
    },
    token::{Lexeme, byte_matches},
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Value<'a>, SyntaxError> {
    run(arena, source, white_space(), lexer(), value())
}

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value<'a>() -> impl Rule<'a, Value<'a>> {
    let keyword = choice((
        token(Token::True).to(ValueKind::Boolean(true)),
        token(Token::False).to(ValueKind::Boolean(false)),
        token(Token::Null).to(ValueKind::Null),
    ));
    recursive(|value| {
        choice((
            lexeme(Token::Number).map(Value::number),
            string().map(Value::string),
            object(value.clone()),
            array(value),
            keyword.map_with(|kind, e| Value::new(kind, span(e))),
        ))
    })
}

/// `Object = "{" [ Member { "," Member } ] "}"`
fn object<'a>(value: impl Rule<'a, Value<'a>>) -> impl Rule<'a, Value<'a>> {
    nested(list(listed(member(value)).separated_by(token(Token::Comma))))
        .delimited_by(token(Token::LeftBrace), token(Token::RightBrace))
        .map_with(|members, e| Value::object(members, span(e)))
}

/// `Member = string ":" Value`
fn member<'a>(value: impl Rule<'a, Value<'a>>) -> impl Rule<'a, Member<'a>> {
    string()
        .then_ignore(token(Token::Colon))
        .then(value)
        .map(|(key, value)| Member::new(key, value))
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array<'a>(value: impl Rule<'a, Value<'a>>) -> impl Rule<'a, Value<'a>> {
    nested(list(listed(value).separated_by(token(Token::Comma))))
        .delimited_by(token(Token::LeftBracket), token(Token::RightBracket))
        .map_with(|values, e| Value::array(values, span(e)))
}

fn string<'a>() -> impl Rule<'a, Lexeme<'a>> {
    choice((
        lexeme(Token::String).map(unquote),
        lexeme(Token::EscapedString).map_with(|string, e| unescape(arena(e), string)),
    ))
}

fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'{' => Token::LeftBrace,
        b'}' => Token::RightBrace,
        b'[' => Token::LeftBracket,
        b']' => Token::RightBracket,
        b':' => Token::Colon,
        b',' => Token::Comma,
    };
    choice((symbol, quoted(), number().to(Token::Number), keyword_or(Token::Invalid)))
}

fn quoted<'a>() -> impl Lexer<'a, Token> {
    let plain = bytes_while(|byte| !byte_matches!(byte, b'"' | b'\\' | ..0x20));
    let code_unit = just(b'u').then(any().filter(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(code_unit.ignored()));
    let escaped = escape.then(plain.clone()).repeated().then(just(b'"'));
    let ending = choice((just(b'"').to(Token::String), escaped.to(Token::EscapedString)));
    just(b'"').then(plain).ignore_then(ending)
}

fn number<'a>() -> impl Lexer<'a, ()> {
    let whole = just(b'0').ignored().or(digits());
    just(b'-').or_not().then(whole).then(fraction_and_exponent()).ignored()
}
