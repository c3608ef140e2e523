//! A parser of JSON, written with chumsky.
//! Copy this file to `src/main.rs` of a new package:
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

// Each function builds a parser, which is a value that `.parse(input)` runs later. chumsky makes
// larger parsers from smaller ones:
//   a.then(b)                a and then b; gives the pair of their values
//   a.ignore_then(b)         a and then b; gives b's value
//   a.then_ignore(b)         a and then b; gives a's value
//   b.delimited_by(a, c)     a, b and c; gives b's value
//   a.or(b), choice((a, b))  the first of them that matches; `choice` also takes an array
//   a.or_not()               a or nothing; gives an `Option`
//   a.repeated()             a, any number of times; gives `()` unless it is collected
//   a.separated_by(s)        a, any number of times, with s between
//   ….at_least(n)            the same, but n times or more
//   ….collect()              gives the values of a repetition as a `Vec`
//   a.foldl(rounds, f)       a and then a repetition; `f(so_far, round)` joins each round on
//   a.map(|x| y)             a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   a.to(v)                  a; gives v
//   a.to_slice()             a; gives the text that it read
//   a.filter(test)           a, if its value passes the test, which gets a reference to it
//   a.labelled(name)         a, under this name in a message
//   recursive(|me| a)        a, where `me` stands for a itself, and can be handed down
//   a.clone()                a copy of the parser, to use it in a second place
//   just(x)                  exactly x
//   one_of(xs)               one of these; xs is an array, or a string of characters
//   any()                    any one character, or in a parser of tokens any one token
//   empty()                  reads nothing; gives `()`
//   text::digits(10)         one or more decimal digits

/// chumsky's error. `Rich` keeps what a message needs. `EmptyErr` keeps nothing, and is faster.
type Problem<'a> = Rich<'a, char>;

/// `impl Rule<'a, T>` is our short name for any parser that gives a `T`. It takes two lines to say so.
///
/// The first lists, after the colon, what a `Rule` must be. It is a `Parser`, whose brackets give the
/// lifetime of the input, the input, the value, and the error, which chumsky wants in `extra::Err`.
/// It can also be cloned, and lasts as long as the input. The second line makes each such `P` a `Rule`.
trait Rule<'a, T>: Parser<'a, &'a str, T, extra::Err<Problem<'a>>> + Clone + 'a {}
impl<'a, T, P: Parser<'a, &'a str, T, extra::Err<Problem<'a>>> + Clone + 'a> Rule<'a, T> for P {}

/// Parses the whole of `source`: chumsky's `parse` fails if any input is left over.
/// `describe` makes a `SyntaxError` of chumsky's error.
pub(crate) fn parse(source: &str) -> Result<Json, SyntaxError> {
    let parser = blanks().ignore_then(value());
    match parser.parse(source).into_result() {
        Ok(tree) => Ok(tree),
        // chumsky gives a list of errors, and we take the first.
        Err(problems) => Err(describe(&problems[0])),
    }
}

// ---- The rules ----

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value<'a>() -> impl Rule<'a, Json> {
    recursive(|value| {
        choice((
            string().map(Json::String),
            number(),
            object(value.clone()).map(Json::Object),
            array(value).map(Json::Array),
            just("true").to(Json::Boolean(true)),
            just("false").to(Json::Boolean(false)),
            just("null").to(Json::Null),
        ))
        .labelled("value")
        .then_ignore(blanks())
    })
}

/// `Object = "{" [ Member { "," Member } ] "}"`
fn object<'a>(value: impl Rule<'a, Json>) -> impl Rule<'a, Vec<(String, Json)>> {
    member(value).separated_by(symbol(',')).collect().delimited_by(symbol('{'), just('}'))
}

/// `Member = string ":" Value`
fn member<'a>(value: impl Rule<'a, Json>) -> impl Rule<'a, (String, Json)> {
    string().then_ignore(blanks()).then_ignore(symbol(':')).then(value)
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array<'a>(value: impl Rule<'a, Json>) -> impl Rule<'a, Vec<Json>> {
    value.separated_by(symbol(',')).collect().delimited_by(symbol('['), just(']'))
}

// ---- The tokens ----

/// A part of a string.
enum Piece<'a> {
    Literal(&'a str),
    Escaped(char),
    /// A run of `\uXXXX` is decoded as one, since a character may take two of them.
    Utf16(Vec<u16>),
}

fn string<'a>() -> impl Rule<'a, String> {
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

fn number<'a>() -> impl Rule<'a, Json> {
    let whole = just('-').or_not().then(text::int(10));
    let fraction = just('.').then(text::digits(10));
    let exponent = one_of("eE").then(one_of("+-").or_not()).then(text::digits(10));
    whole.then(fraction.or_not()).then(exponent.or_not()).to_slice().map(Json::number)
}

/// A token of one character.
fn symbol<'a>(c: char) -> impl Rule<'a, char> {
    just(c).then_ignore(blanks())
}

/// There is no lexer. Each token takes the blanks after it, so that every rule starts at a token.
/// chumsky's ready-made way to do that, `padded`, would skip all of Unicode's white space.
fn blanks<'a>() -> impl Rule<'a, ()> {
    any().filter(|c| matches!(c, ' ' | '\t' | '\r' | '\n')).labelled("blank").repeated()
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

/// `Rich` gives a place and the words. A crate such as ariadne can draw them on the source.
fn describe(problem: &Problem<'_>) -> SyntaxError {
    SyntaxError { offset: problem.span().start, message: problem.to_string() }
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
