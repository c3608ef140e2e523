//! A parser of prefix operators with any number of operands, written with nom.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add nom@8 nom-language@0.1
//! echo 'add(45, sub(10, 5, 1), 2.5e3)' | cargo run    # prints (add 45 (sub 10 5 1) 2.5e3)
//! ```
//!
//! Nesting is not limited, so many thousands of nested calls can overflow the stack.

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use nom::{
    Finish, IResult, Parser,
    branch::alt,
    bytes::complete::tag,
    character::complete::{char, digit1, multispace0, one_of, satisfy},
    combinator::{all_consuming, cut, not, opt, recognize, value},
    error::context,
    multi::many1,
    sequence::{delimited, preceded, terminated},
};
use nom_language::error::{VerboseError, convert_error};

// ---- The tree ----

/// An expression. A call has two operands or more.
pub(crate) enum Expr {
    Number(String),
    Call(Op, Vec<Expr>),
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

// A parser reads the front of the input, and `.parse(input)` runs it. Any function from the input
// to `Parsed` is a parser, and nom makes larger parsers from smaller ones:
//   (a, b, c)           one after another; gives all their values
//   preceded(a, b)      a and then b; gives b's value
//   terminated(a, b)    a and then b; gives a's value
//   delimited(a, b, c)  all three; gives b's value
//   alt((a, b))         the first of them that matches
//   opt(a)              a or nothing; gives an `Option`
//   many0(a), many1(a)  a, any number of times or at least once; gives a `Vec`
//   value(v, a)         a; gives v
//   a.map(|x| y)        a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   recognize(a)        a; gives the text that it read
//   not(a)              reads nothing; fails if a would match here
//   cut(a)              a, which must come here; if it fails, no other choice is tried
//   context(name, a)    a, under this name in a message
//   all_consuming(a)    a, which must reach the end of the input
//   char('x')           this character
//   tag("xy")           this text; a message names it only if `context` does
//   one_of("xy")        one of these characters
//   satisfy(test)       a character that passes the test
//   digit1              one or more digits
//   multispace0         any spaces, tabs and line ends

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

/// `Expr = number | Op "(" Expr "," Expr { "," Expr } ")"`
fn expr(input: &str) -> Parsed<'_, Expr> {
    let further = many1(preceded(symbol(','), cut(expr)));
    let operands = delimited(symbol('('), (expr, further), symbol(')'));
    let call = (op, cut(operands)).map(|(op, (first, mut operands))| {
        operands.insert(0, first);
        Expr::Call(op, operands)
    });
    context("an expression", alt((number.map(Expr::Number), call))).parse(input)
}

/// `Op = "add" | "sub" | "mul" | "div"`
fn op(input: &str) -> Parsed<'_, Op> {
    alt((
        value(Op::Add, keyword("add")),
        value(Op::Subtract, keyword("sub")),
        value(Op::Multiply, keyword("mul")),
        value(Op::Divide, keyword("div")),
    ))
    .parse(input)
}

// ---- The tokens ----

// `impl Parser<&'a str, Output = T, Error = Problem<'a>>` means any parser that reads text, and
// gives either a `T` or our error. A function that returns one makes a parser, and does not run it.

fn number(input: &str) -> Parsed<'_, String> {
    let whole = (opt(one_of("+-")), digit1);
    let fraction = (char('.'), digit1);
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    token(recognize((whole, opt(fraction), opt(exponent)))).map(String::from).parse(input)
}

/// A keyword is a whole word, so no letter, digit or `_` may follow it.
fn keyword<'a>(word: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = Problem<'a>> {
    context(word, token(terminated(tag(word), not(satisfy(is_word_character)))))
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

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Number(text) => write!(f, "{text}"),
            Expr::Call(op, operands) => {
                write!(f, "({op}")?;
                for operand in operands {
                    write!(f, " {operand}")?;
                }
                write!(f, ")")
            }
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
    let tree = parse("add(45, sub(10, 5, 1), 2.5e3)").unwrap();
    assert_eq!(tree.to_string(), "(add 45 (sub 10 5 1) 2.5e3)");
}
