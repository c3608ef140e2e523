//! A parser of PL0, a small Pascal, written with nom.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add nom@8 nom-language@0.1
//! echo 'var n: int; begin n := 6; write n * 7 end' | cargo run
//! # prints (block (var n int) (begin (:= n 6) (write (* n 7))))
//! ```
//!
//! Nesting is not limited, so many thousands of nested statements can overflow the stack.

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
    bytes::complete::{tag, take_till, take_while},
    character::complete::{char, digit1, multispace1, one_of, satisfy},
    combinator::{all_consuming, cut, not, opt, recognize, verify},
    error::context,
    multi::{many0, many0_count, many1, separated_list1},
    sequence::{delimited, preceded, separated_pair, terminated},
};
use nom_language::{
    error::{VerboseError, convert_error},
    precedence::left_assoc,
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

// A parser reads the front of the input, and `.parse(input)` runs it. Any function from the input
// to `Parsed` is a parser, and nom makes larger parsers from smaller ones:
//   (a, b, c)                one after another; gives all their values
//   preceded(a, b)           a and then b; gives b's value
//   terminated(a, b)         a and then b; gives a's value
//   delimited(a, b, c)       all three; gives b's value
//   separated_pair(a, b, c)  all three; gives a's and c's values
//   alt((a, b))              the first of them that matches
//   opt(a)                   a or nothing; gives an `Option`
//   many0(a), many1(a)       a, any number of times or at least once; gives a `Vec`
//   many0_count(a)           a, any number of times; gives the count, and so needs no `Vec`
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
//   take_till(test)          characters until one passes the test, perhaps none
//   digit1                   one or more digits
//   multispace1              one or more spaces, tabs and line ends

/// nom's error. `VerboseError` keeps what a message needs. `()` keeps nothing, and is faster.
type Problem<'a> = VerboseError<&'a str>;

/// What a rule gives: `Ok((the rest of the input, a value))`, or an error. An error means "try
/// another choice", unless `cut` has made it mean "stop".
type Parsed<'a, T> = IResult<&'a str, T, Problem<'a>>;

/// Parses the whole of `source`. `finish` turns either kind of error into a plain `Err`, and
/// `describe` makes a `SyntaxError` of that.
pub(crate) fn parse(source: &str) -> Result<Block, SyntaxError> {
    match all_consuming(preceded(blanks, program)).parse(source).finish() {
        Ok((_, tree)) => Ok(tree),
        Err(problem) => Err(describe(source, problem)),
    }
}

// ---- The rules ----

/// `Program = Block`
fn program(input: &str) -> Parsed<'_, Block> {
    block(input)
}

/// `Block = { Declaration } Compound`
fn block(input: &str) -> Parsed<'_, Block> {
    let (rest, (lists, body)) = (many0(declaration), compound).parse(input)?;
    // `flatten` joins the lists into one.
    Ok((rest, Block { declarations: lists.into_iter().flatten().collect(), body }))
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
///
/// One keyword can declare several names, so this gives a list.
fn declaration(input: &str) -> Parsed<'_, Vec<Declaration>> {
    let procedure = procedure_def.map(|procedure| vec![procedure]);
    alt((const_def_list, type_def_list, var_decl_list, procedure)).parse(input)
}

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list(input: &str) -> Parsed<'_, Vec<Declaration>> {
    preceded(keyword("const"), cut(many1(const_def))).parse(input)
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def(input: &str) -> Parsed<'_, Declaration> {
    (identifier, cut(delimited(symbol('='), constant, symbol(';'))))
        .map(|(name, value)| Declaration::Const(name, value))
        .parse(input)
}

/// `Constant = number | identifier | "-" Constant`
fn constant(input: &str) -> Parsed<'_, Constant> {
    let alternatives = alt((
        number.map(Constant::Number),
        identifier.map(Constant::Name),
        preceded(symbol('-'), cut(constant)).map(|inner| Constant::Negative(Box::new(inner))),
    ));
    context("a constant", alternatives).parse(input)
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list(input: &str) -> Parsed<'_, Vec<Declaration>> {
    preceded(keyword("type"), cut(many1(type_def))).parse(input)
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def(input: &str) -> Parsed<'_, Declaration> {
    (identifier, cut(delimited(symbol('='), any_type, symbol(';'))))
        .map(|(name, meaning)| Declaration::Type(name, meaning))
        .parse(input)
}

