//! A parser of arithmetic, written by hand. Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! echo '5 + 3 - 2' | cargo run    # prints (- (+ 5 3) 2)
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

/// An expression. Parentheses leave no node.
#[derive(Debug)]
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

/// The first place at which the text cannot go on, and what could have stood there.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub(crate) offset: usize,
    expected: &'static str,
}

pub(crate) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    let mut parser = Parser { source, token: "", rest: source };
    parser.advance();
    let tree = parser.expression()?;
    if !parser.token.is_empty() {
        return Err(parser.error("an operator or the end"));
    }
    Ok(tree)
}

struct Parser<'a> {
    source: &'a str,
    /// The token to be dealt with next. At the end of the text it is empty.
    token: &'a str,
    /// The text after that token.
    rest: &'a str,
}

impl<'a> Parser<'a> {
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
        match self.token {
            "(" => {
                self.advance();
                let inner = self.expression()?;
                if self.token != ")" {
                    return Err(self.error("an operator or `)`"));
                }
                self.advance();
                Ok(inner)
            }
            token if token.starts_with(|c: char| c.is_ascii_digit()) => {
                Ok(Expr::Number(self.advance().to_owned()))
            }
            _ => Err(self.error("a number or `(`")),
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

    /// Gives the current token, and finds the next: a number, a whole word, or one other character.
    fn advance(&mut self) -> &'a str {
        let text = self.rest.trim_start_matches([' ', '\t', '\r', '\n']);
        let run = |fits: fn(&u8) -> bool| text.bytes().take_while(fits).count();
        let length = match text.chars().next() {
            Some('0'..='9') => run(u8::is_ascii_digit),
            Some('A'..='Z' | 'a'..='z') => run(|&b| b.is_ascii_alphanumeric() || b == b'_'),
            Some(other) => other.len_utf8(),
            None => 0,
        };
        self.rest = &text[length..];
        mem::replace(&mut self.token, &text[..length])
    }

    fn error(&self, expected: &'static str) -> SyntaxError {
        SyntaxError { offset: self.source.len() - self.rest.len() - self.token.len(), expected }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: expected {}", self.offset, self.expected)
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

impl Expr {
    fn binary(left: Expr, op: Op, right: Expr) -> Expr {
        Expr::Binary(Box::new(left), op, Box::new(right))
    }
}

// The tree of `1 + 1 + …` is as deep as the sum is long. So printing and dropping go down its left
// side in a loop, where recursion would run out of stack.

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut node, mut rights) = (self, Vec::new());
        let first = loop {
            match node {
                Expr::Number(digits) => break digits,
                Expr::Binary(left, op, right) => {
                    write!(f, "({op} ")?;
                    rights.push(right);
                    node = left;
                }
            }
        };
        f.write_str(first)?;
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

#[test]
fn operators_bind_by_level_and_then_to_the_left() {
    let tree = parse("5 + 3 * (4 DIV 2) - 1").unwrap();
    assert_eq!(tree.to_string(), "(- (+ 5 (* 3 (DIV 4 2))) 1)");
}
