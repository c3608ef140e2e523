//! A parser of expressions and comparisons, written by hand.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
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

/// Parses the whole of `source`.
pub(crate) fn parse(source: &str) -> Result<Expr, SyntaxError> {
    let mut parser = Parser { source, token: "", offset: 0, rest: source };
    parser.advance(); // This finds the first token.
    let tree = parser.rel_condition()?;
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

impl<'a> Parser<'a> {
    /// `RelCondition = Exp [ RelOp Exp ]`
    fn rel_condition(&mut self) -> Result<Expr, SyntaxError> {
        let left = self.exp()?;
        match self.rel_op() {
            Some(op) => Ok(Expr::binary(left, op, self.exp()?)),
            None => Ok(left),
        }
    }

    /// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
    fn rel_op(&mut self) -> Option<&'a str> {
        self.eat_one_of(&["=", "!=", "<=", "<", ">", ">="])
    }

    /// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
    fn exp(&mut self) -> Result<Expr, SyntaxError> {
        let sign = self.eat_one_of(&["+", "-"]);
        let mut left = Expr::signed(sign, self.term()?);
        while let Some(op) = self.eat_one_of(&["+", "-"]) {
            left = Expr::binary(left, op, self.term()?);
        }
        Ok(left)
    }

    /// `Term = Factor { ( "*" | "/" ) Factor }`
    fn term(&mut self) -> Result<Expr, SyntaxError> {
        let mut left = self.factor()?;
        while let Some(op) = self.eat_one_of(&["*", "/"]) {
            left = Expr::binary(left, op, self.factor()?);
        }
        Ok(left)
    }

    /// `Factor = "(" RelCondition ")" | number | LValue`
    fn factor(&mut self) -> Result<Expr, SyntaxError> {
        if self.eat("(") {
            let inner = self.rel_condition()?;
            self.expect(")")?;
            Ok(inner)
        } else if self.token.starts_with(is_digit) {
            Ok(Expr::Number(self.advance().to_owned()))
        } else if self.at_identifier() {
            Ok(Expr::Variable(self.l_value()?))
        } else {
            Err(self.error("`(`, a number or an identifier"))
        }
    }

    /// `LValue = identifier`
    fn l_value(&mut self) -> Result<String, SyntaxError> {
        self.identifier()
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

    /// Moves past the current token if it is one of `tokens`, and gives it.
    fn eat_one_of(&mut self, tokens: &[&str]) -> Option<&'a str> {
        if tokens.contains(&self.token) { Some(self.advance()) } else { None }
    }

    fn at_identifier(&self) -> bool {
        self.token.starts_with(is_letter)
    }

    /// Moves past an identifier, which must be there, and gives it.
    fn identifier(&mut self) -> Result<String, SyntaxError> {
        if !self.at_identifier() {
            return Err(self.error("an identifier"));
        }
        Ok(self.advance().to_owned())
    }

    /// Moves to the next token, and gives the one that was passed.
    fn advance(&mut self) -> &'a str {
        let passed = self.token;
        let text = self.rest.trim_start_matches([' ', '\t', '\r', '\n']);
        self.offset = self.source.len() - text.len();
        self.rest = skip_token(text);
        self.token = &text[..text.len() - self.rest.len()];
        passed
    }

    /// An error at the current token.
    fn error(&self, expected: &str) -> SyntaxError {
        SyntaxError { offset: self.offset, message: format!("expected {expected}") }
    }
}

/// The text after its first token: a number, a whole word, or a symbol.
fn skip_token(text: &str) -> &str {
    if text.starts_with(is_digit) {
        text.trim_start_matches(is_digit)
    } else if text.starts_with(is_letter) {
        text.trim_start_matches(is_word_character)
    } else if matches!(text.get(..2), Some("!=" | "<=" | ">=")) {
        &text[2..]
    } else {
        skip_character(text)
    }
}

/// The text after its first character.
fn skip_character(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next();
    characters.as_str() // What `next` has not taken.
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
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
