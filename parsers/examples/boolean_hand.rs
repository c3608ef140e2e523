//! A parser of Boolean expressions, written by hand.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! echo '(T AND NOT (F))' | cargo run    # prints (AND T (NOT F))
//! ```
//!
//! Nesting is not limited, so many thousands of open parentheses can overflow the stack.

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

// ---- The tree ----

/// An expression. A `Box` is a pointer, which lets a node hold other nodes.
pub(crate) enum Expr {
    True,
    False,
    Not(Box<Expr>),
    Binary(Box<Expr>, Op, Box<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    And,
    Or,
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
    /// `Expr = "T" | "F" | "NOT" "(" Expr ")" | "(" Expr Op Expr ")"`
    fn expr(&mut self) -> Result<Expr, SyntaxError> {
        if self.eat("T") {
            Ok(Expr::True)
        } else if self.eat("F") {
            Ok(Expr::False)
        } else if self.eat("NOT") {
            self.expect("(")?;
            let operand = self.expr()?;
            self.expect(")")?;
            Ok(Expr::Not(Box::new(operand)))
        } else if self.eat("(") {
            let left = self.expr()?;
            let op = self.op()?;
            let right = self.expr()?;
            self.expect(")")?;
            Ok(Expr::Binary(Box::new(left), op, Box::new(right)))
        } else {
            Err(self.error("`T`, `F`, `NOT` or `(`"))
        }
    }

    /// `Op = "AND" | "OR"`
    fn op(&mut self) -> Result<Op, SyntaxError> {
        let op = match self.token {
            "AND" => Op::And,
            "OR" => Op::Or,
            _ => return Err(self.error("`AND` or `OR`")),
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

/// The text after its first token: a whole word, or one other character.
fn skip_token(text: &str) -> &str {
    if text.starts_with(is_letter) {
        text.trim_start_matches(is_word_character)
    } else {
        skip_character(text)
    }
}

/// The text after its first character.
fn skip_character(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next();
    characters.as_str() // What `next` has not taken.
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
            Expr::True => write!(f, "T"),
            Expr::False => write!(f, "F"),
            Expr::Not(operand) => write!(f, "(NOT {operand})"),
            Expr::Binary(left, op, right) => write!(f, "({op} {left} {right})"),
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Op::And => "AND",
            Op::Or => "OR",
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
    let tree = parse("(T AND NOT (F))").unwrap();
    assert_eq!(tree.to_string(), "(AND T (NOT F))");
}
