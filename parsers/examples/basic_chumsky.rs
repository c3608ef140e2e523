//! A parser of a small BASIC, written with chumsky.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add chumsky@0.14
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

use chumsky::{input::MappedInput, prelude::*};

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

// Each function builds a parser, which is a value that `.parse(input)` runs later. chumsky makes
// larger parsers from smaller ones:
//   a.then(b)                 a and then b; gives the pair of their values
//   a.ignore_then(b)          a and then b; gives b's value
//   a.then_ignore(b)          a and then b; gives a's value
//   group((a, b, c))          one after another; gives all their values
//   b.delimited_by(a, c)      a, b and c; gives b's value
//   a.or(b), choice((a, b))   the first of them that matches; `choice` also takes an array
//   a.or_not()                a or nothing; gives an `Option`
//   a.repeated()              a, any number of times; gives `()` unless it is collected
//   a.separated_by(s)         a, any number of times, with s between
//   ….at_least(n)             the same, but n times or more
//   ….collect()               gives the values of a repetition as a `Vec`
//   a.foldl(rounds, f)        a and then a repetition; `f(so_far, round)` joins each round on
//   a.map(|x| y)              a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   a.map_with(|x, e| y)      the same, where `e.span()` is the place of what was read
//   a.to(v)                   a; gives v
//   a.ignored()               a; gives `()`
//   a.to_slice()              a; gives the text that it read
//   a.filter(test)            a, if its value passes the test, which gets a reference to it
//   a.labelled(name)          a, under this name in a message
//   recursive(|me| a)         a, where `me` stands for a itself, and can be handed down
//   a.clone()                 a copy of the parser, to use it in a second place
//   a.boxed()                 a, in a `Box`, which keeps its type short and the build quick
//   just(x)                   exactly x
//   one_of(xs)                one of these; xs is an array, or a string of characters
//   none_of(xs)               any one but these
//   any()                     any one character, or in a parser of tokens any one token
//   select! { pattern => v }  a token that fits the pattern; gives v
//   text::digits(10)          one or more decimal digits

/// chumsky's error. `Rich` keeps what a message needs. `EmptyErr` keeps nothing, and is faster.
type Problem<'a> = Rich<'a, Token<'a>>;

/// `impl Rule<'a, T>` is our short name for any parser that gives a `T`. It takes two lines to say so.
///
/// The first lists, after the colon, what a `Rule` must be. It is a `Parser`, whose brackets give the
/// lifetime of the input, the input, the value, and the error, which chumsky wants in `extra::Err`.
/// It can also be cloned, and lasts as long as the input. The second line makes each such `P` a `Rule`.
trait Rule<'a, T>: Parser<'a, Tokens<'a>, T, extra::Err<Problem<'a>>> + Clone + 'a {}
impl<'a, T, P: Parser<'a, Tokens<'a>, T, extra::Err<Problem<'a>>> + Clone + 'a> Rule<'a, T> for P {}

/// What the rules read: the lexer's tokens, each with its place in the text. A `SimpleSpan` is a
/// start and an end. `MappedInput` shows the rules just the tokens, while chumsky keeps the places.
type Tokens<'a> = MappedInput<'a, Token<'a>, SimpleSpan, &'a [(Token<'a>, SimpleSpan)]>;

/// Splits `source` into tokens, and parses them all.
pub(crate) fn parse(source: &str) -> Result<Program, SyntaxError> {
    // `into_output` gives a parser's value as an `Option`.
    let tokens = lexer().parse(source).into_output().expect("the lexer takes any text");
    let end_of_text = SimpleSpan::from(source.len()..source.len());
    // This makes the `Tokens`. An error after the last of them gets the place `end_of_text`.
    let input = tokens.as_slice().split_token_span(end_of_text);
    program().parse(input).into_result().map_err(|problems| describe(&problems[0]))
}

// ---- The rules ----

/// `Program = [ Line ] { newline [ Line ] }`
fn program<'a>() -> impl Rule<'a, Program> {
    let lines = line().or_not().separated_by(just(Token::Newline)).collect::<Vec<_>>();
    // A blank line is a `None`, and `flatten` drops those.
    lines.map(|lines| Program { lines: lines.into_iter().flatten().collect() })
}

/// `Line = number Statement`
fn line<'a>() -> impl Rule<'a, Line> {
    number().then(statement()).map(|(number, statement)| Line { number, statement })
}

/// `Statement = remark | "LET" identifier "=" Exp | "PRINT" Item { "," Item }
/// | "INPUT" identifier | "GOTO" number | "IF" Exp RelOp Exp "THEN" number | "END"`
fn statement<'a>() -> impl Rule<'a, Statement> {
    let assignment = identifier().then_ignore(symbol("=")).then(exp());
    let items = item().separated_by(symbol(",")).at_least(1).collect();
    let test =
        group((exp(), rel_op(), exp())).map(|(left, op, right)| Expr::binary(left, op, right));
    let jump = test.then_ignore(keyword("THEN")).then(number());
    choice((
        keyword("REM").map(|()| Statement::Remark),
        keyword("LET").ignore_then(assignment).map(|(name, value)| Statement::Let(name, value)),
        keyword("PRINT").ignore_then(items).map(Statement::Print),
        keyword("INPUT").ignore_then(identifier()).map(Statement::Input),
        keyword("GOTO").ignore_then(number()).map(Statement::Goto),
        keyword("IF").ignore_then(jump).map(|(test, line)| Statement::If(test, line)),
        keyword("END").map(|()| Statement::End),
    ))
    .boxed()
}

/// `Item = string | Exp`
fn item<'a>() -> impl Rule<'a, Item> {
    string().map(Item::Text).or(exp().map(Item::Value))
}

/// `RelOp = "=" | "<>" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>() -> impl Rule<'a, &'a str> {
    choice([symbol("="), symbol("<>"), symbol("<="), symbol("<"), symbol(">"), symbol(">=")])
}

/// `Exp = Term { ( "+" | "-" ) Term }`
fn exp<'a>() -> impl Rule<'a, Expr> {
    recursive(|exp| {
        let op = symbol("+").or(symbol("-"));
        let rounds = op.then(term(exp.clone())).repeated();
        term(exp).foldl(rounds, |left, (op, right)| Expr::binary(left, op, right))
    })
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(exp: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    let op = symbol("*").or(symbol("/"));
    let rounds = op.then(factor(exp.clone())).repeated();
    factor(exp).foldl(rounds, |left, (op, right)| Expr::binary(left, op, right)).boxed()
}

/// `Factor = [ "-" ] Primary`
fn factor<'a>(exp: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    symbol("-").or_not().then(primary(exp)).map(|(sign, operand)| Expr::signed(sign, operand))
}

/// `Primary = number | identifier | "(" Exp ")"`
fn primary<'a>(exp: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    choice((
        number().map(Expr::Number),
        identifier().map(Expr::Variable),
        exp.delimited_by(symbol("("), symbol(")")),
    ))
}

