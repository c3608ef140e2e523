//! A parser of arithmetic, written with nom. Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add nom@8 nom-language@0.1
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

use nom::{
    Finish, IResult, Offset, Parser,
    branch::alt,
    bytes::complete::tag,
    character::complete::{char, digit1, multispace0, satisfy},
    combinator::{all_consuming, cut, not, value},
    error::context,
    sequence::{preceded, terminated},
};
use nom_language::{
    error::{VerboseError, convert_error},
    precedence::left_assoc,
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

/// The rest of the input and a value, or an error. `VerboseError` keeps what `context` tells it.
type Parsed<'a, T> = IResult<&'a str, T, VerboseError<&'a str>>;

pub(crate) fn parse(source: &str) -> Result<Expr, VerboseError<&str>> {
    let (_, tree) = all_consuming(preceded(multispace0, expression)).parse(source).finish()?;
    Ok(tree)
}

/// `Expression = Term { AddOp Term }`
fn expression(input: &str) -> Parsed<'_, Expr> {
    // `cut` makes a failure final. Without it, `1 +` would back up to `1` and blame the `+`.
    left_assoc(cut(term), add_op, Expr::binary).parse(input)
}

/// `Term = Factor { MultOp Factor }`
fn term(input: &str) -> Parsed<'_, Expr> {
    left_assoc(cut(factor), mult_op, Expr::binary).parse(input)
}

/// `Factor = "(" Expression ")" | number`
fn factor(input: &str) -> Parsed<'_, Expr> {
    let number = token(digit1).map(|digits: &str| Expr::Number(digits.to_owned()));
    // After a `(`, no other alternative can be right.
    let group = preceded(token(char('(')), cut(terminated(expression, token(char(')')))));
    context("a factor", alt((number, group))).parse(input)
}

/// `AddOp = "+" | "-"`
fn add_op(input: &str) -> Parsed<'_, Op> {
    token(alt((value(Op::Add, char('+')), value(Op::Subtract, char('-'))))).parse(input)
}

/// `MultOp = "*" | "DIV" | "MOD"`
fn mult_op(input: &str) -> Parsed<'_, Op> {
    token(alt((
        value(Op::Multiply, char('*')),
        value(Op::Divide, keyword("DIV")),
        value(Op::Modulo, keyword("MOD")),
    )))
    .parse(input)
}

/// A keyword is a whole word, so `DIV2` is not `DIV` and then `2`.
fn keyword<'a>(
    word: &str,
) -> impl Parser<&'a str, Output = &'a str, Error = VerboseError<&'a str>> {
    terminated(tag(word), not(satisfy(|c| c.is_ascii_alphanumeric() || c == '_')))
}

/// Each token takes the blanks after it, so that an error points at a token and not at a blank.
fn token<'a, P: Parser<&'a str>>(
    parser: P,
) -> impl Parser<&'a str, Output = P::Output, Error = P::Error> {
    terminated(parser, multispace0)
}

/// nom's own account of the mistake: a line and a caret for each of the innermost entries.
pub(crate) fn describe(source: &str, mut error: VerboseError<&str>) -> String {
    error.errors.truncate(4);
    // `convert_error` panics if it must draw a caret further in than this.
    if source.lines().all(|line| line.len() < usize::from(u16::MAX) - 1) {
        return convert_error(source, error).trim_end().to_owned();
    }
    let entry = |(rest, kind): &(&str, _)| format!("at byte {}: {kind:?}", source.offset(rest));
    error.errors.iter().map(entry).collect::<Vec<_>>().join("\n")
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
    let tree = parse(&source).map_err(|error| describe(&source, error))?;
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
