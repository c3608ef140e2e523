//! `basic` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{
    Comparison, Expr, Item, Leaf, Line, Op, Program, RelOp, Statement, StatementKind, Token,
};
use crate::{
    Arena, Span, SyntaxError,
    kit::pest::{Rules, chain, lexeme, part, parts, run, span, unexpected},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "basic/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Program<'a>, SyntaxError> {
    Ok(program(arena, run(source)?))
}

/// `Program = [ Line ] { newline [ Line ] }`
fn program<'a>(arena: &'a Arena, pair: Pair<'a>) -> Program<'a> {
    // pest places an empty match after the blanks, and the tree before them.
    let span = if pair.as_str().is_empty() { Span::empty(0) } else { span(&pair) };
    Program::of(arena.collect(pair.into_inner().map(|pair| line(arena, pair))), span)
}

/// `Line = number Statement`
fn line<'a>(arena: &'a Arena, pair: Pair<'a>) -> Line<'a> {
    let [number, rest] = parts(pair);
    Line::numbered(lexeme(number), statement(arena, rest))
}

/// `Statement = remark | "LET" identifier "=" Exp | "PRINT" Item { "," Item } | "INPUT" identifier
/// | "GOTO" number | "IF" Exp RelOp Exp "THEN" number | "END"`
fn statement<'a>(arena: &'a Arena, pair: Pair<'a>) -> Statement<'a> {
    let span = span(&pair);
    let kind = match pair.as_rule() {
        Rule::remark => StatementKind::Remark,
        Rule::let_ => {
            let [variable, _, value] = parts(pair);
            StatementKind::Let(leaf(variable), arena.alloc(exp(arena, value)))
        }
        Rule::print => StatementKind::Print(items(arena, pair.into_inner())),
        Rule::input_ => StatementKind::Input(leaf(part(&mut pair.into_inner()))),
        Rule::goto => StatementKind::Goto(leaf(part(&mut pair.into_inner()))),
        Rule::if_ => {
            let [test, _, target] = parts(pair);
            StatementKind::If(arena.alloc(comparison(arena, test)), leaf(target))
        }
        Rule::end => StatementKind::End,
        other => unexpected(other),
    };
    Statement::new(kind, span)
}

/// The `Item { "," Item }` of a `PRINT`.
fn items<'a>(arena: &'a Arena, pairs: impl Iterator<Item = Pair<'a>>) -> &'a [Item<'a>] {
    arena.collect(pairs.map(|pair| item(arena, pair)))
}

/// The `Exp RelOp Exp` of an `IF`.
fn comparison<'a>(arena: &'a Arena, pair: Pair<'a>) -> Comparison<'a> {
    let span = span(&pair);
    let [left, op, right] = parts(pair);
    Comparison::between(exp(arena, left), rel_op(op.as_str()), exp(arena, right), span)
}

/// `Item = string | Exp`
fn item<'a>(arena: &'a Arena, pair: Pair<'a>) -> Item<'a> {
    match pair.as_rule() {
        Rule::string => Item::String(leaf(pair)),
        Rule::exp => Item::Value(exp(arena, pair)),
        other => unexpected(other),
    }
}

/// `RelOp = "=" | "<>" | "<=" | "<" | ">" | ">="`
fn rel_op(text: &str) -> RelOp {
    match text {
        "=" => RelOp::Equal,
        "<>" => RelOp::NotEqual,
        "<=" => RelOp::LessEqual,
        "<" => RelOp::Less,
        ">" => RelOp::Greater,
        ">=" => RelOp::GreaterEqual,
        other => unexpected(other),
    }
}

/// `Exp = Term { ( "+" | "-" ) Term }`
fn exp<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let join = |left, op, right, span| Expr::binary(arena, left, add_op(op), right, span);
    chain(pair, |operand| term(arena, operand), join)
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

/// `Factor = [ "-" ] Primary`
fn factor<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::negation => {
            let span = span(&pair);
            let [operand] = parts(pair);
            Expr::negate(arena, primary(arena, operand), span)
        }
        Rule::number | Rule::identifier | Rule::group => primary(arena, pair),
        other => unexpected(other),
    }
}

/// `Primary = number | identifier | "(" Exp ")"`
fn primary<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::number => Expr::number(lexeme(pair)),
        Rule::identifier => Expr::variable(lexeme(pair)),
        Rule::group => {
            let [inner] = parts(pair);
            exp(arena, inner)
        }
        other => unexpected(other),
    }
}

fn leaf(token: Pair<'_>) -> Leaf<'_> {
    Leaf::of(lexeme(token))
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::remark => &[Token::Remark],
            Self::let_ => &[Token::Let],
            Self::print => &[Token::Print],
            Self::input_ => &[Token::Input],
            Self::goto => &[Token::Goto],
            Self::if_ => &[Token::If],
            Self::end => &[Token::EndKeyword],
            Self::term => &[Token::Minus, Token::Number, Token::Identifier, Token::LeftParen],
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
            Self::string => &[Token::String],
            Self::number => &[Token::Number],
            Self::identifier => &[Token::Identifier],
            Self::then => &[Token::Then],
            Self::equal => &[Token::Equal],
            Self::group => &[Token::LeftParen],
            Self::negation => &[Token::Minus],
            Self::no_close => &[Token::RightParen],
            Self::no_comma => &[Token::Comma],
            Self::no_newline => &[Token::Newline],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
