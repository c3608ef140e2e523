//! A parser of nested tuples, written by hand.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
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

/// Parses the whole of `source`.
pub(crate) fn parse(source: &str) -> Result<Element, SyntaxError> {
    let mut parser = Parser { source, token: "", offset: 0, rest: source };
    parser.advance(); // This finds the first token.
    let tree = parser.tuple()?;
    if !parser.token.is_empty() {
        return Err(parser.error("the end"));
    }
    Ok(tree)
}

/// How far we have read. The `'a` says that the three strings are borrowed from the caller's text.
struct Parser<'a> {
    source: &'a str,
    /// The current token: the next one to be dealt with. At the end of the text it is empty.
    token: &'a str,
    /// Where that token starts in `source`.
    offset: usize,
    /// The text after that token.
    rest: &'a str,
}

// The rules are methods of `Parser`, so `self` is the parser. `eat`, `expect`, `advance` and its
// other helpers come after them, with the tokens.

// ---- The rules ----

impl Parser<'_> {
    /// `Tuple = "(" ElList ")"`
    fn tuple(&mut self) -> Result<Element, SyntaxError> {
        self.expect("(")?;
        let elements = self.el_list()?;
        self.expect(")")?;
        Ok(Element::Tuple(elements))
    }

    /// `ElList = Element Tail`
    fn el_list(&mut self) -> Result<List, SyntaxError> {
        let first = self.element()?;
        let mut elements = self.tail()?;
        elements.push_front(first);
        Ok(elements)
    }

    /// `Tail = "," ElList | ε`
    fn tail(&mut self) -> Result<List, SyntaxError> {
        if self.eat(",") {
            self.el_list()
        } else if self.token == ")" {
            // The empty production. The `)` is left for `tuple` to read.
            Ok(List::new())
        } else {
            Err(self.error("`,` or `)`"))
        }
    }

    /// `Element = Tuple | "a"`
    fn element(&mut self) -> Result<Element, SyntaxError> {
        if self.token == "(" {
            self.tuple()
        } else if self.eat("a") {
            Ok(Element::A)
        } else {
            Err(self.error("`(` or `a`"))
        }
    }
}

// ---- The tokens ----

impl<'a> Parser<'a> {
    /// Moves past `token` if it is the current one, and says whether it was.
    fn eat(&mut self, token: &str) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    /// Moves past `token`, which must be the current one.
    fn expect(&mut self, token: &str) -> Result<(), SyntaxError> {
        if self.eat(token) { Ok(()) } else { Err(self.error(&format!("`{token}`"))) }
    }

    /// Moves to the next token, and gives the one that was passed.
    fn advance(&mut self) -> &'a str {
        let passed = self.token;
        let text = self.rest.trim_start_matches([' ', '\t', '\r', '\n']);
        self.offset = self.source.len() - text.len();
        self.rest = skip_character(text);
        self.token = &text[..text.len() - self.rest.len()];
        passed
    }

    /// An error at the current token.
    fn error(&self, expected: &str) -> SyntaxError {
        SyntaxError { offset: self.offset, message: format!("expected {expected}") }
    }
}

/// The text after its first character. In this language, every token is one character.
fn skip_character(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next();
    characters.as_str() // What `next` has not taken.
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
