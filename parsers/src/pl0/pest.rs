//! `pl0` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.
//! A silent rule leaves no pair of its own, so its function takes the pairs inside it.

use super::{Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type};
use crate::{
    Arena, Span, SyntaxError,
    kit::pest::{Rules, chain, chain_from, lexeme, part, parts, run, span},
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
    let declarations = arena.collect(inner.filter_map(|pair| declaration(arena, pair)));
    Block::block(arena, declarations, body, span)
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration<'a>(arena: &'a Arena, pair: Pair<'a>) -> Option<Declaration<'a>> {
    match pair.as_rule() {
        Rule::const_def => Some(const_def(arena, pair)),
        Rule::type_def => Some(type_def(arena, pair)),
        Rule::var_decl => Some(var_decl(arena, pair)),
        Rule::procedure_def => Some(procedure_def(arena, pair)),
        // The keyword that starts a list.
        _ => None,
    }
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
        _ => {
            let span = span(&pair);
            let [_, operand] = parts(pair);
            Constant::negated(arena, constant(arena, operand), span)
        }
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
        _ => Type::named(name(pair)),
    }
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>(arena: &'a Arena, pair: Pair<'a>) -> Type<'a> {
    let span = span(&pair);
    let [_, low, _, high] = parts(pair);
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
    let [_, defined] = parts(pair);
    name(defined)
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    // Every other pair is `begin`, `;` or `end`.
    let statements = pair.into_inner().skip(1).step_by(2).map(|pair| statement(arena, pair));
    Statement::compound(arena.collect(statements), span)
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
        _ => compound(arena, pair),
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
    let [_, condition, _, body] = parts(pair);
    Statement::while_(arena, rel_condition(arena, condition), statement(arena, body), span)
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [_, condition, _, then, _, otherwise] = parts(pair);
    let branches = [statement(arena, then), statement(arena, otherwise)];
    Statement::if_(arena, rel_condition(arena, condition), branches, span)
}

/// `Read = "read" LValue`
fn read<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [_, target] = parts(pair);
    Statement::read(arena, l_value(target), span)
}

/// `Write = "write" Exp`
fn write<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [_, value] = parts(pair);
    Statement::write(arena, exp(arena, value), span)
}

/// `Call = "call" identifier "(" ")"`
fn call<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let [_, called] = parts(pair);
    Statement::call(arena, name(called), span)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let join = |left, op, right, span| Expr::binary(arena, left, rel_op(op), right, span);
    chain(pair, |operand| exp(arena, operand), join)
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(rule: Rule) -> Op {
    match rule {
        Rule::equal => Op::Equal,
        Rule::not_equal => Op::NotEqual,
        Rule::less_equal => Op::LessEqual,
        Rule::less => Op::Less,
        Rule::greater => Op::Greater,
        _ => Op::GreaterEqual,
    }
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let start = pair.as_span().start();
    let mut inner = pair.into_inner();
    let first = part(&mut inner);
    let first = if first.as_rule() == Rule::term {
        term(arena, first)
    } else {
        let sign = if first.as_rule() == Rule::plus { Sign::Plus } else { Sign::Minus };
        let operand = part(&mut inner);
        let span = Span::new(start, span(&operand).end());
        Expr::signed(arena, Some(sign), term(arena, operand), span)
    };
    let op = |rule| if rule == Rule::plus { Op::Add } else { Op::Subtract };
    let join = |left, rule, right, span| Expr::binary(arena, left, op(rule), right, span);
    chain_from(start, first, inner, |operand| term(arena, operand), join)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let op = |rule| if rule == Rule::star { Op::Multiply } else { Op::Divide };
    let join = |left, rule, right, span| Expr::binary(arena, left, op(rule), right, span);
    chain(pair, |operand| factor(arena, operand), join)
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::group => {
            let [_, inner] = parts(pair);
            rel_condition(arena, inner)
        }
        Rule::number => Expr::number(lexeme(pair)),
        _ => l_value(pair),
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
    const TRIMS: bool = false;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::block => &[Token::Const, Token::Type, Token::Var, Token::Procedure, Token::Begin],
            Self::rel_condition | Self::exp => {
                &[Token::Plus, Token::Minus, Token::LeftParen, Token::Number, Token::Identifier]
            }
            Self::term => &[Token::LeftParen, Token::Number, Token::Identifier],
            Self::number => &[Token::Number],
            Self::identifier => &[Token::Identifier],
            Self::equal => &[Token::Equal],
            Self::not_equal => &[Token::NotEqual],
            Self::less_equal => &[Token::LessEqual],
            Self::less => &[Token::Less],
            Self::greater_equal => &[Token::GreaterEqual],
            Self::greater => &[Token::Greater],
            Self::plus => &[Token::Plus],
            Self::minus => &[Token::Minus],
            Self::star => &[Token::Star],
            Self::slash => &[Token::Slash],
            Self::left_paren => &[Token::LeftParen],
            Self::right_paren => &[Token::RightParen],
            Self::assign => &[Token::Assign],
            Self::colon => &[Token::Colon],
            Self::semicolon => &[Token::Semicolon],
            Self::left_bracket => &[Token::LeftBracket],
            Self::range => &[Token::Range],
            Self::right_bracket => &[Token::RightBracket],
            Self::const_word => &[Token::Const],
            Self::type_word => &[Token::Type],
            Self::var_word => &[Token::Var],
            Self::procedure_word => &[Token::Procedure],
            Self::begin_word => &[Token::Begin],
            Self::end_word => &[Token::EndWord],
            Self::while_word => &[Token::While],
            Self::do_word => &[Token::Do],
            Self::if_word => &[Token::If],
            Self::then_word => &[Token::Then],
            Self::else_word => &[Token::Else],
            Self::read_word => &[Token::Read],
            Self::write_word => &[Token::Write],
            Self::call_word => &[Token::Call],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