// ---- The tokens ----

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    /// In capitals, however it was typed.
    Keyword(&'a str),
    Symbol(&'a str),
    Number(&'a str),
    Identifier(&'a str),
    Text(&'a str),
    Newline,
}

const KEYWORDS: [&str; 8] = ["REM", "LET", "PRINT", "INPUT", "GOTO", "IF", "THEN", "END"];

/// The lexer is a parser too, of characters. It never fails: any other character is a symbol,
/// which no rule will want. As the lexer cannot fail, its type names no error.
fn lexer<'a>() -> impl Parser<'a, &'a str, Vec<(Token<'a>, SimpleSpan)>> {
    let letter = any().filter(char::is_ascii_alphabetic);
    let word_character = any().filter(|c: &char| c.is_ascii_alphanumeric() || *c == '_');
    let word = letter.then(word_character.repeated()).to_slice();
    let word = word.map(|word: &str| {
        match KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word)) {
            Some(keyword) => Token::Keyword(keyword),
            None => Token::Identifier(word),
        }
    });
    // A remark takes the rest of its line, which need not be made of tokens.
    let rem = word.filter(|token| *token == Token::Keyword("REM"));
    let token = choice((
        rem.then_ignore(none_of("\r\n").repeated()),
        word,
        text::digits(10).to_slice().map(Token::Number),
        just('"').then(none_of("\"\r\n").repeated()).then(just('"')).to_slice().map(Token::Text),
        choice((just("\r\n"), just("\r"), just("\n"))).to(Token::Newline),
        choice((just("<>"), just("<="), just(">="), any().to_slice())).map(Token::Symbol),
    ));
    let blanks = one_of(" \t").repeated();
    let placed = token.map_with(|token, e| (token, e.span()));
    // `blanks` is a simple parser that is `Copy`, so it can be used twice without `clone`.
    blanks.ignore_then(placed.then_ignore(blanks).repeated().collect())
}

fn keyword<'a>(word: &'static str) -> impl Rule<'a, ()> {
    just(Token::Keyword(word)).ignored()
}

fn symbol<'a>(text: &'static str) -> impl Rule<'a, &'a str> {
    just(Token::Symbol(text)).to(text)
}

fn number<'a>() -> impl Rule<'a, String> {
    select! { Token::Number(digits) => digits.to_owned() }.labelled("number")
}

fn identifier<'a>() -> impl Rule<'a, String> {
    select! { Token::Identifier(name) => name.to_owned() }.labelled("identifier")
}

fn string<'a>() -> impl Rule<'a, String> {
    select! { Token::Text(text) => text.to_owned() }.labelled("string")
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

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Token::Keyword(text) | Token::Symbol(text) | Token::Text(text) => write!(f, "{text}"),
            Token::Number(text) | Token::Identifier(text) => write!(f, "{text}"),
            Token::Newline => write!(f, "end of line"),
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
    let tree = parse("10 let n = -1").unwrap();
    assert_eq!(tree.to_string(), "(program (10 (LET n (- 1))))");
}
