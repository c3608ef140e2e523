//! A parser of arithmetic in prefix form, written with pest.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo 'add(sub(10, -5), 45)' | cargo run    # prints (add (sub 10 -5) 45)
//! ```
//!
//! Nesting is not limited, so many thousands of nested calls can overflow the stack.

#![allow(missing_docs, reason = "pest derives a public `Rule`")]

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use pest::{
    Parser,
    error::{InputLocation, IsWhitespaceFn, RuleToMessageFn},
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

// pest writes a parser from the grammar below. Each rule that matches leaves a `Pair`: its name
// (`as_rule`), its text (`as_str`), and the pairs of the rules inside it (`into_inner`). Text in
// quotes leaves no pair. Our own functions then turn the pairs into the tree.
//   a ~ b          a and then b, with any WHITESPACE between
//   a | b          the first of them that matches; `a ~ b | c` is `(a ~ b) | c`
//   a?             a or nothing
//   a*, a+         a, any number of times or at least once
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
        Ok(mut pairs) => Ok(expr(pairs.next().expect("the start rule has matched"))),
        Err(problem) => Err(describe(source, problem)),
    }
}

/// The first `N` pairs inside `pair`, as an array. `const N` makes this generic in a number, as `T`
/// would in a type. The compiler works `N` out: in `let [a, b] = parts(pair)` it is 2.
fn parts<const N: usize>(pair: Pair<'_>) -> [Pair<'_>; N] {
    let mut inner = pair.into_inner();
    // `from_fn` fills an array by running the closure once for each item.
    std::array::from_fn(|_| inner.next().expect("the rule has this part"))
}

// This makes `Grammar::parse`, and an enum `Rule` with a variant for each rule. The grammar is one
// raw string, `r#"…"#`, which may hold quotes. It runs on through the rules, and closes after the
// tokens. A larger one goes in a file of its own, named by `#[grammar = "…"]`.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
input = _{ SOI ~ expr ~ EOI }

// ---- The rules ----

/// `Expr = number | Op "(" Expr "," Expr ")"`
expr = _{ number | call }
call =  { op ~ "(" ~ expr ~ "," ~ expr ~ ")" }

/// `Op = "add" | "sub" | "mul" | "div"`
op = { "add" | "sub" | "mul" | "div" }

// ---- The tokens ----

number = @{ ("+" | "-")? ~ ASCII_DIGIT+ }

WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
"#]
struct Grammar;

// ---- From pairs to the tree ----

/// `Expr = number | Op "(" Expr "," Expr ")"`
fn expr(pair: Pair<'_>) -> Expr {
    match pair.as_rule() {
        Rule::number => Expr::Number(pair.as_str().to_owned()),
        Rule::call => {
            let [name, left, right] = parts(pair);
            Expr::Call(op(name), Box::new(expr(left)), Box::new(expr(right)))
        }
        other => unreachable!("the grammar has no {other:?} here"),
    }
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op(pair: Pair<'_>) -> Op {
    match pair.as_str() {
        "add" => Op::Add,
        "sub" => Op::Subtract,
        "mul" => Op::Multiply,
        "div" => Op::Divide,
        other => unreachable!("the grammar has no `{other}` here"),
    }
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
    let tree = parse("add(sub(10, -5), 45)").unwrap();
    assert_eq!(tree.to_string(), "(add (sub 10 -5) 45)");
}
