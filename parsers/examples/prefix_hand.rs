//! A parser of arithmetic in prefix form, written by hand.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! echo 'add(sub(10, -5), 45)' | cargo run    # prints (add (sub 10 -5) 45)
//! ```
//!
//! Nesting is not limited, so many thousands of nested calls can overflow the stack.

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

// ---- The tree ----

/// An expression. A `Box` is a pointer, which lets a node hold other nodes.
pub(crate) enum Expr {
    Number(String),
    Call(Op, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// The place of a mistake, in bytes from the start of the text, and what to say about it.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

// ---- The start ----

/// Parses the whole of `source`.
pub(crate) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    let mut parser = Parser { source, token: "", offset: 0, rest: source };
    parser.advance(); // This finds the first token.
    let tree = parser.expr()?;
    if !parser.token.is_empty() {
        return Err(parser.error("the end"));
    }
    Ok(tree)
}

/// How far we have read. The `'a` says that the three strings are borrowed from the caller's text.
struct Parser<'a> {
    source: &'a str,
    /// The current token: the next one to be dealt with. At the end of the text it is empty.
    token: &'a str,
    /// Where that token starts in `source`.
    offset: usize,
    /// The text after that token.
    rest: &'a str,
}

// The rules are methods of `Parser`, so `self` is the parser. `eat`, `expect`, `advance` and its
// other helpers come after them, with the tokens.

// ---- The rules ----

impl Parser<'_> {
    /// `Expr = number | Op "(" Expr "," Expr ")"`
    fn expr(&mut self) -> Result<Expr, SyntaxError> {
        if starts_with_number(self.token) {
            return Ok(Expr::Number(self.advance().to_owned()));
        }
        let op = self.op()?;
        self.expect("(")?;
        let left = self.expr()?;
        self.expect(",")?;
        let right = self.expr()?;
        self.expect(")")?;
        Ok(Expr::Call(op, Box::new(left), Box::new(right)))
    }

    /// `Op = "add" | "sub" | "mul" | "div"`
    fn op(&mut self) -> Result<Op, SyntaxError> {
        let op = match self.token {
            "add" => Op::Add,
            "sub" => Op::Subtract,
            "mul" => Op::Multiply,
            "div" => Op::Divide,
            _ => return Err(self.error("a number or an operator")),
        };
        self.advance();
        Ok(op)
    }
}

// ---- The tokens ----

impl<'a> Parser<'a> {
    /// Moves past `token` if it is the current one, and says whether it was.
    fn eat(&mut self, token: &str) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    /// Moves past `token`, which must be the current one.
    fn expect(&mut self, token: &str) -> Result<(), SyntaxError> {
        if self.eat(token) { Ok(()) } else { Err(self.error(&format!("`{token}`"))) }
    }

    /// Moves to the next token, and gives the one that was passed.
    fn advance(&mut self) -> &'a str {
        let passed = self.token;
        let text = self.rest.trim_start_matches([' ', '\t', '\r', '\n']);
        self.offset = self.source.len() - text.len();
        self.rest = skip_token(text);
        self.token = &text[..text.len() - self.rest.len()];
        passed
    }

    /// An error at the current token.
    fn error(&self, expected: &str) -> SyntaxError {
        SyntaxError { offset: self.offset, message: format!("expected {expected}") }
    }
}

/// The text after its first token: a number, a whole word, or one other character.
fn skip_token(text: &str) -> &str {
    if starts_with_number(text) {
        skip_sign(text).trim_start_matches(is_digit)
    } else if text.starts_with(is_letter) {
        text.trim_start_matches(is_word_character)
    } else {
        skip_character(text)
    }
}

fn starts_with_number(text: &str) -> bool {
    skip_sign(text).starts_with(is_digit)
}

fn skip_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// The text after its first character.
fn skip_character(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next();
    characters.as_str() // What `next` has not taken.
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

// ---- Printing ----

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Number(text) => write!(f, "{text}"),
            Expr::Call(op, left, right) => write!(f, "({op} {left} {right})"),
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Op::Add => "add",
            Op::Subtract => "sub",
            Op::Multiply => "mul",
            Op::Divide => "div",
        })
    }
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
fn the_example_gives_its_tree() {
    let tree = parse("add(sub(10, -5), 45)").unwrap();
    assert_eq!(tree.to_string(), "(add (sub 10 -5) 45)");
}
