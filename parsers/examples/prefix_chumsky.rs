//! A parser of arithmetic in prefix form, written with chumsky.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add chumsky@0.14
//! echo 'add(sub(10, -5), 45)' | cargo run    # prints (add (sub 10 -5) 45)
//! ```
//!
//! Nesting is not limited, so many thousands of nested calls can overflow the stack.

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use chumsky::prelude::*;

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

// Each function builds a parser, which is a value that `.parse(input)` runs later. chumsky makes
// larger parsers from smaller ones:
//   a.then(b)                a and then b; gives the pair of their values
//   a.ignore_then(b)         a and then b; gives b's value
//   a.then_ignore(b)         a and then b; gives a's value
//   b.delimited_by(a, c)     a, b and c; gives b's value
//   a.or(b), choice((a, b))  the first of them that matches; `choice` also takes an array
//   a.or_not()               a or nothing; gives an `Option`
//   a.repeated()             a, any number of times; gives `()` unless it is collected
//   a.map(|x| y)             a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   a.to(v)                  a; gives v
//   a.to_slice()             a; gives the text that it read
//   a.filter(test)           a, if its value passes the test, which gets a reference to it
//   a.labelled(name)         a, under this name in a message
//   recursive(|me| a)        a, where `me` stands for a itself, and can be handed down
//   a.clone()                a copy of the parser, to use it in a second place
//   just(x)                  exactly x
//   one_of(xs)               one of these; xs is an array, or a string of characters
//   any()                    any one character, or in a parser of tokens any one token
//   text::digits(10)         one or more decimal digits

/// chumsky's error. `Rich` keeps what a message needs. `EmptyErr` keeps nothing, and is faster.
type Problem<'a> = Rich<'a, char>;

/// `impl Rule<'a, T>` is our short name for any parser that gives a `T`. It takes two lines to say so.
///
/// The first lists, after the colon, what a `Rule` must be. It is a `Parser`, whose brackets give the
/// lifetime of the input, the input, the value, and the error, which chumsky wants in `extra::Err`.
/// It can also be cloned, and lasts as long as the input. The second line makes each such `P` a `Rule`.
trait Rule<'a, T>: Parser<'a, &'a str, T, extra::Err<Problem<'a>>> + Clone + 'a {}
impl<'a, T, P: Parser<'a, &'a str, T, extra::Err<Problem<'a>>> + Clone + 'a> Rule<'a, T> for P {}

/// Parses the whole of `source`: chumsky's `parse` fails if any input is left over.
/// `describe` makes a `SyntaxError` of chumsky's error.
pub(crate) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    let parser = blanks().ignore_then(expr());
    match parser.parse(source).into_result() {
        Ok(tree) => Ok(tree),
        // chumsky gives a list of errors, and we take the first.
        Err(problems) => Err(describe(&problems[0])),
    }
}

// ---- The rules ----

/// `Expr = number | Op "(" Expr "," Expr ")"`
fn expr<'a>() -> impl Rule<'a, Expr> {
    recursive(|expr| {
        let operands = expr.clone().then_ignore(symbol(',')).then(expr);
        let call = op()
            .then(operands.delimited_by(symbol('('), symbol(')')))
            .map(|(op, (left, right))| Expr::Call(op, Box::new(left), Box::new(right)));
        number().map(Expr::Number).or(call)
    })
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op<'a>() -> impl Rule<'a, Op> {
    choice((
        keyword("add").to(Op::Add),
        keyword("sub").to(Op::Subtract),
        keyword("mul").to(Op::Multiply),
        keyword("div").to(Op::Divide),
    ))
}

// ---- The tokens ----

fn number<'a>() -> impl Rule<'a, String> {
    let signed = one_of("+-").or_not().then(text::digits(10));
    signed.to_slice().map(String::from).labelled("number").then_ignore(blanks())
}

/// A keyword is a whole word, so no letter, digit or `_` may follow it.
fn keyword<'a>(word: &'static str) -> impl Rule<'a, &'a str> {
    text::ascii::keyword(word).then_ignore(blanks())
}

/// A token of one character.
fn symbol<'a>(c: char) -> impl Rule<'a, char> {
    just(c).then_ignore(blanks())
}

/// There is no lexer. Each token takes the blanks after it, so that every rule starts at a token.
/// chumsky's ready-made way to do that, `padded`, would skip all of Unicode's white space.
fn blanks<'a>() -> impl Rule<'a, ()> {
    any().filter(|c| matches!(c, ' ' | '\t' | '\r' | '\n')).labelled("blank").repeated()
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

/// `Rich` gives a place and the words. A crate such as ariadne can draw them on the source.
fn describe(problem: &Problem<'_>) -> SyntaxError {
    SyntaxError { offset: problem.span().start, message: problem.to_string() }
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
