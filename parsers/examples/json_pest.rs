//! A parser of JSON, written with pest.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo '[1, {"a": 25e-1}]' | cargo run    # prints [1,{"a":2.5}]
//! ```
//!
//! Nesting is not limited, so many thousands of open brackets can overflow the stack.

#![allow(missing_docs, reason = "pest derives a public `Rule`")]

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use pest::{
    Parser,
    error::{InputLocation, IsWhitespaceFn, RuleToMessageFn},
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

// pest writes a parser from the grammar below. Each rule that matches leaves a `Pair`: its name
// (`as_rule`), its text (`as_str`), and the pairs of the rules inside it (`into_inner`). Text in
// quotes leaves no pair. Our own functions then turn the pairs into the tree.
//   a ~ b          a and then b, with any WHITESPACE between
//   a | b          the first of them that matches; `a ~ b | c` is `(a ~ b) | c`
//   a?             a or nothing
//   a*, a+         a, any number of times or at least once
//   !a             reads nothing; fails if a would match here
//   ^"a"           this text, in any case
//   rule = { … }   a rule that leaves a pair
//   rule = _{ … }  a silent rule: it leaves no pair of its own, only those inside it
//   rule = @{ … }  an atomic rule: one pair, and nothing is skipped inside it
//   rule = ${ … }  nothing is skipped inside it, but the rules inside leave their pairs
//   SOI, EOI       the start and the end of the input
//   ANY            any one character
//   ASCII_…        one ASCII character of the kind named

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Parses the whole of `source`. `describe` makes a `SyntaxError` of pest's error.
pub(crate) fn parse(source: &str) -> Result<Json, SyntaxError> {
    // With this, an error lists the tokens that were expected. Without it, pest is much faster.
    pest::set_error_detail(true);
    match Grammar::parse(Rule::input, source) {
        // `input` is silent and SOI leaves no pair, so the first pair is the one that we want.
        Ok(mut pairs) => Ok(value(pairs.next().expect("the start rule has matched"))),
        Err(problem) => Err(describe(source, problem)),
    }
}

/// The first `N` pairs inside `pair`, as an array. `const N` makes this generic in a number, as `T`
/// would in a type. The compiler works `N` out: in `let [a, b] = parts(pair)` it is 2.
fn parts<const N: usize>(pair: Pair<'_>) -> [Pair<'_>; N] {
    let mut inner = pair.into_inner();
    // `from_fn` fills an array by running the closure once for each item.
    std::array::from_fn(|_| inner.next().expect("the rule has this part"))
}

// This makes `Grammar::parse`, and an enum `Rule` with a variant for each rule. The grammar is one
// raw string, `r#"…"#`, which may hold quotes. It runs on through the rules, and closes after the
// tokens. A larger one goes in a file of its own, named by `#[grammar = "…"]`.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
input = _{ SOI ~ value ~ EOI }

// ---- The rules ----

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
value = _{ string | number | object | array | boolean | null }

/// `Object = "{" [ Member { "," Member } ] "}"`
object = { "{" ~ (member ~ ("," ~ member)*)? ~ "}" }

/// `Member = string ":" Value`
member = { string ~ ":" ~ value }

/// `Array = "[" [ Value { "," Value } ] "]"`
array = { "[" ~ (value ~ ("," ~ value)*)? ~ "]" }

// ---- The tokens ----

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

// ---- From pairs to the tree ----

/// `Value = Object | Array | string | number | "true" | "false" | "null"`
fn value(pair: Pair<'_>) -> Json {
    match pair.as_rule() {
        Rule::object => Json::Object(object(pair)),
        Rule::array => Json::Array(array(pair)),
        Rule::string => Json::String(string(pair)),
        Rule::number => Json::number(pair.as_str()),
        Rule::boolean => Json::Boolean(pair.as_str() == "true"),
        Rule::null => Json::Null,
        other => unreachable!("the grammar has no {other:?} here"),
    }
}

fn string(pair: Pair<'_>) -> String {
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

/// `Object = "{" [ Member { "," Member } ] "}"`
fn object(pair: Pair<'_>) -> Vec<(String, Json)> {
    pair.into_inner().map(member).collect()
}

/// `Member = string ":" Value`
fn member(pair: Pair<'_>) -> (String, Json) {
    let [key, content] = parts(pair);
    (string(key), value(content))
}

/// `Array = "[" [ Value { "," Value } ] "]"`
fn array(pair: Pair<'_>) -> Vec<Json> {
    pair.into_inner().map(value).collect()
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

/// pest's own account of the tokens that it tried at the furthest place.
fn describe(source: &str, problem: pest::error::Error<Rule>) -> SyntaxError {
    let no_hint: RuleToMessageFn<Rule> = Box::new(|_| None);
    let is_blank: IsWhitespaceFn = Box::new(|token| token.trim().is_empty());
    let problem = problem.parse_attempts_error(source, &no_hint, &is_blank).unwrap_or(problem);
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = problem.location;
    SyntaxError { offset, message: problem.to_string() }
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
