//! A parser of JSON, written with chumsky. Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add chumsky@0.14
//! echo '[1, {"a": 25e-1}]' | cargo run    # prints [1,{"a":2.5}]
//! ```
//!
//! Nesting is not limited, so many thousands of open brackets can overflow the stack.

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use chumsky::prelude::*;

/// A value. An object keeps its members in order, duplicates included.
#[derive(Clone, Debug)]
pub(crate) enum Json {
    Null,
    Boolean(bool),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

/// `Rich` errors hold what was found, and all that was expected, at the furthest failure.
type Extra<'a> = extra::Err<Rich<'a, char>>;

pub(crate) fn parse(source: &str) -> Result<Json, Vec<Rich<'_, char>>> {
    value().parse(source).into_result()
}

fn value<'a>() -> impl Parser<'a, &'a str, Json, Extra<'a>> {
    // `padded()` is the usual way, but it skips all of Unicode's white space.
    let blanks =
        any().filter(|c| matches!(c, ' ' | '\t' | '\r' | '\n')).labelled("blank").repeated();

    recursive(|value| {
        // Member = string ":" Value
        let member = string().padded_by(blanks).then_ignore(just(':')).then(value.clone());

        // Object = "{" [ Member { "," Member } ] "}"
        let object = member
            .separated_by(just(','))
            .collect()
            .delimited_by(just('{').then(blanks), just('}'));

        // Array = "[" [ Value { "," Value } ] "]"
        let array =
            value.separated_by(just(',')).collect().delimited_by(just('[').then(blanks), just(']'));

        // Value = Object | Array | string | number | "true" | "false" | "null"
        choice((
            string().map(Json::String),
            number(),
            object.map(Json::Object),
            array.map(Json::Array),
            just("true").to(Json::Boolean(true)),
            just("false").to(Json::Boolean(false)),
            just("null").to(Json::Null),
        ))
        // A label stands in a message for all that its parser could start with.
        .labelled("value")
        .padded_by(blanks)
    })
}

/// A part of a string.
enum Piece<'a> {
    Literal(&'a str),
    Escaped(char),
    /// A run of `\uXXXX` is decoded as one, since a character may take two of them.
    Utf16(Vec<u16>),
}

fn string<'a>() -> impl Parser<'a, &'a str, String, Extra<'a>> + Clone {
    let literal = any().filter(|c| !matches!(c, '"' | '\\' | ..' ')).repeated().at_least(1);
    let escape = choice((
        one_of("\"\\/"),
        just('b').to('\u{8}'),
        just('f').to('\u{c}'),
        just('n').to('\n'),
        just('r').to('\r'),
        just('t').to('\t'),
    ));
    let code_unit = text::digits(16)
        .exactly(4)
        .to_slice()
        .map(|digits| u16::from_str_radix(digits, 16).expect("four digits fit 16 bits"));
    let piece = choice((
        literal.to_slice().map(Piece::Literal),
        just('\\').ignore_then(escape).map(Piece::Escaped),
        just("\\u").ignore_then(code_unit).repeated().at_least(1).collect().map(Piece::Utf16),
    ));
    let text =
        empty().to(String::new()).foldl(piece.labelled("text").repeated(), |mut text, piece| {
            match piece {
                Piece::Literal(literal) => text.push_str(literal),
                Piece::Escaped(character) => text.push(character),
                Piece::Utf16(units) => text.push_str(&String::from_utf16_lossy(&units)),
            }
            text
        });
    text.delimited_by(just('"'), just('"')).labelled("string")
}

fn number<'a>() -> impl Parser<'a, &'a str, Json, Extra<'a>> + Clone {
    let whole = just('-').or_not().then(text::int(10));
    let fraction = just('.').then(text::digits(10));
    let exponent = one_of("eE").then(one_of("+-").or_not()).then(text::digits(10));
    whole.then(fraction.or_not()).then(exponent.or_not()).to_slice().map(Json::number)
}

/// `Rich` gives a place and the words. A crate such as ariadne can draw them on the source.
pub(crate) fn describe(errors: &[Rich<'_, char>]) -> String {
    let line = |error: &Rich<'_, char>| format!("at byte {}: {error}", error.span().start);
    errors.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn main() -> ExitCode {
    if let Err(error) = run() {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run() -> Result<(), Box<dyn Error>> {
    let source = io::read_to_string(io::stdin())?;
    let value = parse(&source).map_err(|errors| describe(&errors))?;
    Ok(writeln!(io::stdout(), "{value}")?)
}

impl Json {
    /// An integer if `text` is one and fits 64 bits. `-0` is a float, to keep its sign.
    fn number(text: &str) -> Json {
        let signed = text.parse().ok().filter(|_| text != "-0").map(Json::Signed);
        let integer = signed.or_else(|| text.parse().ok().map(Json::Unsigned));
        integer.unwrap_or_else(|| Json::Float(text.parse().expect("a JSON number is a Rust float")))
    }
}

/// Compact JSON.
impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Json::Null => write!(f, "null"),
            Json::Boolean(value) => write!(f, "{value}"),
            Json::Signed(value) => write!(f, "{value}"),
            Json::Unsigned(value) => write!(f, "{value}"),
            // JSON has no `inf`, but this reads back as it.
            Json::Float(value) if value.is_infinite() => write!(f, "{}e999", value.signum()),
            Json::Float(value) => write!(f, "{value:?}"),
            Json::String(text) => write_string(f, text),
            Json::Array(values) => {
                write!(f, "[")?;
                for (index, value) in values.iter().enumerate() {
                    write!(f, "{}{value}", comma(index))?;
                }
                write!(f, "]")
            }
            Json::Object(members) => {
                write!(f, "{{")?;
                for (index, (key, value)) in members.iter().enumerate() {
                    f.write_str(comma(index))?;
                    write_string(f, key)?;
                    write!(f, ":{value}")?;
                }
                write!(f, "}}")
            }
        }
    }
}

fn write_string(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    write!(f, "\"")?;
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
            '\u{8}' => write!(f, "\\b")?,
            '\u{c}' => write!(f, "\\f")?,
            ..' ' => write!(f, "\\u{:04x}", u32::from(c))?,
            _ => write!(f, "{c}")?,
        }
    }
    write!(f, "\"")
}

#[test]
fn strings_are_decoded_and_numbers_converted() {
    let value = parse(r#" {"clef": "\ud834\udd1e\n", "all": [-1, 25e-1, true, null]} "#).unwrap();
    assert_eq!(value.to_string(), r#"{"clef":"𝄞\n","all":[-1,2.5,true,null]}"#);
}