/// `Type = TypeName | Subrange`
fn any_type(input: &str) -> Parsed<'_, Type> {
    context("a type", alt((type_name, subrange))).parse(input)
}

/// `TypeName = identifier`
fn type_name(input: &str) -> Parsed<'_, Type> {
    identifier.map(Type::Name).parse(input)
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange(input: &str) -> Parsed<'_, Type> {
    let bounds = separated_pair(constant, context("..", token(tag(".."))), constant);
    preceded(symbol('['), cut(terminated(bounds, symbol(']'))))
        .map(|(low, high)| Type::Subrange(low, high))
        .parse(input)
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list(input: &str) -> Parsed<'_, Vec<Declaration>> {
    preceded(keyword("var"), cut(many1(var_decl))).parse(input)
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl(input: &str) -> Parsed<'_, Declaration> {
    (identifier, cut(delimited(symbol(':'), type_name, symbol(';'))))
        .map(|(name, of_type)| Declaration::Var(name, of_type))
        .parse(input)
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def(input: &str) -> Parsed<'_, Declaration> {
    (procedure_head, cut(delimited(symbol('='), block, symbol(';'))))
        .map(|(name, block)| Declaration::Procedure(name, block))
        .parse(input)
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head(input: &str) -> Parsed<'_, String> {
    let name = terminated(identifier, (symbol('('), symbol(')')));
    preceded(keyword("procedure"), cut(name)).parse(input)
}

/// `Compound = "begin" StatementList "end"`
fn compound(input: &str) -> Parsed<'_, Statement> {
    let inside = terminated(statement_list, keyword("end"));
    preceded(keyword("begin"), cut(inside)).map(Statement::Compound).parse(input)
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list(input: &str) -> Parsed<'_, Vec<Statement>> {
    separated_list1(symbol(';'), cut(statement)).parse(input)
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement(input: &str) -> Parsed<'_, Statement> {
    let alternatives = alt((
        assignment,
        while_statement,
        if_statement,
        read_statement,
        write_statement,
        call_statement,
        compound,
    ));
    context("a statement", alternatives).parse(input)
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment(input: &str) -> Parsed<'_, Statement> {
    let value = preceded(context(":=", token(tag(":="))), rel_condition);
    (l_value, cut(value)).map(|(name, value)| Statement::Assignment(name, value)).parse(input)
}

/// `While = "while" RelCondition "do" Statement`
fn while_statement(input: &str) -> Parsed<'_, Statement> {
    preceded(keyword("while"), cut((rel_condition, keyword("do"), statement)))
        .map(|(condition, _do, body)| Statement::While(condition, Box::new(body)))
        .parse(input)
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_statement(input: &str) -> Parsed<'_, Statement> {
    let yes = preceded(keyword("then"), statement);
    let no = preceded(keyword("else"), statement);
    preceded(keyword("if"), cut((rel_condition, yes, no)))
        .map(|(condition, yes, no)| Statement::If(condition, Box::new(yes), Box::new(no)))
        .parse(input)
}

/// `Read = "read" LValue`
fn read_statement(input: &str) -> Parsed<'_, Statement> {
    preceded(keyword("read"), cut(l_value)).map(Statement::Read).parse(input)
}

/// `Write = "write" Exp`
fn write_statement(input: &str) -> Parsed<'_, Statement> {
    preceded(keyword("write"), cut(exp)).map(Statement::Write).parse(input)
}

