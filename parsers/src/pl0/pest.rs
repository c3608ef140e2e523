//! `pl0` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.
//! A silent rule leaves no pair of its own, so its function takes the pairs inside it.

use super::{Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, chain, chain_from, lexeme, part, parts, run, span, unexpected},
    node::List,
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "pl0/grammar.pest"]
#[grammar = "pl0/tokens.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Block<'a>, SyntaxError> {
    Ok(block(arena, run(source)?))
}

/// `Block = { Declaration } Compound`
fn block<'a>(arena: &'a Arena, pair: Pair<'a>) -> Block<'a> {
    let span = span(&pair);
    let mut inner = pair.into_inner();
    let body = compound(arena, part(&mut inner.by_ref().rev()));
    let mut declarations = List::new();
    inner.for_each(|pair| declaration(arena, pair, &mut declarations));
    Block::block(arena, arena.slice(&declarations), body, span)
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration<'a>(arena: &'a Arena, pair: Pair<'a>, declarations: &mut List<Declaration<'a>>) {
    let entry = match pair.as_rule() {
        Rule::const_def_list => const_def,
        Rule::type_def_list => type_def,
        Rule::var_decl_list => var_decl,
        Rule::procedure_def => return declarations.push(procedure_def(arena, pair)),
        other => unexpected(other),
    };
    declarations.extend(pair.into_inner().map(|pair| entry(arena, pair)));
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def<'a>(arena: &'a Arena, pair: Pair<'a>) -> Declaration<'a> {
    let span = span(&pair);
    let [defined, _, value] = parts(pair);
    Declaration::constant(arena, name(defined), constant(arena, value), span)
}

/// `Constant = number | identifier | "-" Constant`
fn constant<'a>(arena: &'a Arena, pair: Pair<'a>) -> Constant<'a> {
    match pair.as_rule() {
        Rule::number => Constant::number(lexeme(pair)),
        Rule::identifier => Constant::named(lexeme(pair)),
        Rule::negated => {
            let span = span(&pair);
            let [operand] = parts(pair);
            Constant::negated(arena, constant(arena, operand), span)
        }
        other => unexpected(other),
    }
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def<'a>(arena: &'a Arena, pair: Pair<'a>) -> Declaration<'a> {
    let span = span(&pair);
    let [defined, _, definition] = parts(pair);
    Declaration::type_(arena, name(defined), type_(arena, definition), span)
}

/// `Type = TypeName | Subrange`
fn type_<'a>(arena: &'a Arena, pair: Pair<'a>) -> Type<'a> {
    match pair.as_rule() {
        Rule::subrange => subrange(arena, pair),
        Rule::identifier => Type::named(name(pair)),
        other => unexpected(other),
    }
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>(arena: &'a Arena, pair: Pair<'a>) -> Type<'a> {
    let span = span(&pair);
    let [low, _, high] = parts(pair);
    Type::subrange(arena, constant(arena, low), constant(arena, high), span)
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl<'a>(arena: &'a Arena, pair: Pair<'a>) -> Declaration<'a> {
    let span = span(&pair);
    let [declared, _, type_name] = parts(pair);
    Declaration::variable(arena, name(declared), name(type_name), span)
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def<'a>(arena: &'a Arena, pair: Pair<'a>) -> Declaration<'a> {
    let span = span(&pair);
    let [head, _, body] = parts(pair);
    Declaration::procedure(arena, procedure_head(head), block(arena, body), span)
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head(pair: Pair<'_>) -> Name<'_> {
    let [defined] = parts(pair);
    name(defined)
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [statements] = parts(pair);
    Statement::compound(statement_list(arena, statements), span)
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list<'a>(arena: &'a Arena, pair: Pair<'a>) -> &'a [Statement<'a>] {
    // Every other pair is a `;`.
    arena.collect(pair.into_inner().step_by(2).map(|pair| statement(arena, pair)))
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    match pair.as_rule() {
        Rule::assignment => assignment(arena, pair),
        Rule::while_ => while_(arena, pair),
        Rule::if_ => if_(arena, pair),
        Rule::read => read(arena, pair),
        Rule::write => write(arena, pair),
        Rule::call => call(arena, pair),
        Rule::compound => compound(arena, pair),
        other => unexpected(other),
    }
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [target, _, value] = parts(pair);
    Statement::assign(arena, l_value(target), rel_condition(arena, value), span)
}

/// `While = "while" RelCondition "do" Statement`
fn while_<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [condition, _, body] = parts(pair);
    Statement::while_(arena, rel_condition(arena, condition), statement(arena, body), span)
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [condition, _, then, _, otherwise] = parts(pair);
    let branches = [statement(arena, then), statement(arena, otherwise)];
    Statement::if_(arena, rel_condition(arena, condition), branches, span)
}

/// `Read = "read" LValue`
fn read<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [target] = parts(pair);
    Statement::read(arena, l_value(target), span)
}

/// `Write = "write" Exp`
fn write<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [value] = parts(pair);
    Statement::write(arena, exp(arena, value), span)
}

/// `Call = "call" identifier "(" ")"`
fn call<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [called] = parts(pair);
    Statement::call(arena, name(called), span)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let join = |left, op, right, span| Expr::binary(arena, left, rel_op(op), right, span);
    chain(pair, |operand| exp(arena, operand), join)
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(text: &str) -> Op {
    match text {
        "=" => Op::Equal,
        "!=" => Op::NotEqual,
        "<=" => Op::LessEqual,
        "<" => Op::Less,
        ">" => Op::Greater,
        ">=" => Op::GreaterEqual,
        other => unexpected(other),
    }
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let start = span(&pair);
    let mut inner = pair.into_inner();
    let first = part(&mut inner);
    let first = match first.as_rule() {
        Rule::term => term(arena, first),
        Rule::add_op => {
            let operand = part(&mut inner);
            let span = start.to(span(&operand));
            Expr::signed(arena, Some(sign(first.as_str())), term(arena, operand), span)
        }
        other => unexpected(other),
    };
    let join = |left, op, right, span| Expr::binary(arena, left, add_op(op), right, span);
    chain_from(start, first, inner, |operand| term(arena, operand), join)
}

fn sign(text: &str) -> Sign {
    match text {
        "+" => Sign::Plus,
        "-" => Sign::Minus,
        other => unexpected(other),
    }
}

fn add_op(text: &str) -> Op {
    match text {
        "+" => Op::Add,
        "-" => Op::Subtract,
        other => unexpected(other),
    }
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let join = |left, op, right, span| Expr::binary(arena, left, mult_op(op), right, span);
    chain(pair, |operand| factor(arena, operand), join)
}

fn mult_op(text: &str) -> Op {
    match text {
        "*" => Op::Multiply,
        "/" => Op::Divide,
        other => unexpected(other),
    }
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::group => {
            let [inner] = parts(pair);
            rel_condition(arena, inner)
        }
        Rule::number => Expr::number(lexeme(pair)),
        Rule::identifier => l_value(pair),
        other => unexpected(other),
    }
}

/// `LValue = identifier`
fn l_value(pair: Pair<'_>) -> Expr<'_> {
    Expr::variable(lexeme(pair))
}

fn name(pair: Pair<'_>) -> Name<'_> {
    Name::identifier(lexeme(pair))
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::block => &[Token::Const, Token::Type, Token::Var, Token::Procedure, Token::Begin],
            Self::const_def_list => &[Token::Const],
            Self::type_def_list => &[Token::Type],
            Self::var_decl_list => &[Token::Var],
            Self::procedure_head => &[Token::Procedure],
            Self::negated => &[Token::Minus],
            Self::subrange => &[Token::LeftBracket],
            Self::compound => &[Token::Begin],
            Self::statement_list => &[
                Token::Identifier,
                Token::While,
                Token::If,
                Token::Read,
                Token::Write,
                Token::Call,
                Token::Begin,
            ],
            Self::while_ => &[Token::While],
            Self::if_ => &[Token::If],
            Self::read => &[Token::Read],
            Self::write => &[Token::Write],
            Self::call => &[Token::Call],
            Self::exp => {
                &[Token::Plus, Token::Minus, Token::LeftParen, Token::Number, Token::Identifier]
            }
            Self::term => &[Token::LeftParen, Token::Number, Token::Identifier],
            Self::rel_op => &[
                Token::Equal,
                Token::NotEqual,
                Token::LessEqual,
                Token::Less,
                Token::Greater,
                Token::GreaterEqual,
            ],
            Self::add_op => &[Token::Plus, Token::Minus],
            Self::mult_op => &[Token::Star, Token::Slash],
            Self::number => &[Token::Number],
            Self::identifier => &[Token::Identifier],
            Self::end_word => &[Token::EndWord],
            Self::do_word => &[Token::Do],
            Self::then_word => &[Token::Then],
            Self::else_word => &[Token::Else],
            Self::equal => &[Token::Equal],
            Self::assign => &[Token::Assign],
            Self::colon => &[Token::Colon],
            Self::semicolon => &[Token::Semicolon],
            Self::range => &[Token::Range],
            Self::right_bracket => &[Token::RightBracket],
            Self::group | Self::no_open => &[Token::LeftParen],
            Self::no_close => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
