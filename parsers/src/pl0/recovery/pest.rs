//! Recovering `pl0` with pest: grammar.pest and errors.pest decide every repair, and a function for
//! each rule turns its pair into a node and reports.

use quartet_grammars::{ErrorKind, MAX_DEPTH};

use crate::{
    Arena,
    kit::{
        pest::{part, unexpected},
        recovering::{
            Recovered,
            pest::{Rules, Walk, run},
        },
    },
    node::List,
    pl0::{Block, Constant, Declaration, Expr, Name, Op, Sign, Statement, Token, Type, first},
    stack,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "pl0/tokens.pest"]
#[grammar = "pl0/recovery/grammar.pest"]
#[grammar = "pl0/recovery/errors.pest"]
#[grammar = "pl0/recovery/sets.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Parts<'a> = crate::kit::recovering::pest::Parts<'a, Rule>;

/// How deep the grammar may go before `level` in sets.pest stops it.
const DEEPEST: usize = 2 * (MAX_DEPTH + 2);

pub(super) fn recover<'a>(arena: &'a Arena, source: &'a str) -> Recovered<Block<'a>> {
    stack::with_levels(source.len().min(DEEPEST), || run(arena, source, block))
}

/// `Block = { Declaration } Compound`
fn block<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Block<'a> {
    w.rule(first::BLOCK, pair, |w, parts, start| {
        let mut declarations = List::new();
        while let Some(pair) = parts.next_if(|pair| pair.as_rule() != Rule::compound) {
            if matches!(pair.as_rule(), Rule::const_word | Rule::type_word | Rule::var_word) {
                w.token(pair);
            } else {
                declarations.push(declaration(w, pair));
            }
        }
        let body = compound(w, part(parts));
        Block::block(w.arena, w.arena.slice(&declarations), body, w.span_from(start))
    })
}

/// `Declaration = ConstDefList | TypeDefList | VarDeclList | ProcedureDef`
fn declaration<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Declaration<'a> {
    match pair.as_rule() {
        Rule::const_def => const_def(w, pair),
        Rule::type_def => type_def(w, pair),
        Rule::var_decl => var_decl(w, pair),
        Rule::procedure_def => procedure_def(w, pair),
        // The first entry of a list, which may not start.
        Rule::first_const | Rule::first_type | Rule::first_var => {
            w.rule(Token::Identifier, pair, |w, parts, _| declaration(w, part(parts)))
        }
        other => unexpected(other),
    }
}

/// `ConstDef = identifier "=" Constant ";"`
fn const_def<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Declaration<'a> {
    w.chosen(pair, |w, parts, start| {
        let name = Name::identifier(w.token(part(parts)));
        w.expect(parts, Token::Equal);
        let value = constant(w, part(parts));
        w.expect(parts, Token::Semicolon);
        Declaration::constant(w.arena, name, value, w.span_from(start))
    })
}

/// `Constant = number | identifier | "-" Constant`
fn constant<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Constant<'a> {
    w.rule(first::CONSTANT, pair, |w, parts, start| match parts.peek().map(Pair::as_rule) {
        Some(Rule::number) => Constant::number(w.token(part(parts))),
        Some(Rule::identifier) => Constant::named(w.token(part(parts))),
        Some(Rule::minus) => {
            w.open(parts);
            let operand = constant(w, part(parts));
            w.close();
            Constant::negated(w.arena, operand, w.span_from(start))
        }
        other => unexpected(other),
    })
}

/// `TypeDef = identifier "=" Type ";"`
fn type_def<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Declaration<'a> {
    w.chosen(pair, |w, parts, start| {
        let name = Name::identifier(w.token(part(parts)));
        w.expect(parts, Token::Equal);
        let type_ = type_(w, part(parts));
        w.expect(parts, Token::Semicolon);
        Declaration::type_(w.arena, name, type_, w.span_from(start))
    })
}

/// `Type = TypeName | Subrange`
fn type_<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Type<'a> {
    w.rule(first::TYPE, pair, |w, parts, _| {
        let pair = part(parts);
        match pair.as_rule() {
            Rule::subrange => subrange(w, pair),
            Rule::type_name => Type::named(type_name(w, pair)),
            other => unexpected(other),
        }
    })
}

/// `TypeName = identifier`
fn type_name<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Name<'a> {
    w.rule(Token::Identifier, pair, |w, parts, _| Name::identifier(w.token(part(parts))))
}

