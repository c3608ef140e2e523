//! A parser of arithmetic, written by hand.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! echo '5 + 3 * (4 DIV 2) - 1' | cargo run    # prints (- (+ 5 (* 3 (DIV 4 2))) 1)
//! ```
//!
//! Nesting is not limited, so many thousands of open parentheses can overflow the stack.

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    mem,
    process::ExitCode,
};

// ---- The tree ----

/// An expression. A `Box` is a pointer, which lets a node hold other nodes.
/// Parentheses leave no node.
pub(crate) enum Expr {
    Number(String),
    Binary(Box<Expr>, Op, Box<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

impl Expr {
    fn binary(left: Expr, op: Op, right: Expr) -> Expr {
        Expr::Binary(Box::new(left), op, Box::new(right))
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
pub(crate) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    let mut parser = Parser { source, token: "", offset: 0, rest: source };
    parser.advance(); // This finds the first token.
    let tree = parser.expression()?;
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
    /// `Expression = Term { AddOp Term }`
    fn expression(&mut self) -> Result<Expr, SyntaxError> {
        let mut left = self.term()?;
        while let Some(op) = self.add_op() {
            left = Expr::binary(left, op, self.term()?);
        }
        Ok(left)
    }

    /// `Term = Factor { MultOp Factor }`
    fn term(&mut self) -> Result<Expr, SyntaxError> {
        let mut left = self.factor()?;
        while let Some(op) = self.mult_op() {
            left = Expr::binary(left, op, self.factor()?);
        }
        Ok(left)
    }

    /// `Factor = "(" Expression ")" | number`
    fn factor(&mut self) -> Result<Expr, SyntaxError> {
        if self.eat("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            Ok(inner)
        } else if self.token.starts_with(is_digit) {
            Ok(Expr::Number(self.advance().to_owned()))
        } else {
            Err(self.error("a number or `(`"))
        }
    }

    /// `AddOp = "+" | "-"`
    fn add_op(&mut self) -> Option<Op> {
        let op = match self.token {
            "+" => Op::Add,
            "-" => Op::Subtract,
            _ => return None,
        };
        self.advance();
        Some(op)
    }

    /// `MultOp = "*" | "DIV" | "MOD"`
    fn mult_op(&mut self) -> Option<Op> {
        let op = match self.token {
            "*" => Op::Multiply,
            "DIV" => Op::Divide,
            "MOD" => Op::Modulo,
            _ => return None,
        };
        self.advance();
        Some(op)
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
    if text.starts_with(is_digit) {
        text.trim_start_matches(is_digit)
    } else if text.starts_with(is_letter) {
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

// The tree of `1 + 1 + …` is as deep as the sum is long. So printing and dropping go down its left
// side in a loop, where recursion would run out of stack.

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut node, mut rights) = (self, Vec::new());
        loop {
            match node {
                Expr::Number(digits) => break write!(f, "{digits}")?,
                Expr::Binary(left, op, right) => {
                    write!(f, "({op} ")?;
                    rights.push(right);
                    node = left;
                }
            }
        }
        rights.iter().rev().try_for_each(|right| write!(f, " {right})"))
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        let take_left = |node: &mut Expr| match node {
            Expr::Binary(left, ..) => Some(mem::replace(&mut **left, Expr::Number(String::new()))),
            Expr::Number(_) => None,
        };
        let mut next = take_left(self);
        while let Some(mut node) = next {
            next = take_left(&mut node);
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Op::Add => "+",
            Op::Subtract => "-",
            Op::Multiply => "*",
            Op::Divide => "DIV",
            Op::Modulo => "MOD",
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
    let tree = parse("5 + 3 * (4 DIV 2) - 1").unwrap();
    assert_eq!(tree.to_string(), "(- (+ 5 (* 3 (DIV 4 2))) 1)");
}
