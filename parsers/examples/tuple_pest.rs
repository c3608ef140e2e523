//! A parser of nested tuples, written with pest.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo '((a, a), a)' | cargo run    # prints (tuple (tuple a a) a)
//! ```
//!
//! As in the grammar, a list recurses once for each element. So many thousands of elements, or of
//! open parentheses, can overflow the stack.

#![allow(missing_docs, reason = "pest derives a public `Rule`")]

use std::{
    collections::VecDeque,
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

// pest writes a parser from the grammar below. Each rule that matches leaves a `Pair`: its name
// (`as_rule`), its text (`as_str`), and the pairs of the rules inside it (`into_inner`). Text in
// quotes leaves no pair. Our own functions then turn the pairs into the tree.
//   a ~ b          a and then b, with any WHITESPACE between
//   a | b          the first of them that matches; `a ~ b | c` is `(a ~ b) | c`
//   rule = { … }   a rule that leaves a pair
//   rule = _{ … }  a silent rule: it leaves no pair of its own, only those inside it
//   SOI, EOI       the start and the end of the input

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Parses the whole of `source`. `describe` makes a `SyntaxError` of pest's error.
pub(crate) fn parse(source: &str) -> Result<Element, SyntaxError> {
    // With this, an error lists the tokens that were expected. Without it, pest is much faster.
    pest::set_error_detail(true);
    match Grammar::parse(Rule::input, source) {
        // `input` is silent and SOI leaves no pair, so the first pair is the one that we want.
        Ok(mut pairs) => Ok(tuple(pairs.next().expect("the start rule has matched"))),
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
input = _{ SOI ~ tuple ~ EOI }

// ---- The rules ----

/// `Tuple = "(" ElList ")"`
tuple = { "(" ~ el_list ~ ")" }

/// `ElList = Element Tail`
el_list = { element ~ tail }

/// `Tail = "," ElList | ε`
// The empty text always matches, so it is the empty production.
tail = { "," ~ el_list | "" }

/// `Element = Tuple | "a"`
element = _{ tuple | a }

// ---- The tokens ----

// `a` is a rule so that it leaves a pair.
a = { "a" }

WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
"#]
struct Grammar;

// ---- From pairs to the tree ----

/// `Tuple = "(" ElList ")"`
fn tuple(pair: Pair<'_>) -> Element {
    let [elements] = parts(pair);
    Element::Tuple(el_list(elements))
}

/// `ElList = Element Tail`
fn el_list(pair: Pair<'_>) -> List {
    let [first, others] = parts(pair);
    let mut elements = tail(others);
    elements.push_front(element(first));
    elements
}

/// `Tail = "," ElList | ε`
fn tail(pair: Pair<'_>) -> List {
    match pair.into_inner().next() {
        Some(elements) => el_list(elements),
        None => List::new(),
    }
}

/// `Element = Tuple | "a"`
///
/// The rule is silent, so `pair` is that of the alternative which matched.
fn element(pair: Pair<'_>) -> Element {
    match pair.as_rule() {
        Rule::tuple => tuple(pair),
        Rule::a => Element::A,
        other => unreachable!("the grammar has no {other:?} here"),
    }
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
    let tree = parse("((a, a), a)").unwrap();
    assert_eq!(tree.to_string(), "(tuple (tuple a a) a)");
}
