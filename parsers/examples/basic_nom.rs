//! A parser of a small BASIC, written with nom.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add nom@8 nom-language@0.1
//! echo '10 let n = -1' | cargo run    # prints (program (10 (LET n (- 1))))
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
    bytes::complete::{tag, tag_no_case, take_while},
    character::complete::{char, digit1, one_of, satisfy, space0},
    combinator::{all_consuming, cut, not, opt, recognize, verify},
    error::context,
    multi::separated_list1,
    sequence::{preceded, separated_pair, terminated},
};
use nom_language::{
    error::{VerboseError, convert_error},
    precedence::left_assoc,
};

// ---- The tree ----

pub(crate) struct Program {
    lines: Vec<Line>,
}

struct Line {
    number: String,
    statement: Statement,
}

enum Statement {
    Remark,
    Let(String, Expr),
    Print(Vec<Item>),
    Input(String),
    Goto(String),
    /// A comparison, and the number of the line to go to.
    If(Expr, String),
    End,
}

enum Item {
    /// A string, with its quotes.
    Text(String),
    Value(Expr),
}

/// An expression. A `Box` is a pointer, which lets a node hold other nodes.
/// Numbers, names and operators are kept as they were written. Parentheses leave no node.
enum Expr {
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

// A parser reads the front of the input, and `.parse(input)` runs it. Any function from the input
// to `Parsed` is a parser, and nom makes larger parsers from smaller ones:
//   (a, b, c)                one after another; gives all their values
//   preceded(a, b)           a and then b; gives b's value
//   terminated(a, b)         a and then b; gives a's value
//   separated_pair(a, b, c)  all three; gives a's and c's values
//   alt((a, b))              the first of them that matches
//   opt(a)                   a or nothing; gives an `Option`
//   separated_list1(s, a)    a, at least once, with s between; gives a `Vec`
//   left_assoc(a, op, f)     a { op a }; `f(left, op, right)` joins each a to the tree so far
//   a.map(|x| y)             a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   recognize(a)             a; gives the text that it read
//   verify(a, test)          a, if its value passes the test
//   not(a)                   reads nothing; fails if a would match here
//   cut(a)                   a, which must come here; if it fails, no other choice is tried
//   context(name, a)         a, under this name in a message
//   all_consuming(a)         a, which must reach the end of the input
//   char('x')                this character
//   tag("xy")                this text; a message names it only if `context` does
//   one_of("xy")             one of these characters
//   satisfy(test)            a character that passes the test
//   take_while(test)         characters while they pass the test, perhaps none
//   digit1                   one or more digits
//   space0                   any spaces and tabs

/// nom's error. `VerboseError` keeps what a message needs. `()` keeps nothing, and is faster.
type Problem<'a> = VerboseError<&'a str>;

/// What a rule gives: `Ok((the rest of the input, a value))`, or an error. An error means "try
/// another choice", unless `cut` has made it mean "stop".
type Parsed<'a, T> = IResult<&'a str, T, Problem<'a>>;

/// Parses the whole of `source`. `finish` turns either kind of error into a plain `Err`, and
/// `describe` makes a `SyntaxError` of that.
pub(crate) fn parse(source: &str) -> Result<Program, SyntaxError> {
    match all_consuming(preceded(space0, program)).parse(source).finish() {
        Ok((_, tree)) => Ok(tree),
        Err(problem) => Err(describe(source, problem)),
    }
}

// ---- The rules ----

/// `Program = [ Line ] { newline [ Line ] }`
fn program(input: &str) -> Parsed<'_, Program> {
    let (rest, lines) = separated_list1(newline, opt(line)).parse(input)?;
    // A blank line is a `None`, and `flatten` drops those.
    Ok((rest, Program { lines: lines.into_iter().flatten().collect() }))
}

/// `Line = number Statement`
fn line(input: &str) -> Parsed<'_, Line> {
    (number, cut(statement)).map(|(number, statement)| Line { number, statement }).parse(input)
}

/// `Statement = remark | "LET" identifier "=" Exp | "PRINT" Item { "," Item }
/// | "INPUT" identifier | "GOTO" number | "IF" Exp RelOp Exp "THEN" number | "END"`
fn statement(input: &str) -> Parsed<'_, Statement> {
    let assignment = separated_pair(identifier, symbol('='), exp);
    let items = separated_list1(symbol(','), cut(item));
    let test = (exp, rel_op, exp).map(|(left, op, right)| Expr::binary(left, op, right));
    let jump = separated_pair(test, keyword("THEN"), number);
    let alternatives = alt((
        remark.map(|_| Statement::Remark),
        preceded(keyword("LET"), cut(assignment)).map(|(name, value)| Statement::Let(name, value)),
        preceded(keyword("PRINT"), items).map(Statement::Print),
        preceded(keyword("INPUT"), cut(identifier)).map(Statement::Input),
        preceded(keyword("GOTO"), cut(number)).map(Statement::Goto),
        preceded(keyword("IF"), cut(jump)).map(|(test, line)| Statement::If(test, line)),
        keyword("END").map(|_| Statement::End),
    ));
    context("a statement", alternatives).parse(input)
}