/// `Subrange = "[" Constant ".." Constant "]"`
fn subrange<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Type<'a> {
    w.chosen(pair, |w, parts, start| {
        w.token(part(parts));
        let low = constant(w, part(parts));
        w.expect(parts, Token::Range);
        let high = constant(w, part(parts));
        w.expect(parts, Token::RightBracket);
        Type::subrange(w.arena, low, high, w.span_from(start))
    })
}

/// `VarDecl = identifier ":" TypeName ";"`
fn var_decl<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Declaration<'a> {
    w.chosen(pair, |w, parts, start| {
        let name = Name::identifier(w.token(part(parts)));
        w.expect(parts, Token::Colon);
        let type_ = type_name(w, part(parts));
        w.expect(parts, Token::Semicolon);
        Declaration::variable(w.arena, name, type_, w.span_from(start))
    })
}

/// `ProcedureDef = ProcedureHead "=" Block ";"`
fn procedure_def<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Declaration<'a> {
    w.chosen(pair, |w, parts, start| {
        let name = procedure_head(w, part(parts));
        w.expect(parts, Token::Equal);
        let body = block(w, part(parts));
        w.expect(parts, Token::Semicolon);
        w.close();
        Declaration::procedure(w.arena, name, body, w.span_from(start))
    })
}

/// `ProcedureHead = "procedure" identifier "(" ")"`
fn procedure_head<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Name<'a> {
    w.chosen(pair, |w, parts, _| {
        w.open(parts);
        name_and_parentheses(w, parts)
    })
}

/// `Compound = "begin" StatementList "end"`
fn compound<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Statement<'a> {
    w.rule(Token::Begin, pair, |w, parts, start| {
        w.open(parts);
        let statements = statement_list(w, part(parts));
        w.expect(parts, Token::EndWord);
        w.close();
        Statement::compound(w.arena.slice(&statements), w.span_from(start))
    })
}

/// `StatementList = Statement { ";" Statement }`
fn statement_list<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Vec<Statement<'a>> {
    w.rule(first::STATEMENT, pair, |w, parts, _| {
        let mut list = vec![statement(w, part(parts))];
        while let Some(semicolon) = parts.next() {
            w.token(semicolon);
            list.push(statement(w, part(parts)));
        }
        list
    })
}

/// `Statement = Assignment | While | If | Read | Write | Call | Compound`
fn statement<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Statement<'a> {
    w.rule(first::STATEMENT, pair, |w, parts, _| {
        let pair = part(parts);
        match pair.as_rule() {
            Rule::assignment => w.chosen(pair, assignment),
            Rule::while_ => w.chosen(pair, while_),
            Rule::if_ => w.chosen(pair, if_),
            Rule::read => w.chosen(pair, read),
            Rule::write => w.chosen(pair, write),
            Rule::call => w.chosen(pair, call),
            Rule::compound => compound(w, pair),
            other => unexpected(other),
        }
    })
}

/// `Assignment = LValue ":=" RelCondition`
fn assignment<'a>(w: &mut Walk<'a>, parts: &mut Parts<'a>, start: usize) -> Statement<'a> {
    let target = l_value(w, part(parts));
    w.expect(parts, Token::Assign);
    let value = rel_condition(w, part(parts));
    Statement::assign(w.arena, target, value, w.span_from(start))
}

/// `While = "while" RelCondition "do" Statement`
fn while_<'a>(w: &mut Walk<'a>, parts: &mut Parts<'a>, start: usize) -> Statement<'a> {
    w.open(parts);
    let condition = rel_condition(w, part(parts));
    w.expect(parts, Token::Do);
    let body = statement(w, part(parts));
    w.close();
    Statement::while_(w.arena, condition, body, w.span_from(start))
}

/// `If = "if" RelCondition "then" Statement "else" Statement`
fn if_<'a>(w: &mut Walk<'a>, parts: &mut Parts<'a>, start: usize) -> Statement<'a> {
    w.open(parts);
    let condition = rel_condition(w, part(parts));
    w.expect(parts, Token::Then);
    let then = statement(w, part(parts));
    w.expect(parts, Token::Else);
    let otherwise = statement(w, part(parts));
    w.close();
    Statement::if_(w.arena, condition, [then, otherwise], w.span_from(start))
}

