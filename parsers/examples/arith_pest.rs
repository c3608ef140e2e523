//! A parser of arithmetic, written with pest.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo '5 + 3 * (4 DIV 2) - 1' | cargo run    # prints (- (+ 5 (* 3 (DIV 4 2))) 1)
//! ```
//!
//! Nesting is not limited, so many thousands of open parentheses can overflow the stack.

#![allow(missing_docs, reason = "pest derives a public `Rule`")]

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    mem,
    process::ExitCode,
};

use pest::{
    Parser,
    error::{InputLocation, IsWhitespaceFn, RuleToMessageFn},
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

// pest writes a parser from the grammar below. Each rule that matches leaves a `Pair`: its name
// (`as_rule`), its text (`as_str`), and the pairs of the rules inside it (`into_inner`). Text in
// quotes leaves no pair. Our own functions then turn the pairs into the tree.
//   a ~ b          a and then b, with any WHITESPACE between
//   a | b          the first of them that matches; `a ~ b | c` is `(a ~ b) | c`
//   a*, a+         a, any number of times or at least once
//   !a             reads nothing; fails if a would match here
//   rule = { … }   a rule that leaves a pair
//   rule = _{ … }  a silent rule: it leaves no pair of its own, only those inside it
//   rule = @{ … }  an atomic rule: one pair, and nothing is skipped inside it
//   SOI, EOI       the start and the end of the input
//   ASCII_…        one ASCII character of the kind named

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Parses the whole of `source`. `describe` makes a `SyntaxError` of pest's error.
pub(crate) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    // With this, an error lists the tokens that were expected. Without it, pest is much faster.
    pest::set_error_detail(true);
    match Grammar::parse(Rule::input, source) {
        // `input` is silent and SOI leaves no pair, so the first pair is the one that we want.
        Ok(mut pairs) => Ok(expression(pairs.next().expect("the start rule has matched"))),
        Err(problem) => Err(describe(source, problem)),
    }
}

// This makes `Grammar::parse`, and an enum `Rule` with a variant for each rule. The grammar is one
// raw string, `r#"…"#`, which may hold quotes. It runs on through the rules, and closes after the
// tokens. A larger one goes in a file of its own, named by `#[grammar = "…"]`.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
input = _{ SOI ~ expression ~ EOI }

// ---- The rules ----

/// `Expression = Term { AddOp Term }`
expression = { term ~ (add_op ~ term)* }

/// `Term = Factor { MultOp Factor }`
term = { factor ~ (mult_op ~ factor)* }

/// `Factor = "(" Expression ")" | number`
factor = _{ number | "(" ~ expression ~ ")" }

/// `AddOp = "+" | "-"`
add_op = { "+" | "-" }

/// `MultOp = "*" | "DIV" | "MOD"`
mult_op = @{ "*" | ("DIV" | "MOD") ~ !word_character }

// ---- The tokens ----

// This is `ASCII_DIGIT+` written out, which some of pest's optional features would slow down.
number = @{ ASCII_DIGIT ~ ASCII_DIGIT* }

word_character = _{ ASCII_ALPHANUMERIC | "_" }

WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
"#]
struct Grammar;

// ---- From pairs to the tree ----

/// `Expression = Term { AddOp Term }`
fn expression(pair: Pair<'_>) -> Expr {
    let mut inner = pair.into_inner();
    let mut left = term(inner.next().expect("an operand comes first"));
    // The other pairs come two at a time: an operator and an operand.
    while let (Some(op), Some(right)) = (inner.next(), inner.next()) {
        left = Expr::binary(left, add_op(op), term(right));
    }
    left
}

/// `Term = Factor { MultOp Factor }`
fn term(pair: Pair<'_>) -> Expr {
    let mut inner = pair.into_inner();
    let mut left = factor(inner.next().expect("an operand comes first"));
    // The other pairs come two at a time: an operator and an operand.
    while let (Some(op), Some(right)) = (inner.next(), inner.next()) {
        left = Expr::binary(left, mult_op(op), factor(right));
    }
    left
}

/// `Factor = "(" Expression ")" | number`
fn factor(pair: Pair<'_>) -> Expr {
    match pair.as_rule() {
        Rule::expression => expression(pair),
        Rule::number => Expr::Number(pair.as_str().to_owned()),
        other => unreachable!("the grammar has no {other:?} here"),
    }
}

/// `AddOp = "+" | "-"`
fn add_op(pair: Pair<'_>) -> Op {
    match pair.as_str() {
        "+" => Op::Add,
        "-" => Op::Subtract,
        other => unreachable!("the grammar has no `{other}` here"),
    }
}

/// `MultOp = "*" | "DIV" | "MOD"`
fn mult_op(pair: Pair<'_>) -> Op {
    match pair.as_str() {
        "*" => Op::Multiply,
        "DIV" => Op::Divide,
        "MOD" => Op::Modulo,
        other => unreachable!("the grammar has no `{other}` here"),
    }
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
fn the_example_gives_its_tree() {
    let tree = parse("5 + 3 * (4 DIV 2) - 1").unwrap();
    assert_eq!(tree.to_string(), "(- (+ 5 (* 3 (DIV 4 2))) 1)");
}
