//! A parser of nested tuples, written with nom.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add nom@8 nom-language@0.1
//! echo '((a, a), a)' | cargo run    # prints (tuple (tuple a a) a)
//! ```
//!
//! As in the grammar, a list recurses once for each element. So many thousands of elements, or of
//! open parentheses, can overflow the stack.

use std::{
    collections::VecDeque,
    error::Error,
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use nom::{
    Finish, IResult, Parser,
    branch::alt,
    character::complete::{char, multispace0},
    combinator::{all_consuming, cut, success},
    error::context,
    sequence::{preceded, terminated},
};
use nom_language::error::{VerboseError, convert_error};

// ---- The tree ----

/// An element: a tuple of further elements, or `a`.
pub(crate) enum Element {
    Tuple(List),
    A,
}

/// A `VecDeque` is a `Vec` that can also grow at its front, with `push_front`.
type List = VecDeque<Element>;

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
//   success(v)        reads nothing; gives v
//   a.map(|x| y)      a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   cut(a)            a, which must come here; if it fails, no other choice is tried
//   context(name, a)  a, under this name in a message
//   all_consuming(a)  a, which must reach the end of the input
//   char('x')         this character
//   multispace0       any spaces, tabs and line ends

/// nom's error. `VerboseError` keeps what a message needs. `()` keeps nothing, and is faster.
type Problem<'a> = VerboseError<&'a str>;

/// What a rule gives: `Ok((the rest of the input, a value))`, or an error. An error means "try
/// another choice", unless `cut` has made it mean "stop".
type Parsed<'a, T> = IResult<&'a str, T, Problem<'a>>;

/// Parses the whole of `source`. `finish` turns either kind of error into a plain `Err`, and
/// `describe` makes a `SyntaxError` of that.
pub(crate) fn parse(source: &str) -> Result<Element, SyntaxError> {
    match all_consuming(preceded(multispace0, tuple)).parse(source).finish() {
        Ok((_, tree)) => Ok(tree),
        Err(problem) => Err(describe(source, problem)),
    }
}

// ---- The rules ----

/// `Tuple = "(" ElList ")"`
fn tuple(input: &str) -> Parsed<'_, Element> {
    // After a `(`, no other alternative can be right.
    let inside = cut(terminated(el_list, symbol(')')));
    preceded(symbol('('), inside).map(Element::Tuple).parse(input)
}

/// `ElList = Element Tail`
fn el_list(input: &str) -> Parsed<'_, List> {
    let (rest, (first, mut elements)) = (element, tail).parse(input)?;
    elements.push_front(first);
    Ok((rest, elements))
}

/// `Tail = "," ElList | ε`
fn tail(input: &str) -> Parsed<'_, List> {
    let more = preceded(symbol(','), cut(el_list));
    let empty = success(()).map(|()| List::new());
    alt((more, empty)).parse(input)
}

/// `Element = Tuple | "a"`
fn element(input: &str) -> Parsed<'_, Element> {
    let a = symbol('a').map(|_| Element::A);
    context("an element", alt((tuple, a))).parse(input)
}

// ---- The tokens ----

// `impl Parser<&'a str, Output = T, Error = Problem<'a>>` means any parser that reads text, and
// gives either a `T` or our error. A function that returns one makes a parser, and does not run it.

/// A token of one character. There is no lexer. Each token takes the blanks after it, so that every
/// rule starts at a token.
fn symbol<'a>(c: char) -> impl Parser<&'a str, Output = char, Error = Problem<'a>> {
    terminated(char(c), multispace0)
}

// ---- Printing ----

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Element::Tuple(elements) => {
                write!(f, "(tuple")?;
                for element in elements {
                    write!(f, " {element}")?;
                }
                write!(f, ")")
            }
            Element::A => write!(f, "a"),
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
    let tree = parse("((a, a), a)").unwrap();
    assert_eq!(tree.to_string(), "(tuple (tuple a a) a)");
}
