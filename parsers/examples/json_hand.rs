//! A parser of JSON, written by hand.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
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

/// Parses the whole of `source`.
pub(crate) fn parse(source: &str) -> Result<Json, SyntaxError> {
    let mut parser = Parser { source, offset: 0 };
    let value = parser.value()?;
    if parser.peek().is_some() {
        return Err(parser.error("the end"));
    }
    Ok(value)
}

/// How far we have read. JSON's first character tells each token, so there is no separate lexer.
struct Parser<'a> {
    source: &'a str,
    offset: usize,
}

// ---- The rules ----

impl Parser<'_> {
    /// `Value = Object | Array | string | number | "true" | "false" | "null"`
    fn value(&mut self) -> Result<Json, SyntaxError> {
        self.skip_blanks();
        let value = match self.peek() {
            Some(b'{') => Json::Object(self.object()?),
            Some(b'[') => Json::Array(self.array()?),
            Some(b'"') => Json::String(self.string()?),
            Some(b'-' | b'0'..=b'9') => self.number()?,
            _ if self.eat("true") => Json::Boolean(true),
            _ if self.eat("false") => Json::Boolean(false),
            _ if self.eat("null") => Json::Null,
            _ => return Err(self.error("a value")),
        };
        self.skip_blanks();
        Ok(value)
    }

    /// `Object = "{" [ Member { "," Member } ] "}"`
    fn object(&mut self) -> Result<Vec<(String, Json)>, SyntaxError> {
        self.expect("{", "an object")?;
        self.skip_blanks();
        let mut members = Vec::new();
        if self.peek() != Some(b'}') {
            members.push(self.member()?);
            while self.eat(",") {
                members.push(self.member()?);
            }
        }
        self.expect("}", "`,` or `}`")?;
        Ok(members)
    }

    /// `Member = string ":" Value`
    fn member(&mut self) -> Result<(String, Json), SyntaxError> {
        self.skip_blanks();
        let key = self.string()?;
        self.skip_blanks();
        self.expect(":", "`:`")?;
        Ok((key, self.value()?))
    }

    /// `Array = "[" [ Value { "," Value } ] "]"`
    fn array(&mut self) -> Result<Vec<Json>, SyntaxError> {
        self.expect("[", "an array")?;
        self.skip_blanks();
        let mut values = Vec::new();
        if self.peek() != Some(b']') {
            values.push(self.value()?);
            while self.eat(",") {
                values.push(self.value()?);
            }
        }
        self.expect("]", "`,` or `]`")?;
        Ok(values)
    }
}

// ---- The tokens ----

impl<'a> Parser<'a> {
    fn string(&mut self) -> Result<String, SyntaxError> {
        self.expect("\"", "a string")?;
        let mut text = String::new();
        loop {
            text += self.take_while(|byte| !matches!(byte, b'"' | b'\\' | ..0x20));
            if self.rest().starts_with("\\u") {
                text += &self.unicode_escapes()?;
            } else if self.eat("\\") {
                text.push(self.escape()?);
            } else {
                self.expect("\"", "a closing `\"`")?;
                return Ok(text);
            }
        }
    }

    fn escape(&mut self) -> Result<char, SyntaxError> {
        let character = match self.peek() {
            Some(itself @ (b'"' | b'\\' | b'/')) => char::from(itself),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            _ => return Err(self.error("an escape")),
        };
        self.offset += 1;
        Ok(character)
    }

    /// A run of `\uXXXX` is decoded as one, since a character may take two of them.
    fn unicode_escapes(&mut self) -> Result<String, SyntaxError> {
        let mut units = Vec::new();
        while self.eat("\\u") {
            let digits = self.rest().get(..4).filter(|d| d.bytes().all(|b| b.is_ascii_hexdigit()));
            let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
            units.push(unit.ok_or_else(|| self.error("four hexadecimal digits"))?);
            self.offset += 4;
        }
        Ok(String::from_utf16_lossy(&units))
    }

    fn number(&mut self) -> Result<Json, SyntaxError> {
        let start = self.offset;
        self.eat("-");
        if !self.eat("0") {
            self.digits()?;
        }
        if self.eat(".") {
            self.digits()?;
        }
        if self.eat("e") || self.eat("E") {
            if !self.eat("+") {
                self.eat("-");
            }
            self.digits()?;
        }
        Ok(Json::number(&self.source[start..self.offset]))
    }

    fn digits(&mut self) -> Result<(), SyntaxError> {
        match self.take_while(|byte| byte.is_ascii_digit()) {
            "" => Err(self.error("a digit")),
            _ => Ok(()),
        }
    }

    fn skip_blanks(&mut self) {
        self.take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
    }

    fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    fn peek(&self) -> Option<u8> {
        self.source.as_bytes().get(self.offset).copied()
    }

    fn take_while(&mut self, fits: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().take_while(|&byte| fits(byte)).count();
        self.offset += length;
        &rest[..length]
    }

    /// Moves past `text` if it comes next, and says whether it did.
    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        if found {
            self.offset += text.len();
        }
        found
    }

    fn expect(&mut self, text: &str, expected: &str) -> Result<(), SyntaxError> {
        if self.eat(text) { Ok(()) } else { Err(self.error(expected)) }
    }

    fn error(&self, expected: &str) -> SyntaxError {
        SyntaxError { offset: self.offset, message: format!("expected {expected}") }
    }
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
