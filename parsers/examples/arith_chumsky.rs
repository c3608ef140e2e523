//! A parser of arithmetic, written with chumsky. Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add chumsky@0.14
//! echo '5 + 3 - 2' | cargo run    # prints (- (+ 5 3) 2)
//! ```
//!
//! Nesting is not limited. chumsky grows its stack, but printing a very deep tree can overflow it.

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    mem,
    process::ExitCode,
};

use chumsky::{prelude::*, text::ascii::keyword};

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

pub(crate) fn parse(source: &str) -> Result<Expr, Vec<Rich<'_, char>>> {
    parser().parse(source).into_result()
}

/// `Rich` errors hold what was found, and all that was expected, at the furthest failure.
fn parser<'a>() -> impl Parser<'a, &'a str, Expr, extra::Err<Rich<'a, char>>> {
    // `padded()` is the usual way, but it skips all of Unicode's white space.
    let blanks =
        any().filter(|c| matches!(c, ' ' | '\t' | '\r' | '\n')).labelled("blank").repeated();

    recursive(|expression| {
        // A label stands in a message for all that its parser could start with.
        let number = text::digits(10)
            .to_slice()
            .map(|digits: &str| Expr::Number(digits.to_owned()))
            .labelled("number");

        // Factor = "(" Expression ")" | number
        let factor = number.or(expression.delimited_by(just('('), just(')'))).padded_by(blanks);

        // MultOp = "*" | "DIV" | "MOD"
        let mult_op = choice((
            just('*').to(Op::Multiply),
            keyword("DIV").to(Op::Divide),
            keyword("MOD").to(Op::Modulo),
        ));

        // AddOp = "+" | "-"
        let add_op = choice((just('+').to(Op::Add), just('-').to(Op::Subtract)));

        let join = |left, (op, right)| Expr::binary(left, op, right);

        // Term = Factor { MultOp Factor }
        let term = factor.clone().foldl(mult_op.then(factor).repeated(), join);

        // Expression = Term { AddOp Term }
        term.clone().foldl(add_op.then(term).repeated(), join)
    })
}

/// `Rich` gives a place and the words. A crate such as ariadne can draw them on the source.
pub(crate) fn describe(errors: &[Rich<'_, char>]) -> String {
    let line = |error: &Rich<'_, char>| format!("at byte {}: {error}", error.span().start);
    errors.iter().map(line).collect::<Vec<_>>().join("\n")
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
    let tree = parse(&source).map_err(|errors| describe(&errors))?;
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
