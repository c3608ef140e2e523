//! A parser of JSON, written with nom.
//! Copy this file to `src/main.rs` of a new package:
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
    AsChar, Finish, IResult, Parser,
    branch::alt,
    bytes::complete::{tag, take_till1, take_while_m_n},
    character::complete::{anychar, char, digit1, multispace0, one_of},
    combinator::{all_consuming, cut, opt, recognize},
    error::context,
    multi::{fold_many0, many1, separated_list1},
    sequence::{preceded, separated_pair, terminated},
};
use nom_language::error::{VerboseError, convert_error};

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

// A parser reads the front of the input, and `.parse(input)` runs it. Any function from the input
// to `Parsed` is a parser, and nom makes larger parsers from smaller ones:
//   (a, b, c)                one after another; gives all their values
//   preceded(a, b)           a and then b; gives b's value
//   terminated(a, b)         a and then b; gives a's value
//   separated_pair(a, b, c)  all three; gives a's and c's values
//   alt((a, b))              the first of them that matches
//   opt(a)                   a or nothing; gives an `Option`
//   many0(a), many1(a)       a, any number of times or at least once; gives a `Vec`
//   fold_many0(a, new, f)    a, any number of times; `f` adds each value to what `new` made
//   separated_list1(s, a)    a, at least once, with s between; gives a `Vec`
//   a.map(|x| y)             a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   recognize(a)             a; gives the text that it read
//   cut(a)                   a, which must come here; if it fails, no other choice is tried
//   context(name, a)         a, under this name in a message
//   all_consuming(a)         a, which must reach the end of the input
//   char('x')                this character
//   tag("xy")                this text; a message names it only if `context` does
//   one_of("xy")             one of these characters
//   digit1                   one or more digits
//   multispace0              any spaces, tabs and line ends

/// nom's error. `VerboseError` keeps what a message needs. `()` keeps nothing, and is faster.
type Problem<'a> = VerboseError<&'a str>;

/// What a rule gives: `Ok((the rest of the input, a value))`, or an error. An error means "try
/// another choice", unless `cut` has made it mean "stop".
type Parsed<'a, T> = IResult<&'a str, T, Problem<'a>>;

/// Parses the whole of `source`. `finish` turns either kind of error into a plain `Err`, and
/// `describe` makes a `SyntaxError` of that.
pub(crate) fn parse(source: &str) -> Result<Json, SyntaxError> {
    match all_consuming(preceded(multispace0, value)).parse(source).finish() {
        Ok((_, tree)) => Ok(tree),
        Err(problem) => Err(describe(source, problem)),
    }
}

// ---- The rules ----

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value(input: &str) -> Parsed<'_, Json> {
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
fn object(input: &str) -> Parsed<'_, Vec<(String, Json)>> {
    // `cut` makes a failure final. Without it, `{"a": 1,}` would back up and blame the comma.
    let members = terminated(separated_list1(symbol(','), cut(member)), char('}'));
    let empty = char('}').map(|_| Vec::new());
    preceded(symbol('{'), cut(alt((empty, members)))).parse(input)
}

/// `Member = string ":" Value`
fn member(input: &str) -> Parsed<'_, (String, Json)> {
    context("a member", separated_pair(token(string), symbol(':'), value)).parse(input)
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array(input: &str) -> Parsed<'_, Vec<Json>> {
    let values = terminated(separated_list1(symbol(','), cut(value)), char(']'));
    let empty = char(']').map(|_| Vec::new());
    preceded(symbol('['), cut(alt((empty, values)))).parse(input)
}

// ---- The tokens ----

// `impl Parser<&'a str, Output = T, Error = Problem<'a>>` means any parser that reads text, and
// gives either a `T` or our error. A function that returns one makes a parser, and does not run it.

/// A part of a string.
enum Piece<'a> {
    Literal(&'a str),
    Escaped(char),
    /// A run of `\uXXXX` is decoded as one, since a character may take two of them.
    Utf16(Vec<u16>),
}

fn string(input: &str) -> Parsed<'_, String> {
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

fn escape(input: &str) -> Parsed<'_, char> {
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

fn code_unit(input: &str) -> Parsed<'_, u16> {
    let digits = context("four hexadecimal digits", take_while_m_n(4, 4, AsChar::is_hex_digit));
    digits.map_opt(|digits| u16::from_str_radix(digits, 16).ok()).parse(input)
}

/// nom's own `double` would also take `+1`, `.5` and `inf`, which are not JSON.
fn number(input: &str) -> Parsed<'_, Json> {
    let whole = (opt(char('-')), alt((tag("0"), digit1)));
    let fraction = (char('.'), cut(digit1));
    let exponent = (one_of("eE"), opt(one_of("+-")), cut(digit1));
    recognize((whole, opt(fraction), opt(exponent))).map(Json::number).parse(input)
}

/// A token of one character.
fn symbol<'a>(c: char) -> impl Parser<&'a str, Output = char, Error = Problem<'a>> {
    token(char(c))
}

/// There is no lexer. Each token takes the blanks after it, so that every rule starts at a token.
fn token<'a, T>(
    parser: impl Parser<&'a str, Output = T, Error = Problem<'a>>,
) -> impl Parser<&'a str, Output = T, Error = Problem<'a>> {
    terminated(parser, multispace0)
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

/// nom's own account of the mistake: a line and a caret for each of the innermost entries.
fn describe(source: &str, mut problem: Problem<'_>) -> SyntaxError {
    problem.errors.truncate(4);
    let (rest, kind) = &problem.errors[0];
    let offset = source.len() - rest.len();
    // `convert_error` panics if it must draw a caret further in than this.
    if source.lines().any(|line| line.len() >= usize::from(u16::MAX) - 1) {
        return SyntaxError { offset, message: format!("{kind:?} failed") };
    }
    SyntaxError { offset, message: convert_error(source, problem).trim_end().to_owned() }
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
