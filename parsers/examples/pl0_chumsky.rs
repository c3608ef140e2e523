//! A parser of PL0, a small Pascal, written with chumsky.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
//! cargo add chumsky@0.14
//! echo 'var n: int; begin n := 6; write n * 7 end' | cargo run
//! # prints (block (var n int) (begin (:= n 6) (write (* n 7))))
//! ```
//!
//! It recovers from mistakes, and reports them all. The comments that say "Recovery" show how.
//!
//! Nesting is not limited, so many thousands of nested statements can overflow the stack.

use std::{
    error::Error,
    fmt,
    io::{self, Write},
    mem,
    process::ExitCode,
};

use chumsky::{input::MappedInput, prelude::*};

// ---- The tree ----

pub(crate) struct Block {
    declarations: Vec<Declaration>,
    body: Statement,
}

/// Each but `Skipped` starts with the name that it declares.
enum Declaration {
    Const(String, Constant),
    Type(String, Type),
    Var(String, Type),
    Procedure(String, Block),
    Skipped(Skipped),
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
    Skipped(Skipped),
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

/// Some text that recovery has passed over, by the bytes at which it starts and ends. It prints as
/// `<skipped:4..10>`.
struct Skipped(SimpleSpan);

/// The place of a mistake, in bytes from the start of the text, and what to say about it.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

// ---- The start ----

// Each function builds a parser, which is a value that `.parse(input)` runs later. chumsky makes
// larger parsers from smaller ones:
//   a.then(b)                      a and then b; gives the pair of their values
//   a.ignore_then(b)               a and then b; gives b's value
//   a.then_ignore(b)               a and then b; gives a's value
//   group((a, b, c))               one after another; gives all their values
//   b.delimited_by(a, c)           a, b and c; gives b's value
//   a.or(b), choice((a, b))        the first of them that matches; `choice` also takes an array
//   a.or_not()                     a or nothing; gives an `Option`
//   a.repeated()                   a, any number of times; gives `()` unless it is collected
//   a.separated_by(s)              a, any number of times, with s between
//   ….at_least(n)                  the same, but n times or more
//   ….collect()                    gives the values of a repetition as a `Vec`
//   a.foldl(rounds, f)             a and then a repetition; `f(so_far, round)` joins each round on
//   a.map(|x| y)                   a; turns its value x into y; `a.map(F)` is `a.map(|x| F(x))`
//   a.map_with(|x, e| y)           the same, where `e.span()` is the place of what was read
//   a.to(v)                        a; gives v
//   a.ignored()                    a; gives `()`
//   a.to_slice()                   a; gives the text that it read
//   a.filter(test)                 a, if its value passes the test, which gets a reference to it
//   a.rewind()                     reads nothing; fails unless a would match here
//   a.labelled(name)               a, under this name in a message
//   recursive(|me| a)              a, where `me` stands for a itself, and can be handed down
//   a.clone()                      a copy of the parser, to use it in a second place
//   a.boxed()                      a, in a `Box`, which keeps its type short and the build quick
//   just(x)                        exactly x
//   one_of(xs)                     one of these; xs is an array, or a string of characters
//   none_of(xs)                    any one but these
//   any()                          any one character, or in a parser of tokens any one token
//   empty()                        reads nothing; gives `()`
//   end()                          the end of the input
//   select! { pattern => v }       a token that fits the pattern; gives v
//   text::digits(10)               one or more decimal digits
//
// `or`, `choice`, `or_not` and `repeated` go back over a try that fails halfway. When a parser fails,
// its error is that of the try which got furthest. In `write 1 + ;` that is at the `;`.
//
// `a.recover_with(via_parser(b))` is for a mistake in a. If a fails, chumsky keeps its error, goes
// back to where a started, and runs b in its place, so b must give the same type. If b fails too, the
// whole fails as a did. A recovery inside a is tried first. If a still fails, the errors that were
// kept inside a are dropped.

/// chumsky's error. `Rich` keeps what a message needs. `EmptyErr` keeps nothing, and is faster.
type Problem<'a> = Rich<'a, Token<'a>>;

/// `impl Rule<'a, T>` is our short name for any parser that gives a `T`. It takes two lines to say so.
///
/// The first lists, after the colon, what a `Rule` must be. It is a `Parser`, whose brackets give the
/// lifetime of the input, the input, the value, and the error, which chumsky wants in `extra::Err`.
/// It can also be cloned, and lasts as long as the input. The second line makes each such `P` a `Rule`.
trait Rule<'a, T>: Parser<'a, Tokens<'a>, T, extra::Err<Problem<'a>>> + Clone + 'a {}
impl<'a, T, P: Parser<'a, Tokens<'a>, T, extra::Err<Problem<'a>>> + Clone + 'a> Rule<'a, T> for P {}

/// What the rules read. The lexer gives a list of pairs: a token, and its place in the text, which is
/// a `SimpleSpan`. `MappedInput` wraps that list, so that a rule sees only the token of each pair,
/// while chumsky uses the place for `e.span()` and for errors. Its brackets name those three types.
type Tokens<'a> = MappedInput<'a, Token<'a>, SimpleSpan, &'a [(Token<'a>, SimpleSpan)]>;

/// Splits `source` into tokens, and parses them all. It goes on after a mistake, so there can be
/// several errors, and a tree as well.
pub(crate) fn parse(source: &str) -> (Option<Block>, Vec<SyntaxError>) {
    // `into_output` gives the parser's value, or `None` if it failed.
    let tokens = lexer().parse(source).into_output().expect("the lexer takes any text");
    let end_of_text = SimpleSpan::from(source.len()..source.len());
    // This wraps the list as `Tokens`. An error after the last token gets the place `end_of_text`.
    let input = tokens.as_slice().split_token_span(end_of_text);
    // This gives the tree if there is one, and a list of all the errors.
    let (tree, problems) = program().parse(input).into_output_errors();
    // `describe` makes a `SyntaxError` of chumsky's error.
    (tree, problems.iter().map(describe).collect())
}

// ---- The rules ----

/// `Program = Block`
fn program<'a>() -> impl Rule<'a, Block> {
    // Recovery: in `begin write 1 end x y`, the input should end at `x`. All the rest is skipped.
    block().then_ignore(end().recover_with(via_parser(any().repeated())))
}

/// `Block = { Declaration } Compound`
fn block<'a>() -> impl Rule<'a, Block> {
    // In here, `block` is the stand-in that `recursive` gives for this very rule.
    recursive(|block| {
        let lists = declaration(block).repeated().collect::<Vec<_>>();
        lists.then(compound(statement())).map(|(lists, body)| {
            // `flatten` joins the lists into one.
            Block { declarations: lists.into_iter().flatten().collect(), body }
        })
    })
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
///
/// One keyword can declare several names, so this gives a list.
fn declaration<'a>(block: impl Rule<'a, Block>) -> impl Rule<'a, Vec<Declaration>> {
    let procedure = procedure_def(block).map(|procedure| vec![procedure]);
    // Recovery: this catches a definition that has lost its keyword, as in `x: int; begin …`. At
    // `begin` the recovery fails too, so the repetition in `block` just ends, with no error.
    choice((const_def_list(), type_def_list(), var_decl_list(), procedure))
        .recover_with(via_parser(broken_definition().map(|skipped| vec![skipped])))
        .boxed()
}

/// Recovery: skips a broken definition, up to and including its `;`. It stops before a keyword that
/// starts a block. It fails if it can skip nothing, and so lets a list end at such a keyword.
fn broken_definition<'a>() -> impl Rule<'a, Declaration> {
    let token = none_of(BLOCK_STARTS).filter(|token| *token != Token::Symbol(";"));
    let to_semicolon = token.repeated().then_ignore(symbol(";"));
    let skipped = to_semicolon.or(token.repeated().at_least(1));
    skipped.map_with(|(), e| Declaration::Skipped(Skipped(e.span())))
}

/// The tokens that can start a block.
const BLOCK_STARTS: [Token<'_>; 5] = [
    Token::Keyword("const"),
    Token::Keyword("type"),
    Token::Keyword("var"),
    Token::Keyword("procedure"),
    Token::Keyword("begin"),
];

/// `ConstDefList = "const" ConstDef { ConstDef }`
fn const_def_list<'a>() -> impl Rule<'a, Vec<Declaration>> {
    // Recovery: in `const a 1; b = 2;` this skips `a 1;`, and the list goes on.
    let item = const_def().recover_with(via_parser(broken_definition()));
    keyword("const").ignore_then(item.repeated().at_least(1).collect())
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def<'a>() -> impl Rule<'a, Declaration> {
    identifier()
        .then(constant().delimited_by(symbol("="), symbol(";")))
        .map(|(name, value)| Declaration::Const(name, value))
}

/// `Constant = number | identifier | "-" Constant`
fn constant<'a>() -> impl Rule<'a, Constant> {
    recursive(|constant| {
        choice((
            number().map(Constant::Number),
            identifier().map(Constant::Name),
            symbol("-").ignore_then(constant).map(|inner| Constant::Negative(Box::new(inner))),
        ))
    })
}

/// `TypeDefList = "type" TypeDef { TypeDef }`
fn type_def_list<'a>() -> impl Rule<'a, Vec<Declaration>> {
    let item = type_def().recover_with(via_parser(broken_definition()));
    keyword("type").ignore_then(item.repeated().at_least(1).collect())
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def<'a>() -> impl Rule<'a, Declaration> {
    identifier()
        .then(any_type().delimited_by(symbol("="), symbol(";")))
        .map(|(name, meaning)| Declaration::Type(name, meaning))
}

/// `Type = TypeName | Subrange`
fn any_type<'a>() -> impl Rule<'a, Type> {
    type_name().or(subrange())
}

/// `TypeName = identifier`
fn type_name<'a>() -> impl Rule<'a, Type> {
    identifier().map(Type::Name)
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>() -> impl Rule<'a, Type> {
    let bounds = constant().then_ignore(symbol("..")).then(constant());
    bounds.delimited_by(symbol("["), symbol("]")).map(|(low, high)| Type::Subrange(low, high))
}

/// `VarDeclList = "var" VarDecl { VarDecl }`
fn var_decl_list<'a>() -> impl Rule<'a, Vec<Declaration>> {
    let item = var_decl().recover_with(via_parser(broken_definition()));
    keyword("var").ignore_then(item.repeated().at_least(1).collect())
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl<'a>() -> impl Rule<'a, Declaration> {
    identifier()
        .then(type_name().delimited_by(symbol(":"), symbol(";")))
        .map(|(name, of_type)| Declaration::Var(name, of_type))
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def<'a>(block: impl Rule<'a, Block>) -> impl Rule<'a, Declaration> {
    // Recovery: in `procedure () = begin …`, skip the head as far as its block. The procedure still
    // needs a name, and gets the text that a `Skipped` prints as.
    let broken_head = keyword("procedure").then(none_of(BLOCK_STARTS).repeated());
    let no_name = broken_head.map_with(|_, e| Skipped(e.span()).to_string());
    let head = procedure_head().then_ignore(symbol("=")).recover_with(via_parser(no_name));
    // Recovery: if the last `;` is missing, `empty` reads nothing in its place.
    let semicolon = symbol(";").ignored().recover_with(via_parser(empty()));
    head.then(block).then_ignore(semicolon).map(|(name, block)| Declaration::Procedure(name, block))
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head<'a>() -> impl Rule<'a, String> {
    keyword("procedure").ignore_then(identifier()).then_ignore(symbol("(").then(symbol(")")))
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(statement: impl Rule<'a, Statement>) -> impl Rule<'a, Statement> {
    // Recovery: if the keyword `end` is missing, `end()`, the end of the input, may take its place.
    let close = keyword("end").recover_with(via_parser(end()));
    statement_list(statement).delimited_by(keyword("begin"), close).map(Statement::Compound)
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list<'a>(statement: impl Rule<'a, Statement>) -> impl Rule<'a, Vec<Statement>> {
    // Recovery: skip a broken statement. It is broken too if what comes next cannot follow it, as in
    // `write 1 2`. The three choices must give one type, so each gives `()`.
    let can_follow = choice((symbol(";").ignored(), keyword("end"), end())).rewind();
    let item = statement.then_ignore(can_follow).recover_with(via_parser(broken_statement()));
    item.separated_by(symbol(";")).at_least(1).collect().boxed()
}

/// Recovery: skips to the next `;` or `end`, but not to one inside a `begin … end`.
fn broken_statement<'a>() -> impl Rule<'a, Statement> {
    let (opener, closer) = (Token::Keyword("begin"), Token::Keyword("end"));
    // chumsky's `nested_delimiters` reads a `begin` and all tokens up to the matching `end`, or fails
    // if there is none. The `[]` would list other kinds of bracket. The closure is given the place and
    // makes a value, but we need none.
    let nested = nested_delimiters(opener, closer, [], |_place| ());
    let other = none_of([Token::Symbol(";"), closer]).ignored();
    // It may skip nothing, so it never fails. A missing statement becomes an empty `Skipped`, which
    // starts and ends where the next token starts.
    let junk = nested.or(other).repeated();
    junk.map_with(|(), e| Statement::Skipped(Skipped(e.span())))
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement<'a>() -> impl Rule<'a, Statement> {
    recursive(|statement| {
        choice((
            assignment(),
            while_statement(statement.clone()),
            if_statement(statement.clone()),
            read_statement(),
            write_statement(),
            call_statement(),
            compound(statement),
        ))
        .labelled("statement")
    })
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment<'a>() -> impl Rule<'a, Statement> {
    l_value()
        .then_ignore(symbol(":="))
        .then(rel_condition())
        .map(|(name, value)| Statement::Assignment(name, value))
}

/// `While = "while" RelCondition "do" Statement`
fn while_statement<'a>(statement: impl Rule<'a, Statement>) -> impl Rule<'a, Statement> {
    keyword("while")
        .ignore_then(rel_condition())
        .then_ignore(keyword("do"))
        .then(statement)
        .map(|(condition, body)| Statement::While(condition, Box::new(body)))
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_statement<'a>(statement: impl Rule<'a, Statement>) -> impl Rule<'a, Statement> {
    let condition = keyword("if").ignore_then(rel_condition());
    let yes = keyword("then").ignore_then(statement.clone());
    // Recovery: a `Skipped` stands in for an `else` part that is missing or broken. Without this, the
    // whole `if` would fail, and chumsky would drop any errors kept in a `begin … end` after `then`.
    let no = keyword("else").ignore_then(statement).recover_with(via_parser(broken_statement()));
    group((condition, yes, no))
        .map(|(condition, yes, no)| Statement::If(condition, Box::new(yes), Box::new(no)))
}

/// `Read = "read" LValue`
fn read_statement<'a>() -> impl Rule<'a, Statement> {
    keyword("read").ignore_then(l_value()).map(Statement::Read)
}

/// `Write = "write" Exp`
fn write_statement<'a>() -> impl Rule<'a, Statement> {
    // `exp` needs the parser of a `RelCondition`, which is what may stand inside parentheses.
    keyword("write").ignore_then(exp(rel_condition())).map(Statement::Write)
}

/// `Call = "call" identifier "(" ")"`
fn call_statement<'a>() -> impl Rule<'a, Statement> {
    let name = identifier().then_ignore(symbol("(").then(symbol(")")));
    keyword("call").ignore_then(name).map(Statement::Call)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>() -> impl Rule<'a, Expr> {
    recursive(|condition| {
        let comparison = rel_op().then(exp(condition.clone())).or_not();
        exp(condition).then(comparison).map(|(left, comparison)| match comparison {
            Some((op, right)) => Expr::binary(left, op, right),
            None => left,
        })
    })
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>() -> impl Rule<'a, &'a str> {
    choice([symbol("="), symbol("!="), symbol("<="), symbol("<"), symbol(">="), symbol(">")])
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(condition: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    let op = symbol("+").or(symbol("-"));
    let first = op.clone().or_not().then(term(condition.clone()));
    let rounds = op.then(term(condition)).repeated();
    first
        .map(|(sign, term)| Expr::signed(sign, term))
        .foldl(rounds, |left, (op, right)| Expr::binary(left, op, right))
        .boxed()
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(condition: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    let op = symbol("*").or(symbol("/"));
    let rounds = op.then(factor(condition.clone())).repeated();
    factor(condition).foldl(rounds, |left, (op, right)| Expr::binary(left, op, right)).boxed()
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(condition: impl Rule<'a, Expr>) -> impl Rule<'a, Expr> {
    choice((
        condition.delimited_by(symbol("("), symbol(")")),
        number().map(Expr::Number),
        l_value().map(Expr::Variable),
    ))
}

/// `LValue = identifier`
fn l_value<'a>() -> impl Rule<'a, String> {
    identifier()
}

// ---- The tokens ----

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Keyword(&'a str),
    Symbol(&'a str),
    Number(&'a str),
    Identifier(&'a str),
}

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

/// The lexer is a parser too, of characters. It never fails: any other character is a symbol,
/// which no rule will want. As the lexer cannot fail, its type names no error.
fn lexer<'a>() -> impl Parser<'a, &'a str, Vec<(Token<'a>, SimpleSpan)>> {
    let letter = any().filter(char::is_ascii_alphabetic);
    let word_character = any().filter(|c: &char| c.is_ascii_alphanumeric() || *c == '_');
    let word = letter.then(word_character.repeated()).to_slice();
    let long_symbol = choice([just(":="), just(".."), just("!="), just("<="), just(">=")]);
    let token = choice((
        word.map(|word| {
            if KEYWORDS.contains(&word) { Token::Keyword(word) } else { Token::Identifier(word) }
        }),
        text::digits(10).to_slice().map(Token::Number),
        long_symbol.or(any().to_slice()).map(Token::Symbol),
    ));
    let comment = just("//").then(none_of("\r\n").repeated());
    let blanks = one_of(" \t\r\n").ignored().or(comment.ignored()).repeated();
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
            Declaration::Skipped(skipped) => write!(f, "{skipped}"),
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
            Statement::Skipped(skipped) => write!(f, "{skipped}"),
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

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A span of no tokens ends where the token before it does.
        write!(f, "<skipped:{}..{}>", self.0.start, self.0.end.max(self.0.start))
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Token::Keyword(text) | Token::Symbol(text) => write!(f, "{text}"),
            Token::Number(text) | Token::Identifier(text) => write!(f, "{text}"),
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
    match parse(&source) {
        (Some(tree), errors) if errors.is_empty() => Ok(writeln!(io::stdout(), "{tree}")?),
        (tree, errors) => {
            let mut lines: Vec<_> = errors.iter().map(SyntaxError::to_string).collect();
            lines.extend(tree.map(|tree| format!("recovered: {tree}")));
            Err(lines.join("\n").into())
        }
    }
}

#[test]
fn each_mistake_is_reported_and_the_rest_is_kept() {
    let (tree, errors) = parse("var a int; b: int; begin a := ; write b end");
    assert_eq!(errors.iter().map(|error| error.offset).collect::<Vec<_>>(), [6, 30]);
    let kept = "(block <skipped:4..10> (var b int) (begin <skipped:25..29> (write b)))";
    assert_eq!(tree.unwrap().to_string(), kept);
}

#[test]
fn a_stray_semicolon_among_the_definitions_is_skipped() {
    let (tree, errors) = parse("var a: int;; begin write 1 end");
    assert_eq!(errors.iter().map(|error| error.offset).collect::<Vec<_>>(), [11]);
    assert_eq!(tree.unwrap().to_string(), "(block (var a int) <skipped:11..12> (begin (write 1)))");
}
