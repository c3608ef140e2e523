//! A parser of JSON, written with pest. Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo '[1, {"a": 25e-1}]' | cargo run    # prints [1,{"a":2.5}]
//! ```
//!
//! Nesting is not limited. pest guards its own use of the stack, but the walk over its pairs can
//! overflow it.

#![allow(missing_docs, reason = "pest derives a public `Rule`")]

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use pest::{Parser, iterators::Pair};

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

// A larger grammar goes in a file of its own, named by `#[grammar = "json.pest"]`.
// `_{ }` is a silent rule, which leaves no pair. No blanks are skipped inside `@{ }` or `${ }`, and
// of these two only `${ }` keeps the pairs of the rules inside it.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
input  = _{ SOI ~ value ~ EOI }
value  = _{ string | number | object | array | boolean | null }
object =  { "{" ~ (member ~ (comma ~ member)*)? ~ "}" }
member =  { string ~ colon ~ value }
array  =  { "[" ~ (value ~ (comma ~ value)*)? ~ "]" }

// pest puts an error where a rule failed. With a bare "," it would miss the place in `[1 2]`.
comma = { "," }
colon = { ":" }

string  = ${ "\"" ~ (literal | escape | utf16)* ~ "\"" }
literal = @{ !special ~ ANY ~ (!special ~ ANY)* }
special = _{ "\"" | "\\" | '\u{00}'..'\u{1f}' }
escape  = @{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t") }
utf16   = @{ ("\\u" ~ ASCII_HEX_DIGIT{4})+ }

number   = @{ "-"? ~ ("0" | digits) ~ ("." ~ digits)? ~ (^"e" ~ ("+" | "-")? ~ digits)? }
digits   = _{ ASCII_DIGIT ~ ASCII_DIGIT* }
boolean  =  { "true" | "false" }
null     =  { "null" }

WHITESPACE = _{ " " | "\n" | "\t" | "\r" }
"#]
struct Grammar;

pub(crate) fn parse(source: &str) -> Result<Json, pest::error::Error<Rule>> {
    let mut pairs =
        Grammar::parse(Rule::input, source).map_err(|error| error.renamed_rules(name))?;
    Ok(value(pairs.next().expect("the input is one value")))
}

/// A pair is a rule and the text that it matched, with the pairs of the rules inside it.
fn value(pair: Pair<'_, Rule>) -> Json {
    match pair.as_rule() {
        // Every second pair is a comma.
        Rule::object => Json::Object(pair.into_inner().step_by(2).map(member).collect()),
        Rule::array => Json::Array(pair.into_inner().step_by(2).map(value).collect()),
        Rule::string => Json::String(string(pair)),
        Rule::number => Json::number(pair.as_str()),
        Rule::boolean => Json::Boolean(pair.as_str() == "true"),
        Rule::null => Json::Null,
        rule => unreachable!("{rule:?} is not a value"),
    }
}

fn member(pair: Pair<'_, Rule>) -> (String, Json) {
    let mut parts = pair.into_inner();
    let key = parts.next().expect("a member starts with its key");
    (string(key), value(parts.next_back().expect("a member ends with its value")))
}

fn string(pair: Pair<'_, Rule>) -> String {
    let mut text = String::new();
    for piece in pair.into_inner() {
        match (piece.as_rule(), piece.as_str()) {
            (Rule::literal, literal) => text.push_str(literal),
            (Rule::escape, "\\b") => text.push('\u{8}'),
            (Rule::escape, "\\f") => text.push('\u{c}'),
            (Rule::escape, "\\n") => text.push('\n'),
            (Rule::escape, "\\r") => text.push('\r'),
            (Rule::escape, "\\t") => text.push('\t'),
            (Rule::escape, itself) => text.push_str(&itself[1..]),
            // A run of `\uXXXX` is decoded as one, since a character may take two of them.
            (Rule::utf16, run) => {
                let unit = |digits| u16::from_str_radix(digits, 16).expect("four digits fit");
                let units: Vec<_> = run.split("\\u").skip(1).map(unit).collect();
                text.push_str(&String::from_utf16_lossy(&units));
            }
            (rule, _) => unreachable!("{rule:?} is not a part of a string"),
        }
    }
    text
}

/// What a message calls a rule. pest lists only rules, so a bare `"]"` is never among them.
fn name(rule: &Rule) -> String {
    match rule {
        Rule::comma => "`,`".to_owned(),
        Rule::colon => "`:`".to_owned(),
        Rule::literal => "text".to_owned(),
        Rule::utf16 => "`\\uXXXX`".to_owned(),
        Rule::EOI => "the end".to_owned(),
        rule => format!("{rule:?}"),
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
    let value = parse(&source).map_err(|error| error.to_string())?;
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
