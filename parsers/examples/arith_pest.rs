//! A parser of arithmetic, written with pest. Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo '5 + 3 - 2' | cargo run    # prints (- (+ 5 3) 2)
//! ```
//!
//! Nesting is not limited. pest guards its own use of the stack, but the walk over its pairs can
//! overflow it.

#![allow(missing_docs, reason = "pest derives a public `Rule`")]

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    mem,
    process::ExitCode,
};

use pest::{Parser, iterators::Pair};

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

// A larger grammar goes in a file of its own, named by `#[grammar = "arith.pest"]`.
// `_{ }` is a silent rule, which leaves no pair. `@{ }` is atomic: no blanks are skipped inside it.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
input      = _{ SOI ~ expression ~ EOI }
expression =  { term ~ (add_op ~ term)* }
term       =  { factor ~ (mult_op ~ factor)* }
factor     = _{ number | "(" ~ expression ~ ")" }
add_op     = _{ add | subtract }
mult_op    = _{ multiply | divide | modulo }

add      =  { "+" }
subtract =  { "-" }
multiply =  { "*" }
divide   = @{ "DIV" ~ !word_character }
modulo   = @{ "MOD" ~ !word_character }
number   = @{ ASCII_DIGIT ~ ASCII_DIGIT* }

word_character = _{ ASCII_ALPHANUMERIC | "_" }
WHITESPACE     = _{ " " | "\t" | "\r" | "\n" }
"#]
struct Arith;

pub(crate) fn parse(source: &str) -> Result<Expr, pest::error::Error<Rule>> {
    let mut pairs = Arith::parse(Rule::input, source).map_err(|error| error.renamed_rules(name))?;
    Ok(tree(pairs.next().expect("the input is one expression")))
}

/// A pair is a rule and the text that it matched, with the pairs of the rules inside it.
fn tree(pair: Pair<'_, Rule>) -> Expr {
    match pair.as_rule() {
        Rule::number => Expr::Number(pair.as_str().to_owned()),
        Rule::expression | Rule::term => {
            let mut parts = pair.into_inner();
            let mut left = tree(parts.next().expect("an operand comes first"));
            while let (Some(op), Some(right)) = (parts.next(), parts.next()) {
                left = Expr::binary(left, operator(op.as_rule()), tree(right));
            }
            left
        }
        rule => unreachable!("{rule:?} is not an operand"),
    }
}

fn operator(rule: Rule) -> Op {
    match rule {
        Rule::add => Op::Add,
        Rule::subtract => Op::Subtract,
        Rule::multiply => Op::Multiply,
        Rule::divide => Op::Divide,
        Rule::modulo => Op::Modulo,
        rule => unreachable!("{rule:?} is not an operator"),
    }
}

/// What a message calls a rule. pest lists only rules, so a bare `")"` is never among them.
fn name(rule: &Rule) -> String {
    match rule {
        Rule::add | Rule::subtract | Rule::multiply | Rule::divide | Rule::modulo => {
            format!("`{}`", operator(*rule))
        }
        Rule::EOI => "the end".to_owned(),
        rule => format!("{rule:?}"),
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
