//! A parser of a small BASIC, written with pest.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo '10 let n = -1' | cargo run    # prints (program (10 (LET n (- 1))))
//! ```
//!
//! Nesting is not limited, so many thousands of open parentheses can overflow the stack.

#![allow(missing_docs, reason = "pest derives a public `Rule`")]

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    mem,
    process::ExitCode,
};

use pest::{
    Parser,
    error::{InputLocation, IsWhitespaceFn, RuleToMessageFn},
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

// pest writes a parser from the grammar below. Each rule that matches leaves a `Pair`: its name
// (`as_rule`), its text (`as_str`), and the pairs of the rules inside it (`into_inner`). Text in
// quotes leaves no pair. Our own functions then turn the pairs into the tree.
//   a ~ b          a and then b, with any WHITESPACE between
//   a | b          the first of them that matches; `a ~ b | c` is `(a ~ b) | c`
//   a?             a or nothing
//   a*, a+         a, any number of times or at least once
//   !a             reads nothing; fails if a would match here
//   ^"a"           this text, in any case
//   rule = { … }   a rule that leaves a pair
//   rule = _{ … }  a silent rule: it leaves no pair of its own, only those inside it
//   rule = @{ … }  an atomic rule: one pair, and nothing is skipped inside it
//   SOI, EOI       the start and the end of the input
//   ANY            any one character
//   ASCII_…        one ASCII character of the kind named

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Parses the whole of `source`. `describe` makes a `SyntaxError` of pest's error.
pub(crate) fn parse(source: &str) -> Result<Program, SyntaxError> {
    // With this, an error lists the tokens that were expected. Without it, pest is much faster.
    pest::set_error_detail(true);
    match Grammar::parse(Rule::input, source) {
        // `input` is silent and SOI leaves no pair, so the first pair is the one that we want.
        Ok(mut pairs) => Ok(program(pairs.next().expect("the start rule has matched"))),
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
input = _{ SOI ~ program ~ EOI }

// ---- The rules ----

/// `Program = [ Line ] { newline [ Line ] }`
program = { line? ~ (NEWLINE ~ line?)* }

/// `Line = number Statement`
line = { number ~ statement }

/// `Statement = remark | "LET" identifier "=" Exp | "PRINT" Item { "," Item }
/// | "INPUT" identifier | "GOTO" number | "IF" Exp RelOp Exp "THEN" number | "END"`
statement = _{ remark | assign | print | read | goto | branch | kw_end }
assign    =  { kw_let ~ identifier ~ "=" ~ exp }
print     =  { kw_print ~ item ~ ("," ~ item)* }
read      =  { kw_input ~ identifier }
goto      =  { kw_goto ~ number }
branch    =  { kw_if ~ exp ~ rel_op ~ exp ~ kw_then ~ number }

/// `Item = string | Exp`
item = _{ string | exp }

/// `RelOp = "=" | "<>" | "<=" | "<" | ">" | ">="`
// `<=` must be tried before `<`, which would match its first half.
rel_op = { "=" | "<>" | "<=" | "<" | ">=" | ">" }

/// `Exp = Term { ( "+" | "-" ) Term }`
exp    = { term ~ (add_op ~ term)* }
add_op = { "+" | "-" }

/// `Term = Factor { ( "*" | "/" ) Factor }`
term    = { factor ~ (mult_op ~ factor)* }
mult_op = { "*" | "/" }

/// `Factor = [ "-" ] Primary`
factor   = _{ negation | primary }
negation =  { "-" ~ primary }

/// `Primary = number | identifier | "(" Exp ")"`
primary = _{ number | identifier | "(" ~ exp ~ ")" }

// ---- The tokens ----

// A keyword is a whole word, so no letter, digit or `_` may follow it.
kw_rem   = @{ ^"REM" ~ !word_character }
kw_let   = @{ ^"LET" ~ !word_character }
kw_print = @{ ^"PRINT" ~ !word_character }
kw_input = @{ ^"INPUT" ~ !word_character }
kw_goto  = @{ ^"GOTO" ~ !word_character }
kw_if    = @{ ^"IF" ~ !word_character }
kw_then  = @{ ^"THEN" ~ !word_character }
kw_end   = @{ ^"END" ~ !word_character }
keyword  = _{ kw_rem | kw_let | kw_print | kw_input | kw_goto | kw_if | kw_then | kw_end }

// A remark takes the rest of its line, which need not be made of tokens.
remark     = @{ kw_rem ~ (!NEWLINE ~ ANY)* }
string     = @{ "\"" ~ (!("\"" | NEWLINE) ~ ANY)* ~ "\"" }
number     = @{ ASCII_DIGIT ~ ASCII_DIGIT* }
identifier = @{ !keyword ~ ASCII_ALPHA ~ word_character* }

word_character = _{ ASCII_ALPHANUMERIC | "_" }

// A line end is a token, so it is not skipped. pest's own NEWLINE is any of the three kinds.
WHITESPACE = _{ " " | "\t" }
"#]
struct Grammar;

// ---- From pairs to the tree ----

/// `Program = [ Line ] { newline [ Line ] }`
fn program(pair: Pair<'_>) -> Program {
    Program { lines: pair.into_inner().map(line).collect() }
}

/// `Line = number Statement`
fn line(pair: Pair<'_>) -> Line {
    let [number, body] = parts(pair);
    Line { number: number.as_str().to_owned(), statement: statement(body) }
}

/// `Statement = remark | "LET" identifier "=" Exp | "PRINT" Item { "," Item }
/// | "INPUT" identifier | "GOTO" number | "IF" Exp RelOp Exp "THEN" number | "END"`
fn statement(pair: Pair<'_>) -> Statement {
    match pair.as_rule() {
        Rule::remark => Statement::Remark,
        Rule::assign => {
            let [_let, name, value] = parts(pair);
            Statement::Let(name.as_str().to_owned(), exp(value))
        }
        // The first pair is the keyword's.
        Rule::print => Statement::Print(pair.into_inner().skip(1).map(item).collect()),
        Rule::read => {
            let [_input, name] = parts(pair);
            Statement::Input(name.as_str().to_owned())
        }
        Rule::goto => {
            let [_goto, target] = parts(pair);
            Statement::Goto(target.as_str().to_owned())
        }
        Rule::branch => {
            let [_if, left, op, right, _then, target] = parts(pair);
            let test = Expr::binary(exp(left), op.as_str(), exp(right));
            Statement::If(test, target.as_str().to_owned())
        }
        Rule::kw_end => Statement::End,
        other => unreachable!("the grammar has no {other:?} here"),
    }
}

/// `Item = string | Exp`
fn item(pair: Pair<'_>) -> Item {
    match pair.as_rule() {
        Rule::string => Item::Text(pair.as_str().to_owned()),
        _ => Item::Value(exp(pair)),
    }
}

/// `Exp = Term { ( "+" | "-" ) Term }`
fn exp(pair: Pair<'_>) -> Expr {
    let mut inner = pair.into_inner();
    let mut left = term(inner.next().expect("an operand comes first"));
    // The other pairs come two at a time: an operator and an operand.
    while let (Some(op), Some(right)) = (inner.next(), inner.next()) {
        left = Expr::binary(left, op.as_str(), term(right));
    }
    left
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term(pair: Pair<'_>) -> Expr {
    let mut inner = pair.into_inner();
    let mut left = factor(inner.next().expect("an operand comes first"));
    // The other pairs come two at a time: an operator and an operand.
    while let (Some(op), Some(right)) = (inner.next(), inner.next()) {
        left = Expr::binary(left, op.as_str(), factor(right));
    }
    left
}

/// `Factor = [ "-" ] Primary`
fn factor(pair: Pair<'_>) -> Expr {
    if pair.as_rule() != Rule::negation {
        return primary(pair);
    }
    let [operand] = parts(pair);
    Expr::signed(Some("-"), primary(operand))
}

/// `Primary = number | identifier | "(" Exp ")"`
fn primary(pair: Pair<'_>) -> Expr {
    match pair.as_rule() {
        Rule::number => Expr::Number(pair.as_str().to_owned()),
        Rule::identifier => Expr::Variable(pair.as_str().to_owned()),
        Rule::exp => exp(pair),
        other => unreachable!("the grammar has no {other:?} here"),
    }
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
    let tree = parse("10 let n = -1").unwrap();
    assert_eq!(tree.to_string(), "(program (10 (LET n (- 1))))");
}
