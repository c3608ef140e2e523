//! A parser of PL0, a small Pascal, written by hand.
//! Copy this file to `src/main.rs` of a new package:
//!
//! ```text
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

/// Parses the whole of `source`.
pub(crate) fn parse(source: &str) -> Result<Block, SyntaxError> {
    let mut parser = Parser { source, token: "", offset: 0, rest: source };
    parser.advance(); // This finds the first token.
    let tree = parser.program()?;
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
    /// `Program = Block`
    fn program(&mut self) -> Result<Block, SyntaxError> {
        self.block()
    }

    /// `Block = { Declaration } Compound`
    fn block(&mut self) -> Result<Block, SyntaxError> {
        let mut declarations = Vec::new();
        while self.token != "begin" {
            declarations.extend(self.declaration()?);
        }
        Ok(Block { declarations, body: self.compound()? })
    }

    /// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
    ///
    /// One keyword can declare several names, so this gives a list.
    fn declaration(&mut self) -> Result<Vec<Declaration>, SyntaxError> {
        match self.token {
            "const" => self.const_def_list(),
            "type" => self.type_def_list(),
            "var" => self.var_decl_list(),
            "procedure" => Ok(vec![self.procedure_def()?]),
            _ => Err(self.error("a declaration or `begin`")),
        }
    }

    /// `ConstDefList = "const" ConstDef { ConstDef }`
    fn const_def_list(&mut self) -> Result<Vec<Declaration>, SyntaxError> {
        self.expect("const")?;
        let mut list = vec![self.const_def()?];
        while self.at_identifier() {
            list.push(self.const_def()?);
        }
        Ok(list)
    }

    /// `ConstDef = identifier "=" Constant ";"`
    fn const_def(&mut self) -> Result<Declaration, SyntaxError> {
        let name = self.identifier()?;
        self.expect("=")?;
        let value = self.constant()?;
        self.expect(";")?;
        Ok(Declaration::Const(name, value))
    }

    /// `Constant = number | identifier | "-" Constant`
    fn constant(&mut self) -> Result<Constant, SyntaxError> {
        if self.token.starts_with(is_digit) {
            Ok(Constant::Number(self.advance().to_owned()))
        } else if self.at_identifier() {
            Ok(Constant::Name(self.identifier()?))
        } else if self.eat("-") {
            Ok(Constant::Negative(Box::new(self.constant()?)))
        } else {
            Err(self.error("a constant"))
        }
    }

    /// `TypeDefList = "type" TypeDef { TypeDef }`
    fn type_def_list(&mut self) -> Result<Vec<Declaration>, SyntaxError> {
        self.expect("type")?;
        let mut list = vec![self.type_def()?];
        while self.at_identifier() {
            list.push(self.type_def()?);
        }
        Ok(list)
    }

    /// `TypeDef = identifier "=" Type ";"`
    fn type_def(&mut self) -> Result<Declaration, SyntaxError> {
        let name = self.identifier()?;
        self.expect("=")?;
        let meaning = self.any_type()?;
        self.expect(";")?;
        Ok(Declaration::Type(name, meaning))
    }

    /// `Type = TypeName | Subrange`
    ///
    /// `type` is a keyword of Rust, so it cannot be the name.
    fn any_type(&mut self) -> Result<Type, SyntaxError> {
        if self.token == "[" { self.subrange() } else { self.type_name() }
    }

    /// `TypeName = identifier`
    fn type_name(&mut self) -> Result<Type, SyntaxError> {
        Ok(Type::Name(self.identifier()?))
    }

    /// `Subrange = "[" Constant ".." Constant "]"`
    fn subrange(&mut self) -> Result<Type, SyntaxError> {
        self.expect("[")?;
        let low = self.constant()?;
        self.expect("..")?;
        let high = self.constant()?;
        self.expect("]")?;
        Ok(Type::Subrange(low, high))
    }

    /// `VarDeclList = "var" VarDecl { VarDecl }`
    fn var_decl_list(&mut self) -> Result<Vec<Declaration>, SyntaxError> {
        self.expect("var")?;
        let mut list = vec![self.var_decl()?];
        while self.at_identifier() {
            list.push(self.var_decl()?);
        }
        Ok(list)
    }

    /// `VarDecl = identifier ":" TypeName ";"`
    fn var_decl(&mut self) -> Result<Declaration, SyntaxError> {
        let name = self.identifier()?;
        self.expect(":")?;
        let of_type = self.type_name()?;
        self.expect(";")?;
        Ok(Declaration::Var(name, of_type))
    }

    /// `ProcedureDef = ProcedureHead "=" Block ";"`
    fn procedure_def(&mut self) -> Result<Declaration, SyntaxError> {
        let name = self.procedure_head()?;
        self.expect("=")?;
        let block = self.block()?;
        self.expect(";")?;
        Ok(Declaration::Procedure(name, block))
    }

    /// `ProcedureHead = "procedure" identifier "(" ")"`
    fn procedure_head(&mut self) -> Result<String, SyntaxError> {
        self.expect("procedure")?;
        let name = self.identifier()?;
        self.expect("(")?;
        self.expect(")")?;
        Ok(name)
    }

    /// `Compound = "begin" StatementList "end"`
    fn compound(&mut self) -> Result<Statement, SyntaxError> {
        self.expect("begin")?;
        let statements = self.statement_list()?;
        self.expect("end")?;
        Ok(Statement::Compound(statements))
    }

    /// `StatementList = Statement { ";" Statement }`
    fn statement_list(&mut self) -> Result<Vec<Statement>, SyntaxError> {
        let mut statements = vec![self.statement()?];
        while self.eat(";") {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    /// `Statement = Assignment | While | If | Read | Write | Call | Compound`
    fn statement(&mut self) -> Result<Statement, SyntaxError> {
        match self.token {
            "while" => self.while_statement(),
            "if" => self.if_statement(),
            "read" => self.read_statement(),
            "write" => self.write_statement(),
            "call" => self.call_statement(),
            "begin" => self.compound(),
            _ if self.at_identifier() => self.assignment(),
            _ => Err(self.error("a statement")),
        }
    }

    /// `Assignment = LValue ":=" RelCondition`
    fn assignment(&mut self) -> Result<Statement, SyntaxError> {
        let name = self.l_value()?;
        self.expect(":=")?;
        Ok(Statement::Assignment(name, self.rel_condition()?))
    }

    /// `While = "while" RelCondition "do" Statement`
    fn while_statement(&mut self) -> Result<Statement, SyntaxError> {
        self.expect("while")?;
        let condition = self.rel_condition()?;
        self.expect("do")?;
        let body = self.statement()?;
        Ok(Statement::While(condition, Box::new(body)))
    }

    /// `If = "if" RelCondition "then" Statement "else" Statement`
    fn if_statement(&mut self) -> Result<Statement, SyntaxError> {
        self.expect("if")?;
        let condition = self.rel_condition()?;
        self.expect("then")?;
        let yes = self.statement()?;
        self.expect("else")?;
        let no = self.statement()?;
        Ok(Statement::If(condition, Box::new(yes), Box::new(no)))
    }

    /// `Read = "read" LValue`
    fn read_statement(&mut self) -> Result<Statement, SyntaxError> {
        self.expect("read")?;
        Ok(Statement::Read(self.l_value()?))
    }

    /// `Write = "write" Exp`
    fn write_statement(&mut self) -> Result<Statement, SyntaxError> {
        self.expect("write")?;
        Ok(Statement::Write(self.exp()?))
    }

    /// `Call = "call" identifier "(" ")"`
    fn call_statement(&mut self) -> Result<Statement, SyntaxError> {
        self.expect("call")?;
        let name = self.identifier()?;
        self.expect("(")?;
        self.expect(")")?;
        Ok(Statement::Call(name))
    }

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
        self.token.starts_with(is_letter) && !KEYWORDS.contains(&self.token)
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
        let text = skip_blanks(self.rest);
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

/// The text after any white space and comments at its front.
fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t', '\r', '\n']);
        if !text.starts_with("//") {
            return text;
        }
        let line_end = text.find(['\r', '\n']).unwrap_or(text.len());
        text = &text[line_end..];
    }
}

/// The text after its first token: a number, a whole word, or a symbol.
fn skip_token(text: &str) -> &str {
    if text.starts_with(is_digit) {
        text.trim_start_matches(is_digit)
    } else if text.starts_with(is_letter) {
        text.trim_start_matches(is_word_character)
    } else if matches!(text.get(..2), Some(":=" | ".." | "!=" | "<=" | ">=")) {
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