/// `Item = string | Exp`
fn item(input: &str) -> Parsed<'_, Item> {
    alt((string.map(Item::Text), exp.map(Item::Value))).parse(input)
}

/// `RelOp = "=" | "<>" | "<=" | "<" | ">" | ">="`
fn rel_op(input: &str) -> Parsed<'_, &str> {
    // `<=` must be tried before `<`, which would match its first half.
    token(alt((tag("="), tag("<>"), tag("<="), tag("<"), tag(">="), tag(">")))).parse(input)
}

/// `Exp = Term { ( "+" | "-" ) Term }`
fn exp(input: &str) -> Parsed<'_, Expr> {
    left_assoc(cut(term), operator("+-"), Expr::binary).parse(input)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term(input: &str) -> Parsed<'_, Expr> {
    left_assoc(cut(factor), operator("*/"), Expr::binary).parse(input)
}

/// `Factor = [ "-" ] Primary`
fn factor(input: &str) -> Parsed<'_, Expr> {
    (opt(operator("-")), primary).map(|(sign, operand)| Expr::signed(sign, operand)).parse(input)
}

/// `Primary = number | identifier | "(" Exp ")"`
fn primary(input: &str) -> Parsed<'_, Expr> {
    let group = preceded(symbol('('), cut(terminated(exp, symbol(')'))));
    let alternatives = alt((number.map(Expr::Number), identifier.map(Expr::Variable), group));
    context("an operand", alternatives).parse(input)
}

// ---- The tokens ----

// `impl Parser<&'a str, Output = T, Error = Problem<'a>>` means any parser that reads text, and
// gives either a `T` or our error. A function that returns one makes a parser, and does not run it.

const KEYWORDS: [&str; 8] = ["REM", "LET", "PRINT", "INPUT", "GOTO", "IF", "THEN", "END"];

/// A remark takes the rest of its line, which need not be made of tokens.
fn remark(input: &str) -> Parsed<'_, &str> {
    preceded(keyword("REM"), take_while(|c| c != '\r' && c != '\n')).parse(input)
}

fn newline(input: &str) -> Parsed<'_, &str> {
    token(alt((tag("\r\n"), tag("\r"), tag("\n")))).parse(input)
}

fn string(input: &str) -> Parsed<'_, String> {
    let inside = take_while(|c| !matches!(c, '"' | '\r' | '\n'));
    token(recognize((char('"'), inside, char('"')))).map(String::from).parse(input)
}

fn number(input: &str) -> Parsed<'_, String> {
    context("a number", token(digit1)).map(String::from).parse(input)
}

fn identifier(input: &str) -> Parsed<'_, String> {
    let word = recognize((satisfy(|c| c.is_ascii_alphabetic()), take_while(is_word_character)));
    let name = verify(word, |word: &str| !KEYWORDS.contains(&word.to_uppercase().as_str()));
    context("an identifier", token(name)).map(String::from).parse(input)
}

/// A keyword is a whole word in any case, so no letter, digit or `_` may follow it.
fn keyword<'a>(word: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = Problem<'a>> {
    context(word, token(terminated(tag_no_case(word), not(satisfy(is_word_character)))))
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
    terminated(parser, space0)
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

// ---- Printing ----

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(program")?;
        for line in &self.lines {
            write!(f, " ({} {})", line.number, line.statement)?;
        }
        write!(f, ")")
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Statement::Remark => write!(f, "(REM)"),
            Statement::Let(name, value) => write!(f, "(LET {name} {value})"),
            Statement::Print(items) => {
                write!(f, "(PRINT")?;
                for item in items {
                    match item {
                        Item::Text(text) => write!(f, " {text}")?,
                        Item::Value(value) => write!(f, " {value}")?,
                    }
                }
                write!(f, ")")
            }
            Statement::Input(name) => write!(f, "(INPUT {name})"),
            Statement::Goto(line) => write!(f, "(GOTO {line})"),
            Statement::If(test, line) => write!(f, "(IF {test} {line})"),
            Statement::End => write!(f, "(END)"),
        }
    }
}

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
    let tree = parse("10 let n = -1").unwrap();
    assert_eq!(tree.to_string(), "(program (10 (LET n (- 1))))");
}
