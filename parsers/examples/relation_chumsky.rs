//! A parser of expressions and comparisons, written with chumsky.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add chumsky@0.14
//! echo '-a * b + 1 <= 3' | cargo run    # prints (<= (+ (- (* a b)) 1) 3)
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

use chumsky::prelude::*;

// ---- The tree ----

/// An expression. A `Box` is a pointer, which lets a node hold other nodes.
/// Numbers, names and operators are kept as they were written. Parentheses leave no node.
pub(crate) enum Expr {
    Number(String),
    Variable(String),
    Unary(String, Box<Expr>),
    Binary(Box<Expr>, String, Box<Expr>),
}

impl Expr {
    /// `operand`, under its sign if it has one.
    fn signed(sign: Option<&str>, operand: Expr) -> Expr {
        match sign {
            Some(sign) => Expr::Unary(sign.to_owned(), Box::new(operand)),
            None => operand,
        }
    }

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

// Each function builds a parser, which is a value that `.parse(input)` runs later. chumsky makes
// larger parsers from smaller ones:
//   a.then(b)                a and then b; gives the pair of their values
//   a.ignore_then(b)         a and then b; gives b's value
//   a.then_ignore(b)         a and then b; gives a's value
//   b.delimited_by(a, c)     a, b and c; gives b's value
//   a.or(b), choice((a, b))  the first of them that matches; `choice` also takes an array
//   a.or_not()               a or nothing; gives an `Option`
//   a.repeated()             a, any number of times; gives `()` unless it is collected
//   a.foldl(rounds, f)       a and then a repetition; `f(so_far, round)` joins each round on
//   a.map(|x| y)             a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   a.to_slice()             a; gives the text that it read
//   a.filter(test)           a, if its value passes the test, which gets a reference to it
//   a.labelled(name)         a, under this name in a message
//   recursive(|me| a)        a, where `me` stands for a itself, and can be handed down
//   a.clone()                a copy of the parser, to use it in a second place
//   a.boxed()                a, in a `Box`, which keeps its type short and the build quick
//   just(x)                  exactly x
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
    let parser = blanks().ignore_then(rel_condition());
    match parser.parse(source).into_result() {
        Ok(tree) => Ok(tree),
        // chumsky gives a list of errors, and we take the first.
        Err(problems) => Err(describe(&problems[0])),
    }
}

// ---- The rules ----

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>() -> impl Rule<'a, Expr> {
    recursive(|condition| {
        let comparison = rel_op().then(exp(condition.clone())).or_not();
        exp(condition).then(comparison).map(|(left, comparison)| match comparison {
            Some((op, right)) => Expr::binary(left, op, right),
            None => left,
        })
    })
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>() -> impl Rule<'a, &'a str> {
    // `<=` must be tried before `<`, which would match its first half.
    choice([symbol("="), symbol("!="), symbol("<="), symbol("<"), symbol(">="), symbol(">")])
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(condition: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    let op = symbol("+").or(symbol("-"));
    let first = op.clone().or_not().then(term(condition.clone()));
    let rounds = op.then(term(condition)).repeated();
    first
        .map(|(sign, term)| Expr::signed(sign, term))
        .foldl(rounds, |left, (op, right)| Expr::binary(left, op, right))
        .boxed()
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(condition: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    let op = symbol("*").or(symbol("/"));
    let rounds = op.then(factor(condition.clone())).repeated();
    factor(condition).foldl(rounds, |left, (op, right)| Expr::binary(left, op, right)).boxed()
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(condition: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    choice((
        condition.delimited_by(symbol("("), symbol(")")),
        number().map(Expr::Number),
        l_value().map(Expr::Variable),
    ))
}

/// `LValue = identifier`
fn l_value<'a>() -> impl Rule<'a, String> {
    identifier()
}

// ---- The tokens ----

fn number<'a>() -> impl Rule<'a, String> {
    text::digits(10).to_slice().map(String::from).labelled("number").then_ignore(blanks())
}

fn identifier<'a>() -> impl Rule<'a, String> {
    let letter = any().filter(char::is_ascii_alphabetic);
    let word_character = any().filter(|c: &char| c.is_ascii_alphanumeric() || *c == '_');
    let word = letter.then(word_character.repeated()).to_slice();
    word.map(String::from).labelled("identifier").then_ignore(blanks())
}

/// A token with just this text.
fn symbol<'a>(text: &'static str) -> impl Rule<'a, &'a str> {
    just(text).then_ignore(blanks())
}

/// There is no lexer. Each token takes the blanks after it, so that every rule starts at a token.
/// chumsky's ready-made way to do that, `padded`, would skip all of Unicode's white space.
fn blanks<'a>() -> impl Rule<'a, ()> {
    any().filter(|c| matches!(c, ' ' | '\t' | '\r' | '\n')).labelled("blank").repeated()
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
                Expr::Unary(sign, operand) => break write!(f, "({sign} {operand})")?,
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
    let tree = parse("-a * b + 1 <= 3").unwrap();
    assert_eq!(tree.to_string(), "(<= (+ (- (* a b)) 1) 3)");
}
