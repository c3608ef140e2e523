//! A parser of arithmetic, written with winnow.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add winnow@1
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

use winnow::{
    ascii::{digit1, multispace0},
    combinator::{
        alt, cut_err, delimited, dispatch, eof, fail, not, opt, peek, separated_foldl1, terminated,
    },
    error::{ContextError, ParseError, StrContext, StrContextValue},
    prelude::*,
    token::{any, one_of},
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

/// winnow's error. `ContextError` keeps what a message needs. `EmptyError` keeps nothing.
type Problem = ContextError;

/// What a rule gives. It moves the input along in place, and so need not give the rest of it.
type Parsed<T> = ModalResult<T, Problem>;

/// Parses the whole of `source`.
pub(crate) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    terminated(expression, eof.context(expected("an operator or the end")))
        .parse(source)
        .map_err(describe)
}

// ---- The rules ----

/// `Expression = Term { AddOp Term }`
fn expression(input: &mut &str) -> Parsed<Expr> {
    // `cut_err` makes a failure final. Without it, `1 +` would back up to `1` and blame the `+`.
    separated_foldl1(cut_err(term), add_op, Expr::binary).parse_next(input)
}

/// `Term = Factor { MultOp Factor }`
fn term(input: &mut &str) -> Parsed<Expr> {
    let factor = delimited(multispace0, factor, multispace0);
    separated_foldl1(cut_err(factor), mult_op, Expr::binary).parse_next(input)
}

/// `Factor = "(" Expression ")" | number`
fn factor(input: &mut &str) -> Parsed<Expr> {
    // `dispatch!` chooses by the first character, where `alt` would try each alternative in turn.
    dispatch! {peek(opt(any));
        Some('(') => delimited('(', expression, ')'.context(expected("an operator or `)`"))),
        Some('0'..='9') => digit1.map(|digits: &str| Expr::Number(digits.to_owned())),
        _ => fail.context(expected("a number or `(`")),
    }
    .parse_next(input)
}

/// `AddOp = "+" | "-"`
fn add_op(input: &mut &str) -> Parsed<Op> {
    alt(('+'.value(Op::Add), '-'.value(Op::Subtract))).parse_next(input)
}

/// `MultOp = "*" | "DIV" | "MOD"`
fn mult_op(input: &mut &str) -> Parsed<Op> {
    alt((
        '*'.value(Op::Multiply),
        ("DIV", end_of_word).value(Op::Divide),
        ("MOD", end_of_word).value(Op::Modulo),
    ))
    .parse_next(input)
}

// ---- The tokens ----

/// A keyword is a whole word, so `DIV2` is not `DIV` and then `2`.
fn end_of_word(input: &mut &str) -> Parsed<()> {
    not(one_of(('A'..='Z', 'a'..='z', '0'..='9', '_'))).parse_next(input)
}

fn expected(what: &'static str) -> StrContext {
    StrContext::Expected(StrContextValue::Description(what))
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

/// winnow's own account of the mistake: the line, a caret, and what `context` was told.
fn describe(problem: ParseError<&str, Problem>) -> SyntaxError {
    SyntaxError { offset: problem.offset(), message: problem.to_string() }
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
fn the_example_gives_its_tree() {
    let tree = parse("5 + 3 * (4 DIV 2) - 1").unwrap();
    assert_eq!(tree.to_string(), "(- (+ 5 (* 3 (DIV 4 2))) 1)");
}
