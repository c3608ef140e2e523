//! A parser of operators with levels of precedence, written with pest.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo 'odd = 2 * n + 1' | cargo run    # prints (= odd (+ (* 2 n) 1))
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
    sync::LazyLock,
};

use pest::{
    Parser,
    error::{InputLocation, IsWhitespaceFn, RuleToMessageFn},
    pratt_parser::{Assoc, Op, PrattParser},
};

// ---- The tree ----

/// An expression. A `Box` is a pointer, which lets a node hold other nodes.
/// Numbers, names and operators are kept as they were written. Parentheses leave no node.
pub(crate) enum Expr {
    Number(String),
    Variable(String),
    Binary(Box<Expr>, String, Box<Expr>),
}

impl Expr {
    fn binary(left: Expr, op: &str, right: Expr) -> Expr {
        Expr::Binary(Box::new(left), op.to_owned(), Box::new(right))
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

// This makes `Grammar::parse`, and an enum `Rule` with a variant for each rule. The grammar is one
// raw string, `r#"…"#`, which may hold quotes. It runs on through the rules, and closes after the
// tokens. A larger one goes in a file of its own, named by `#[grammar = "…"]`.
#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
input = _{ SOI ~ expr ~ EOI }

// ---- The rules ----

/// `Expr = Term { Op Term }`
expr = { term ~ (op ~ term)* }

/// `Op = "=" | "+" | "-" | "*" | "/"`
op      = _{ assign | add_op | mult_op }
assign  =  { "=" }
add_op  =  { "+" | "-" }
mult_op =  { "*" | "/" }

/// `Term = number | identifier | "(" Expr ")"`
term = _{ number | identifier | "(" ~ expr ~ ")" }

// ---- The tokens ----

// This is `ASCII_DIGIT+` written out, which some of pest's optional features would slow down.
number = @{ ASCII_DIGIT ~ ASCII_DIGIT* }

identifier = @{ ASCII_ALPHA ~ word_character* }

word_character = _{ ASCII_ALPHANUMERIC | "_" }

WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
"#]
struct Grammar;

// ---- From pairs to the tree ----

/// `Expr = Term { Op Term }`
///
/// The grammar gives a flat row of terms and operators, and `PrattParser` groups them.
fn expr(pair: Pair<'_>) -> Expr {
    OP.map_primary(term)
        .map_infix(|left, op, right| Expr::binary(left, op.as_str(), right))
        .parse(pair.into_inner())
}

/// `Op = "=" | "+" | "-" | "*" | "/"`
///
/// Each line binds tighter than the one before. `LazyLock` makes the table once, on its first use.
static OP: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::assign, Assoc::Left))
        .op(Op::infix(Rule::add_op, Assoc::Left))
        .op(Op::infix(Rule::mult_op, Assoc::Left))
});

/// `Term = number | identifier | "(" Expr ")"`
fn term(pair: Pair<'_>) -> Expr {
    match pair.as_rule() {
        Rule::number => Expr::Number(pair.as_str().to_owned()),
        Rule::identifier => Expr::Variable(pair.as_str().to_owned()),
        Rule::expr => expr(pair),
        other => unreachable!("the grammar has no {other:?} here"),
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
                Expr::Number(text) | Expr::Variable(text) => break write!(f, "{text}")?,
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
            _ => None,
        };
        let mut next = take_left(self);
        while let Some(mut node) = next {
            next = take_left(&mut node);
        }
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
    let tree = parse("odd = 2 * n + 1").unwrap();
    assert_eq!(tree.to_string(), "(= odd (+ (* 2 n) 1))");
}