/// `Read = "read" LValue`
fn read<'a>(w: &mut Walk<'a>, parts: &mut Parts<'a>, start: usize) -> Statement<'a> {
    w.token(part(parts));
    let target = l_value(w, part(parts));
    Statement::read(w.arena, target, w.span_from(start))
}

/// `Write = "write" Exp`
fn write<'a>(w: &mut Walk<'a>, parts: &mut Parts<'a>, start: usize) -> Statement<'a> {
    w.token(part(parts));
    let value = exp(w, part(parts));
    Statement::write(w.arena, value, w.span_from(start))
}

/// `Call = "call" identifier "(" ")"`
fn call<'a>(w: &mut Walk<'a>, parts: &mut Parts<'a>, start: usize) -> Statement<'a> {
    w.token(part(parts));
    let name = name_and_parentheses(w, parts);
    Statement::call(w.arena, name, w.span_from(start))
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Expr<'a> {
    w.rule(first::EXP, pair, |w, parts, start| {
        let left = exp(w, part(parts));
        let Some(op) = parts.next().map(|pair| rel_op(w, pair)) else { return left };
        let right = exp(w, part(parts));
        Expr::binary(w.arena, left, op, right, w.span_from(start))
    })
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Op {
    w.chosen(pair, |w, parts, _| operator(w, part(parts)))
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Expr<'a> {
    w.rule(first::EXP, pair, |w, parts, start| {
        let sign = parts.next_if(|pair| pair.as_rule() != Rule::term);
        let sign = sign.map(|pair| match operator(w, pair) {
            Op::Add => Sign::Plus,
            Op::Subtract => Sign::Minus,
            other => unexpected(other),
        });
        let operand = term(w, part(parts));
        let mut left = Expr::signed(w.arena, sign, operand, w.span_from(start));
        while let Some(op) = parts.next().map(|pair| operator(w, pair)) {
            let right = term(w, part(parts));
            left = Expr::binary(w.arena, left, op, right, w.span_from(start));
        }
        left
    })
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Expr<'a> {
    w.rule(first::FACTOR, pair, |w, parts, start| {
        let mut left = factor(w, part(parts));
        while let Some(op) = parts.next().map(|pair| operator(w, pair)) {
            let right = factor(w, part(parts));
            left = Expr::binary(w.arena, left, op, right, w.span_from(start));
        }
        left
    })
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Expr<'a> {
    w.rule(first::FACTOR, pair, |w, parts, _| match parts.peek().map(Pair::as_rule) {
        Some(Rule::left_paren) => {
            w.open(parts);
            let inner = rel_condition(w, part(parts));
            w.expect(parts, Token::RightParen);
            w.close();
            inner
        }
        Some(Rule::number) => Expr::number(w.token(part(parts))),
        Some(Rule::variable) => l_value(w, part(parts)),
        other => unexpected(other),
    })
}

/// `LValue = identifier`
fn l_value<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Expr<'a> {
    w.rule(Token::Identifier, pair, |w, parts, _| Expr::variable(w.token(part(parts))))
}

fn name_and_parentheses<'a>(w: &mut Walk<'a>, parts: &mut Parts<'a>) -> Name<'a> {
    let name = w.take(parts, Token::Identifier);
    w.expect(parts, Token::LeftParen);
    w.expect(parts, Token::RightParen);
    Name::repaired(name)
}

fn operator<'a>(w: &mut Walk<'a>, pair: Pair<'a>) -> Op {
    let op = match pair.as_rule() {
        Rule::equal => Op::Equal,
        Rule::not_equal => Op::NotEqual,
        Rule::less_equal => Op::LessEqual,
        Rule::less => Op::Less,
        Rule::greater => Op::Greater,
        Rule::greater_equal => Op::GreaterEqual,
        Rule::plus => Op::Add,
        Rule::minus => Op::Subtract,
        Rule::star => Op::Multiply,
        Rule::slash => Op::Divide,
        other => unexpected(other),
    };
    w.token(pair);
    op
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const STRAY: Self = Self::stray;

    fn marks(self) -> Option<ErrorKind> {
        match self {
            Self::cannot_start => Some(ErrorKind::CannotStart),
            Self::cannot_follow => Some(ErrorKind::CannotFollow),
            Self::missing => Some(ErrorKind::Missing),
            Self::extra => Some(ErrorKind::Extra),
            Self::replaced => Some(ErrorKind::Replaced),
            _ => None,
        }
    }
}
