//! A parser of JSON, written with winnow.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add winnow@1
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

use winnow::{
    ascii::{digit1, multispace0},
    combinator::{
        alt, cut_err, delimited, dispatch, empty, eof, fail, opt, peek, preceded, repeat,
        separated, separated_pair, terminated,
    },
    error::{ContextError, ParseError, StrContext, StrContextValue},
    prelude::*,
    stream::AsChar,
    token::{any, one_of, take_till, take_while},
};

// ---- The tree ----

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

impl Json {
    /// An integer if `text` is one and fits 64 bits. `-0` is a float, to keep its sign.
    fn number(text: &str) -> Json {
        let signed = text.parse().ok().filter(|_| text != "-0").map(Json::Signed);
        let integer = signed.or_else(|| text.parse().ok().map(Json::Unsigned));
        integer.unwrap_or_else(|| Json::Float(text.parse().expect("a JSON number is a Rust float")))
    }
}

/// The place of a mistake, in bytes from the start of the text, and what to say about it.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

// ---- The start ----

/// winnow's error. `ContextError` keeps what a message needs. `EmptyError` keeps nothing.
type Problem = ContextError;

/// What a rule gives. It moves the input along in place, and so need not give the rest of it.
type Parsed<T> = ModalResult<T, Problem>;

/// Parses the whole of `source`.
pub(crate) fn parse(source: &str) -> Result<Json, SyntaxError> {
    terminated(value, eof.context(expected("the end"))).parse(source).map_err(describe)
}

// ---- The rules ----

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value(input: &mut &str) -> Parsed<Json> {
    // `dispatch!` chooses by the first character, where `alt` would try each alternative in turn.
    let alternatives = dispatch! {peek(opt(any));
        Some('{') => object.map(Json::Object),
        Some('[') => array.map(Json::Array),
        Some('"') => string.map(Json::String),
        Some('-' | '0'..='9') => number,
        _ => word.context(expected("a value")),
    };
    delimited(multispace0, alternatives, multispace0).parse_next(input)
}

fn word(input: &mut &str) -> Parsed<Json> {
    let boolean = alt(("true".value(true), "false".value(false)));
    alt((boolean.map(Json::Boolean), "null".value(Json::Null))).parse_next(input)
}

/// `Object = "{" [ Member { "," Member } ] "}"`
fn object(input: &mut &str) -> Parsed<Vec<(String, Json)>> {
    // `cut_err` makes a failure final. Without it, `{"a": 1,}` would back up and blame the comma.
    let members = separated(1.., cut_err(member), ',');
    let close = cut_err('}').context(expected("`,` or `}`"));
    preceded(('{', multispace0), alt(('}'.default_value(), terminated(members, close))))
        .parse_next(input)
}

/// `Member = string ":" Value`
fn member(input: &mut &str) -> Parsed<(String, Json)> {
    let key = delimited(multispace0, string, multispace0);
    separated_pair(key, ':'.context(expected("`:`")), value).parse_next(input)
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array(input: &mut &str) -> Parsed<Vec<Json>> {
    let values = separated(1.., cut_err(value), ',');
    let close = cut_err(']').context(expected("`,` or `]`"));
    preceded(('[', multispace0), alt((']'.default_value(), terminated(values, close))))
        .parse_next(input)
}

// ---- The tokens ----

/// A part of a string.
enum Piece<'a> {
    Literal(&'a str),
    Escaped(char),
    /// A run of `\uXXXX` is decoded as one, since a character may take two of them.
    Utf16(Vec<u16>),
}

fn string(input: &mut &str) -> Parsed<String> {
    let piece = alt((
        take_till(1.., ('"', '\\', '\0'..' ')).map(Piece::Literal),
        repeat(1.., preceded("\\u", cut_err(code_unit))).map(Piece::Utf16),
        preceded('\\', cut_err(escape)).map(Piece::Escaped),
    ));
    let text = repeat(0.., piece).fold(String::new, |mut text, piece| {
        match piece {
            Piece::Literal(literal) => text.push_str(literal),
            Piece::Escaped(character) => text.push(character),
            Piece::Utf16(units) => text.push_str(&String::from_utf16_lossy(&units)),
        }
        text
    });
    delimited('"'.context(expected("a string")), text, '"'.context(expected("a closing `\"`")))
        .parse_next(input)
}

fn escape(input: &mut &str) -> Parsed<char> {
    dispatch! {any;
        itself @ ('"' | '\\' | '/') => empty.value(itself),
        'b' => empty.value('\u{8}'),
        'f' => empty.value('\u{c}'),
        'n' => empty.value('\n'),
        'r' => empty.value('\r'),
        't' => empty.value('\t'),
        _ => fail,
    }
    .context(StrContext::Label("escape"))
    .parse_next(input)
}

fn code_unit(input: &mut &str) -> Parsed<u16> {
    take_while(4, AsChar::is_hex_digit)
        .try_map(|digits| u16::from_str_radix(digits, 16))
        .context(expected("four hexadecimal digits"))
        .parse_next(input)
}

/// winnow's own `float` would also take `+1`, `.5` and `inf`, which are not JSON.
fn number(input: &mut &str) -> Parsed<Json> {
    let whole = (opt('-'), alt(("0", digit1)));
    let fraction = ('.', cut_err(digit1));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), cut_err(digit1));
    let text = (whole, opt(fraction), opt(exponent)).take();
    text.map(Json::number).context(expected("a digit")).parse_next(input)
}

fn expected(what: &'static str) -> StrContext {
    StrContext::Expected(StrContextValue::Description(what))
}

// ---- Printing ----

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

// ---- The program ----

/// winnow's own account of the mistake: the line, a caret, and what `context` was told.
fn describe(problem: ParseError<&str, Problem>) -> SyntaxError {
    SyntaxError { offset: problem.offset(), message: problem.to_string() }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error at byte {}:\n{}", self.offset, self.message)
    }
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
    let tree = parse(&source).map_err(|error| error.to_string())?;
    Ok(writeln!(io::stdout(), "{tree}")?)
}

#[test]
fn strings_are_decoded_and_numbers_converted() {
    let value = parse(r#" {"clef": "\ud834\udd1e\n", "all": [-1, 25e-1, true, null]} "#).unwrap();
    assert_eq!(value.to_string(), r#"{"clef":"𝄞\n","all":[-1,2.5,true,null]}"#);
}
