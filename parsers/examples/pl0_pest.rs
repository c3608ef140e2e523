//! A parser of PL0, a small Pascal, written with pest.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add pest@2 pest_derive@2
//! echo 'var n: int; begin n := 6; write n * 7 end' | cargo run
//! # prints (block (var n int) (begin (:= n 6) (write (* n 7))))
//! ```
//!
//! Nesting is not limited, so many thousands of nested statements can overflow the stack.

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

pub(crate) struct Block {
    declarations: Vec<Declaration>,
    body: Statement,
}

/// Each starts with the name that it declares.
enum Declaration {
    Const(String, Constant),
    Type(String, Type),
    Var(String, Type),
    Procedure(String, Block),
}

enum Constant {
    Number(String),
    Name(String),
    Negative(Box<Constant>),
}

enum Type {
    Name(String),
    Subrange(Constant, Constant),
}

enum Statement {
    Assignment(String, Expr),
    While(Expr, Box<Statement>),
    If(Expr, Box<Statement>, Box<Statement>),
    Read(String),
    Write(Expr),
    Call(String),
    Compound(Vec<Statement>),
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
//   a ~ b          a and then b, with any WHITESPACE or COMMENT between
//   a | b          the first of them that matches; `a ~ b | c` is `(a ~ b) | c`
//   a?             a or nothing
//   a*, a+         a, any number of times or at least once
//   !a             reads nothing; fails if a would match here
//   rule = { … }   a rule that leaves a pair
//   rule = _{ … }  a silent rule: it leaves no pair of its own, only those inside it
//   rule = @{ … }  an atomic rule: one pair, and nothing is skipped inside it
//   SOI, EOI       the start and the end of the input
//   ANY            any one character
//   ASCII_…        one ASCII character of the kind named

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Parses the whole of `source`. `describe` makes a `SyntaxError` of pest's error.
pub(crate) fn parse(source: &str) -> Result<Block, SyntaxError> {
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

/// `Program = Block`
program = _{ block }

/// `Block = { Declaration } Compound`
block = { declaration* ~ compound }

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
declaration = _{ const_def_list | type_def_list | var_decl_list | procedure_def }

/// `ConstDefList = "const" ConstDef { ConstDef }`
const_def_list = { kw_const ~ const_def+ }

/// `ConstDef = identifier "=" Constant ";"`
const_def = { identifier ~ "=" ~ constant ~ ";" }

/// `Constant = number | identifier | "-" Constant`
constant = _{ number | identifier | negative }
negative =  { "-" ~ constant }

/// `TypeDefList = "type" TypeDef { TypeDef }`
type_def_list = { kw_type ~ type_def+ }

/// `TypeDef = identifier "=" Type ";"`
type_def = { identifier ~ "=" ~ any_type ~ ";" }

/// `Type = TypeName | Subrange`
any_type = _{ type_name | subrange }

/// `TypeName = identifier`
type_name = { identifier }

/// `Subrange = "[" Constant ".." Constant "]"`
subrange = { "[" ~ constant ~ ".." ~ constant ~ "]" }

/// `VarDeclList = "var" VarDecl { VarDecl }`
var_decl_list = { kw_var ~ var_decl+ }

/// `VarDecl = identifier ":" TypeName ";"`
var_decl = { identifier ~ ":" ~ type_name ~ ";" }

/// `ProcedureDef = ProcedureHead "=" Block ";"`
procedure_def = { procedure_head ~ "=" ~ block ~ ";" }

/// `ProcedureHead = "procedure" identifier "(" ")"`
procedure_head = { kw_procedure ~ identifier ~ "(" ~ ")" }

/// `Compound = "begin" StatementList "end"`
compound = { kw_begin ~ statement_list ~ kw_end }

/// `StatementList = Statement { ";" Statement }`
statement_list = { statement ~ (";" ~ statement)* }

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
statement = _{
    assignment | while_statement | if_statement | read_statement | write_statement
  | call_statement | compound
}

/// `Assignment = LValue ":=" RelCondition`
assignment = { l_value ~ ":=" ~ rel_condition }

/// `While = "while" RelCondition "do" Statement`
while_statement = { kw_while ~ rel_condition ~ kw_do ~ statement }

/// `If = "if" RelCondition "then" Statement "else" Statement`
if_statement = { kw_if ~ rel_condition ~ kw_then ~ statement ~ kw_else ~ statement }

/// `Read = "read" LValue`
read_statement = { kw_read ~ l_value }

/// `Write = "write" Exp`
write_statement = { kw_write ~ exp }

/// `Call = "call" identifier "(" ")"`
call_statement = { kw_call ~ identifier ~ "(" ~ ")" }

/// `RelCondition = Exp [ RelOp Exp ]`
rel_condition = { exp ~ (rel_op ~ exp)? }

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
// `<=` must be tried before `<`, which would match its first half.
rel_op = { "=" | "!=" | "<=" | "<" | ">=" | ">" }

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
exp    = { add_op? ~ term ~ (add_op ~ term)* }
add_op = { "+" | "-" }

/// `Term = Factor { ( "*" | "/" ) Factor }`
term    = { factor ~ (mult_op ~ factor)* }
mult_op = { "*" | "/" }

/// `Factor = "(" RelCondition ")" | number | LValue`
factor = _{ "(" ~ rel_condition ~ ")" | number | l_value }

/// `LValue = identifier`
l_value = _{ identifier }

// ---- The tokens ----

// A keyword is a whole word, so no letter, digit or `_` may follow it.
kw_const     = @{ "const" ~ !word_character }
kw_type      = @{ "type" ~ !word_character }
kw_var       = @{ "var" ~ !word_character }
kw_procedure = @{ "procedure" ~ !word_character }
kw_begin     = @{ "begin" ~ !word_character }
kw_end       = @{ "end" ~ !word_character }
kw_while     = @{ "while" ~ !word_character }
kw_do        = @{ "do" ~ !word_character }
kw_if        = @{ "if" ~ !word_character }
kw_then      = @{ "then" ~ !word_character }
kw_else      = @{ "else" ~ !word_character }
kw_read      = @{ "read" ~ !word_character }
kw_write     = @{ "write" ~ !word_character }
kw_call      = @{ "call" ~ !word_character }
keyword = _{
    kw_const | kw_type | kw_var | kw_procedure | kw_begin | kw_end | kw_while
  | kw_do | kw_if | kw_then | kw_else | kw_read | kw_write | kw_call
}

// This is `ASCII_DIGIT+` written out, which some of pest's optional features would slow down.
number     = @{ ASCII_DIGIT ~ ASCII_DIGIT* }
identifier = @{ !keyword ~ ASCII_ALPHA ~ word_character* }

word_character = _{ ASCII_ALPHANUMERIC | "_" }

// pest skips these two by itself, at each `~` and between the rounds of a repetition.
// Nothing is skipped inside them.
WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
COMMENT    = _{ "//" ~ (!("\r" | "\n") ~ ANY)* }
"#]
struct Grammar;

// ---- From pairs to the tree ----

/// `Program = Block`
///
/// The rule is silent, so `pair` is the block's.
fn program(pair: Pair<'_>) -> Block {
    block(pair)
}

/// `Block = { Declaration } Compound`
fn block(pair: Pair<'_>) -> Block {
    let mut inner = pair.into_inner();
    let body = compound(inner.next_back().expect("the last pair is the compound's"));
    let mut declarations = Vec::new();
    for list in inner {
        declarations.extend(declaration(list));
    }
    Block { declarations, body }
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
///
/// The rule is silent, so `pair` is that of the alternative which matched.
fn declaration(pair: Pair<'_>) -> Vec<Declaration> {
    match pair.as_rule() {
        Rule::const_def_list => const_def_list(pair),
        Rule::type_def_list => type_def_list(pair),
        Rule::var_decl_list => var_decl_list(pair),
        Rule::procedure_def => vec![procedure_def(pair)],
        other => unreachable!("the grammar has no {other:?} here"),
    }
}

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list(pair: Pair<'_>) -> Vec<Declaration> {
    // The first pair is the keyword's.
    pair.into_inner().skip(1).map(const_def).collect()
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def(pair: Pair<'_>) -> Declaration {
    let [name, value] = parts(pair);
    Declaration::Const(name.as_str().to_owned(), constant(value))
}

/// `Constant = number | identifier | "-" Constant`
fn constant(pair: Pair<'_>) -> Constant {
    match pair.as_rule() {
        Rule::number => Constant::Number(pair.as_str().to_owned()),
        Rule::identifier => Constant::Name(pair.as_str().to_owned()),
        Rule::negative => {
            let [inner] = parts(pair);
            Constant::Negative(Box::new(constant(inner)))
        }
        other => unreachable!("the grammar has no {other:?} here"),
    }
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list(pair: Pair<'_>) -> Vec<Declaration> {
    // The first pair is the keyword's.
    pair.into_inner().skip(1).map(type_def).collect()
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def(pair: Pair<'_>) -> Declaration {
    let [name, meaning] = parts(pair);
    Declaration::Type(name.as_str().to_owned(), any_type(meaning))
}

/// `Type = TypeName | Subrange`
fn any_type(pair: Pair<'_>) -> Type {
    if pair.as_rule() == Rule::subrange { subrange(pair) } else { type_name(pair) }
}

/// `TypeName = identifier`
fn type_name(pair: Pair<'_>) -> Type {
    Type::Name(pair.as_str().to_owned())
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange(pair: Pair<'_>) -> Type {
    let [low, high] = parts(pair);
    Type::Subrange(constant(low), constant(high))
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list(pair: Pair<'_>) -> Vec<Declaration> {
    // The first pair is the keyword's.
    pair.into_inner().skip(1).map(var_decl).collect()
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl(pair: Pair<'_>) -> Declaration {
    let [name, of_type] = parts(pair);
    Declaration::Var(name.as_str().to_owned(), type_name(of_type))
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def(pair: Pair<'_>) -> Declaration {
    let [head, body] = parts(pair);
    Declaration::Procedure(procedure_head(head), block(body))
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head(pair: Pair<'_>) -> String {
    let [_procedure, name] = parts(pair);
    name.as_str().to_owned()
}

/// `Compound = "begin" StatementList "end"`
fn compound(pair: Pair<'_>) -> Statement {
    let [_begin, statements, _end] = parts(pair);
    Statement::Compound(statement_list(statements))
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list(pair: Pair<'_>) -> Vec<Statement> {
    pair.into_inner().map(statement).collect()
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement(pair: Pair<'_>) -> Statement {
    match pair.as_rule() {
        Rule::assignment => assignment(pair),
        Rule::while_statement => while_statement(pair),
        Rule::if_statement => if_statement(pair),
        Rule::read_statement => read_statement(pair),
        Rule::write_statement => write_statement(pair),
        Rule::call_statement => call_statement(pair),
        Rule::compound => compound(pair),
        other => unreachable!("the grammar has no {other:?} here"),
    }
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment(pair: Pair<'_>) -> Statement {
    let [name, value] = parts(pair);
    Statement::Assignment(name.as_str().to_owned(), rel_condition(value))
}

/// `While = "while" RelCondition "do" Statement`
fn while_statement(pair: Pair<'_>) -> Statement {
    let [_while, condition, _do, body] = parts(pair);
    Statement::While(rel_condition(condition), Box::new(statement(body)))
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_statement(pair: Pair<'_>) -> Statement {
    let [_if, condition, _then, yes, _else, no] = parts(pair);
    Statement::If(rel_condition(condition), Box::new(statement(yes)), Box::new(statement(no)))
}

/// `Read = "read" LValue`
fn read_statement(pair: Pair<'_>) -> Statement {
    let [_read, name] = parts(pair);
    Statement::Read(name.as_str().to_owned())
}

/// `Write = "write" Exp`
fn write_statement(pair: Pair<'_>) -> Statement {
    let [_write, value] = parts(pair);
    Statement::Write(exp(value))
}

/// `Call = "call" identifier "(" ")"`
fn call_statement(pair: Pair<'_>) -> Statement {
    let [_call, name] = parts(pair);
    Statement::Call(name.as_str().to_owned())
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition(pair: Pair<'_>) -> Expr {
    let mut inner = pair.into_inner();
    let left = exp(inner.next().expect("an operand comes first"));
    match (inner.next(), inner.next()) {
        (Some(op), Some(right)) => Expr::binary(left, op.as_str(), exp(right)),
        _ => left,
    }
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp(pair: Pair<'_>) -> Expr {
    let mut inner = pair.into_inner();
    let first = inner.next().expect("a sign or a term comes first");
    let mut left = if first.as_rule() == Rule::add_op {
        Expr::signed(Some(first.as_str()), term(inner.next().expect("a term follows the sign")))
    } else {
        term(first)
    };
    // The other pairs come two at a time: an operator and a term.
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

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor(pair: Pair<'_>) -> Expr {
    match pair.as_rule() {
        Rule::rel_condition => rel_condition(pair),
        Rule::number => Expr::Number(pair.as_str().to_owned()),
        // `l_value` is silent, so the pair is the identifier's.
        Rule::identifier => Expr::Variable(pair.as_str().to_owned()),
        other => unreachable!("the grammar has no {other:?} here"),
    }
}

// ---- Printing ----

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(block")?;
        for declaration in &self.declarations {
            write!(f, " {declaration}")?;
        }
        write!(f, " {})", self.body)
    }
}

impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Declaration::Const(name, value) => write!(f, "(const {name} {value})"),
            Declaration::Type(name, meaning) => write!(f, "(type {name} {meaning})"),
            Declaration::Var(name, of_type) => write!(f, "(var {name} {of_type})"),
            Declaration::Procedure(name, block) => write!(f, "(procedure {name} {block})"),
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Number(text) | Constant::Name(text) => write!(f, "{text}"),
            Constant::Negative(constant) => write!(f, "(- {constant})"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Name(name) => write!(f, "{name}"),
            Type::Subrange(low, high) => write!(f, "(range {low} {high})"),
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Statement::Assignment(name, value) => write!(f, "(:= {name} {value})"),
            Statement::While(condition, body) => write!(f, "(while {condition} {body})"),
            Statement::If(condition, yes, no) => write!(f, "(if {condition} {yes} {no})"),
            Statement::Read(name) => write!(f, "(read {name})"),
            Statement::Write(value) => write!(f, "(write {value})"),
            Statement::Call(name) => write!(f, "(call {name})"),
            Statement::Compound(statements) => {
                write!(f, "(begin")?;
                for statement in statements {
                    write!(f, " {statement}")?;
                }
                write!(f, ")")
            }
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
    let is_blank: IsWhitespaceFn = Box::new(|token| token.trim().is_empty() || token == "//");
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
    let tree = parse("var n: int; begin n := 6; write n * 7 end").unwrap();
    assert_eq!(tree.to_string(), "(block (var n int) (begin (:= n 6) (write (* n 7))))");
}
