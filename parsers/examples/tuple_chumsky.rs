//! A parser of nested tuples, written with chumsky.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add chumsky@0.14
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

use chumsky::prelude::*;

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

// Each function builds a parser, which is a value that `.parse(input)` runs later. chumsky makes
// larger parsers from smaller ones:
//   a.then(b)                a and then b; gives the pair of their values
//   a.ignore_then(b)         a and then b; gives b's value
//   a.then_ignore(b)         a and then b; gives a's value
//   b.delimited_by(a, c)     a, b and c; gives b's value
//   a.or(b), choice((a, b))  the first of them that matches; `choice` also takes an array
//   a.repeated()             a, any number of times; gives `()` unless it is collected
//   a.map(|x| y)             a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   a.filter(test)           a, if its value passes the test, which gets a reference to it
//   a.labelled(name)         a, under this name in a message
//   recursive(|me| a)        a, where `me` stands for a itself, and can be handed down
//   just(x)                  exactly x
//   any()                    any one character, or in a parser of tokens any one token
//   empty()                  reads nothing; gives `()`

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
pub(crate) fn parse(source: &str) -> Result<Element, SyntaxError> {
    let parser = blanks().ignore_then(tuple());
    match parser.parse(source).into_result() {
        Ok(tree) => Ok(tree),
        // chumsky gives a list of errors, and we take the first.
        Err(problems) => Err(describe(&problems[0])),
    }
}

// ---- The rules ----

/// `Tuple = "(" ElList ")"`
fn tuple<'a>() -> impl Rule<'a, Element> {
    // `a_tuple` stands for this whole rule, and is handed down to `element`.
    recursive(|a_tuple| el_list(a_tuple).delimited_by(symbol('('), symbol(')')).map(Element::Tuple))
}

/// `ElList = Element Tail`
fn el_list<'a>(a_tuple: impl Rule<'a, Element>) -> impl Rule<'a, List> {
    recursive(|a_list| {
        element(a_tuple).then(tail(a_list)).map(|(first, mut elements)| {
            elements.push_front(first);
            elements
        })
    })
}

/// `Tail = "," ElList | ε`
fn tail<'a>(a_list: impl Rule<'a, List>) -> impl Rule<'a, List> {
    let more = symbol(',').ignore_then(a_list);
    more.or(empty().map(|()| List::new()))
}

/// `Element = Tuple | "a"`
fn element<'a>(a_tuple: impl Rule<'a, Element>) -> impl Rule<'a, Element> {
    a_tuple.or(symbol('a').map(|_| Element::A))
}

// ---- The tokens ----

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
    let tree = parse("((a, a), a)").unwrap();
    assert_eq!(tree.to_string(), "(tuple (tuple a a) a)");
}