/// `Call = "call" identifier "(" ")"`
fn call_statement(input: &str) -> Parsed<'_, Statement> {
    let name = terminated(identifier, (symbol('('), symbol(')')));
    preceded(keyword("call"), cut(name)).map(Statement::Call).parse(input)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition(input: &str) -> Parsed<'_, Expr> {
    let (rest, (left, comparison)) = (exp, opt((rel_op, cut(exp)))).parse(input)?;
    match comparison {
        Some((op, right)) => Ok((rest, Expr::binary(left, op, right))),
        None => Ok((rest, left)),
    }
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(input: &str) -> Parsed<'_, &str> {
    // `<=` must be tried before `<`, which would match its first half.
    token(alt((tag("="), tag("!="), tag("<="), tag("<"), tag(">="), tag(">")))).parse(input)
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp(input: &str) -> Parsed<'_, Expr> {
    let (mut rest, (sign, first)) = (opt(operator("+-")), term).parse(input)?;
    let mut left = Expr::signed(sign, first);
    // Only the first term may have a sign, so this is a loop of our own and not `left_assoc`.
    // `opt` gives `None` when no operator is next, which ends the loop. After an operator a term must
    // come, so `cut` makes a missing one an error, and `?` passes that on.
    while let (after, Some((op, right))) = opt((operator("+-"), cut(term))).parse(rest)? {
        left = Expr::binary(left, op, right);
        rest = after;
    }
    Ok((rest, left))
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term(input: &str) -> Parsed<'_, Expr> {
    // Without `cut`, a factor that is missing after an operator would only end the term. It does no
    // harm to the first factor, since a term is called for only where one must come.
    left_assoc(cut(factor), operator("*/"), Expr::binary).parse(input)
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor(input: &str) -> Parsed<'_, Expr> {
    let group = preceded(symbol('('), cut(terminated(rel_condition, symbol(')'))));
    let alternatives = alt((group, number.map(Expr::Number), l_value.map(Expr::Variable)));
    context("a factor", alternatives).parse(input)
}

/// `LValue = identifier`
fn l_value(input: &str) -> Parsed<'_, String> {
    identifier(input)
}

// ---- The tokens ----

// `impl Parser<&'a str, Output = T, Error = Problem<'a>>` means any parser that reads text, and
// gives either a `T` or our error. A function that returns one makes a parser, and does not run it.

const KEYWORDS: [&str; 14] = [
    "const",
    "type",
    "var",
    "procedure",
    "begin",
    "end",
    "while",
    "do",
    "if",
    "then",
    "else",
    "read",
    "write",
    "call",
];

fn number(input: &str) -> Parsed<'_, String> {
    context("a number", token(digit1)).map(String::from).parse(input)
}

fn identifier(input: &str) -> Parsed<'_, String> {
    let word = recognize((satisfy(|c| c.is_ascii_alphabetic()), take_while(is_word_character)));
    let name = verify(word, |word: &str| !KEYWORDS.contains(&word));
    context("an identifier", token(name)).map(String::from).parse(input)
}

/// A keyword is a whole word, so no letter, digit or `_` may follow it.
fn keyword<'a>(word: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = Problem<'a>> {
    context(word, token(terminated(tag(word), not(satisfy(is_word_character)))))
}

/// A token that is one of these characters.
fn operator<'a>(
    characters: &'static str,
) -> impl Parser<&'a str, Output = &'a str, Error = Problem<'a>> {
    token(recognize(one_of(characters)))
}

/// White space and comments.
fn blanks(input: &str) -> Parsed<'_, usize> {
    let comment = preceded(tag("//"), take_till(|c| c == '\r' || c == '\n'));
    many0_count(alt((multispace1, comment))).parse(input)
}

/// A token of one character.
fn symbol<'a>(c: char) -> impl Parser<&'a str, Output = char, Error = Problem<'a>> {
    token(char(c))
}

/// There is no lexer. Each token takes the blanks after it, so that every rule starts at a token.
fn token<'a, T>(
    parser: impl Parser<&'a str, Output = T, Error = Problem<'a>>,
) -> impl Parser<&'a str, Output = T, Error = Problem<'a>> {
    terminated(parser, blanks)
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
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
    let tree = parse("var n: int; begin n := 6; write n * 7 end").unwrap();
    assert_eq!(tree.to_string(), "(block (var n int) (begin (:= n 6) (write (* n 7))))");
}
