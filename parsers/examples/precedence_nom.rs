//! A parser of operators with levels of precedence, written with nom.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add nom@8 nom-language@0.1
//! echo 'odd = 2 * n + 1' | cargo run    # prints (= odd (+ (* 2 n) 1))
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
    Finish, IResult, Parser,
    branch::alt,
    bytes::complete::take_while,
    character::complete::{char, digit1, multispace0, one_of, satisfy},
    combinator::{all_consuming, cut, fail, recognize},
    error::context,
    sequence::{preceded, terminated},
};
use nom_language::{
    error::{VerboseError, convert_error},
    precedence::{Assoc, Binary, Operation, binary_op, precedence},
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

// A parser reads the front of the input, and `.parse(input)` runs it. Any function from the input
// to `Parsed` is a parser, and nom makes larger parsers from smaller ones:
//   (a, b, c)         one after another; gives all their values
//   preceded(a, b)    a and then b; gives b's value
//   terminated(a, b)  a and then b; gives a's value
//   alt((a, b))       the first of them that matches
//   a.map(|x| y)      a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   recognize(a)      a; gives the text that it read
//   cut(a)            a, which must come here; if it fails, no other choice is tried
//   context(name, a)  a, under this name in a message
//   all_consuming(a)  a, which must reach the end of the input
//   char('x')         this character
//   one_of("xy")      one of these characters
//   satisfy(test)     a character that passes the test
//   take_while(test)  characters while they pass the test, perhaps none
//   digit1            one or more digits
//   multispace0       any spaces, tabs and line ends

/// nom's error. `VerboseError` keeps what a message needs. `()` keeps nothing, and is faster.
type Problem<'a> = VerboseError<&'a str>;

/// What a rule gives: `Ok((the rest of the input, a value))`, or an error. An error means "try
/// another choice", unless `cut` has made it mean "stop".
type Parsed<'a, T> = IResult<&'a str, T, Problem<'a>>;

/// Parses the whole of `source`. `finish` turns either kind of error into a plain `Err`, and
/// `describe` makes a `SyntaxError` of that.
pub(crate) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    match all_consuming(preceded(multispace0, expr)).parse(source).finish() {
        Ok((_, tree)) => Ok(tree),
        Err(problem) => Err(describe(source, problem)),
    }
}

// ---- The rules ----

/// `Expr = Term { Op Term }`
fn expr(input: &str) -> Parsed<'_, Expr> {
    let join = |operation: Operation<(), (), &str, Expr>| match operation {
        Operation::Binary(left, op, right) => Ok(Expr::binary(left, op, right)),
        _ => Err("every operator is binary"),
    };
    // The first two are the prefix and the postfix operators, of which this language has none.
    precedence(fail(), fail(), op, cut(term), join)(input)
}

/// `Op = "=" | "+" | "-" | "*" | "/"`
///
/// In nom-language, the lowest level binds tightest.
fn op(input: &str) -> Parsed<'_, Binary<&str, u8>> {
    alt((
        binary_op(3, Assoc::Left, operator("=")),
        binary_op(2, Assoc::Left, operator("+-")),
        binary_op(1, Assoc::Left, operator("*/")),
    ))
    .parse(input)
}

/// `Term = number | identifier | "(" Expr ")"`
fn term(input: &str) -> Parsed<'_, Expr> {
    let group = preceded(symbol('('), cut(terminated(expr, symbol(')'))));
    let alternatives = alt((number.map(Expr::Number), identifier.map(Expr::Variable), group));
    context("a term", alternatives).parse(input)
}

// ---- The tokens ----

// `impl Parser<&'a str, Output = T, Error = Problem<'a>>` means any parser that reads text, and
// gives either a `T` or our error. A function that returns one makes a parser, and does not run it.

fn number(input: &str) -> Parsed<'_, String> {
    context("a number", token(digit1)).map(String::from).parse(input)
}

fn identifier(input: &str) -> Parsed<'_, String> {
    let word = recognize((satisfy(|c| c.is_ascii_alphabetic()), take_while(is_word_character)));
    context("an identifier", token(word)).map(String::from).parse(input)
}

/// A token that is one of these characters.
fn operator<'a>(
    characters: &'static str,
) -> impl Parser<&'a str, Output = &'a str, Error = Problem<'a>> {
    token(recognize(one_of(characters)))
}

/// A token of one character.
fn symbol<'a>(c: char) -> impl Parser<&'a str, Output = char, Error = Problem<'a>> {
    token(char(c))
}

/// There is no lexer. Each token takes the blanks after it, so that every rule starts at a token.
fn token<'a, T>(
    parser: impl Parser<&'a str, Output = T, Error = Problem<'a>>,
) -> impl Parser<&'a str, Output = T, Error = Problem<'a>> {
    terminated(parser, multispace0)
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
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

/// nom's own account of the mistake: a line and a caret for each of the innermost entries.
fn describe(source: &str, mut problem: Problem<'_>) -> SyntaxError {
    problem.errors.truncate(4);
    let (rest, kind) = &problem.errors[0];
    let offset = source.len() - rest.len();
    // `convert_error` panics if it must draw a caret further in than this.
    if source.lines().any(|line| line.len() >= usize::from(u16::MAX) - 1) {
        return SyntaxError { offset, message: format!("{kind:?} failed") };
    }
    SyntaxError { offset, message: convert_error(source, problem).trim_end().to_owned() }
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
