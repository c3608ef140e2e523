//! A parser of JSON, written with nom. Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add nom@8 nom-language@0.1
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

use nom::{
    AsChar, Finish, IResult, Offset, Parser,
    branch::alt,
    bytes::complete::{tag, take_till1, take_while_m_n},
    character::complete::{anychar, char, digit1, multispace0, one_of},
    combinator::{all_consuming, cut, opt, recognize},
    error::{ContextError, ParseError, context},
    multi::{fold_many0, many1, separated_list1},
    sequence::{preceded, separated_pair, terminated},
};
use nom_language::error::{VerboseError, convert_error};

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

/// The rules work with any of nom's error types, and their caller chooses one.
trait Failure<'a>: ParseError<&'a str> + ContextError<&'a str> {}
impl<'a, E: ParseError<&'a str> + ContextError<&'a str>> Failure<'a> for E {}

/// `VerboseError` keeps what `context` tells it, but allocates for every alternative that fails. So
/// the first attempt has `()` for its error, and only a text with a mistake is read again.
pub(crate) fn parse(source: &str) -> Result<Json, VerboseError<&str>> {
    document::<()>(source).or_else(|()| document(source))
}

fn document<'a, E: Failure<'a>>(source: &'a str) -> Result<Json, E> {
    let (_, value) = all_consuming(preceded(multispace0, value)).parse(source).finish()?;
    Ok(value)
}

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value<'a, E: Failure<'a>>(input: &'a str) -> IResult<&'a str, Json, E> {
    let alternatives = alt((
        string.map(Json::String),
        number,
        object.map(Json::Object),
        array.map(Json::Array),
        tag("true").map(|_| Json::Boolean(true)),
        tag("false").map(|_| Json::Boolean(false)),
        tag("null").map(|_| Json::Null),
    ));
    context("a value", token(alternatives)).parse(input)
}

/// `Object = "{" [ Member { "," Member } ] "}"`
fn object<'a, E: Failure<'a>>(input: &'a str) -> IResult<&'a str, Vec<(String, Json)>, E> {
    // `cut` makes a failure final. Without it, `{"a": 1,}` would back up and blame the comma.
    let members = terminated(separated_list1(token(char(',')), cut(member)), char('}'));
    let empty = char('}').map(|_| Vec::new());
    preceded(token(char('{')), cut(alt((empty, members)))).parse(input)
}

/// `Member = string ":" Value`
fn member<'a, E: Failure<'a>>(input: &'a str) -> IResult<&'a str, (String, Json), E> {
    context("a member", separated_pair(token(string), token(char(':')), value)).parse(input)
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array<'a, E: Failure<'a>>(input: &'a str) -> IResult<&'a str, Vec<Json>, E> {
    let values = terminated(separated_list1(token(char(',')), cut(value)), char(']'));
    let empty = char(']').map(|_| Vec::new());
    preceded(token(char('[')), cut(alt((empty, values)))).parse(input)
}

/// A part of a string.
enum Piece<'a> {
    Literal(&'a str),
    Escaped(char),
    /// A run of `\uXXXX` is decoded as one, since a character may take two of them.
    Utf16(Vec<u16>),
}

fn string<'a, E: Failure<'a>>(input: &'a str) -> IResult<&'a str, String, E> {
    let piece = alt((
        take_till1(|c| matches!(c, '"' | '\\' | ..' ')).map(Piece::Literal),
        many1(preceded(tag("\\u"), cut(code_unit))).map(Piece::Utf16),
        preceded(char('\\'), cut(escape)).map(Piece::Escaped),
    ));
    let text = fold_many0(piece, String::new, |mut text, piece| {
        match piece {
            Piece::Literal(literal) => text.push_str(literal),
            Piece::Escaped(character) => text.push(character),
            Piece::Utf16(units) => text.push_str(&String::from_utf16_lossy(&units)),
        }
        text
    });
    preceded(char('"'), cut(terminated(text, char('"')))).parse(input)
}

fn escape<'a, E: Failure<'a>>(input: &'a str) -> IResult<&'a str, char, E> {
    let meaning = anychar.map_opt(|letter| match letter {
        '"' | '\\' | '/' => Some(letter),
        'b' => Some('\u{8}'),
        'f' => Some('\u{c}'),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        _ => None,
    });
    context("an escape", meaning).parse(input)
}

fn code_unit<'a, E: Failure<'a>>(input: &'a str) -> IResult<&'a str, u16, E> {
    let digits = context("four hexadecimal digits", take_while_m_n(4, 4, AsChar::is_hex_digit));
    digits.map_opt(|digits| u16::from_str_radix(digits, 16).ok()).parse(input)
}

/// nom's own `double` would also take `+1`, `.5` and `inf`, which are not JSON.
fn number<'a, E: Failure<'a>>(input: &'a str) -> IResult<&'a str, Json, E> {
    let whole = (opt(char('-')), alt((tag("0"), digit1)));
    let fraction = (char('.'), cut(digit1));
    let exponent = (one_of("eE"), opt(one_of("+-")), cut(digit1));
    recognize((whole, opt(fraction), opt(exponent))).map(Json::number).parse(input)
}

/// Each token takes the blanks after it, so that an error points at a token and not at a blank.
fn token<'a, P: Parser<&'a str>>(
    parser: P,
) -> impl Parser<&'a str, Output = P::Output, Error = P::Error> {
    terminated(parser, multispace0)
}

/// nom's own account of the mistake: a line and a caret for each of the innermost entries.
pub(crate) fn describe(source: &str, mut error: VerboseError<&str>) -> String {
    error.errors.truncate(4);
    // `convert_error` panics if it must draw a caret further in than this.
    if source.lines().all(|line| line.len() < usize::from(u16::MAX) - 1) {
        return convert_error(source, error).trim_end().to_owned();
    }
    let entry = |(rest, kind): &(&str, _)| format!("at byte {}: {kind:?}", source.offset(rest));
    error.errors.iter().map(entry).collect::<Vec<_>>().join("\n")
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
    let value = parse(&source).map_err(|error| describe(&source, error))?;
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
