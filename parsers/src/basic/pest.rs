//! `basic` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.

use super::{
    Comparison, Expr, Item, Leaf, Line, Op, Program, RelOp, Statement, StatementKind, Token,
};
use crate::{
    Arena, Span, SyntaxError,
    kit::pest::{Rules, chain, lexeme, part, parts, run, span},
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
    let lines = pair.into_inner().filter(|part| part.as_rule() == Rule::line);
    Program::of(arena.collect(lines.map(|pair| line(arena, pair))), span)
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
    // Every other part is a keyword or a symbol, and the first says which statement this is.
    let mut inner = pair.into_inner();
    let keyword = part(&mut inner).as_rule();
    let mut operands = inner.step_by(2);
    let mut operand = || part(&mut operands);
    let kind = match keyword {
        Rule::remark => StatementKind::Remark,
        Rule::let_keyword => {
            StatementKind::Let(leaf(operand()), arena.alloc(exp(arena, operand())))
        }
        Rule::print_keyword => StatementKind::Print(items(arena, operands)),
        Rule::input_keyword => StatementKind::Input(leaf(operand())),
        Rule::goto_keyword => StatementKind::Goto(leaf(operand())),
        Rule::if_keyword => {
            StatementKind::If(arena.alloc(comparison(arena, operand())), leaf(operand()))
        }
        _ => StatementKind::End,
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
    Comparison::between(exp(arena, left), rel_op(op.as_rule()), exp(arena, right), span)
}

/// `Item = string | Exp`
fn item<'a>(arena: &'a Arena, pair: Pair<'a>) -> Item<'a> {
    match pair.as_rule() {
        Rule::string => Item::String(leaf(pair)),
        _ => Item::Value(exp(arena, pair)),
    }
}

/// `RelOp = "=" | "<>" | "<=" | "<" | ">" | ">="`
fn rel_op(rule: Rule) -> RelOp {
    match rule {
        Rule::equal => RelOp::Equal,
        Rule::not_equal => RelOp::NotEqual,
        Rule::less_equal => RelOp::LessEqual,
        Rule::less => RelOp::Less,
        Rule::greater => RelOp::Greater,
        _ => RelOp::GreaterEqual,
    }
}

/// `Exp = Term { ( "+" | "-" ) Term }`
fn exp<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let op = |rule| if rule == Rule::plus { Op::Add } else { Op::Subtract };
    let join = |left, rule, right, span| Expr::binary(arena, left, op(rule), right, span);
    chain(pair, |operand| term(arena, operand), join)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    let op = |rule| if rule == Rule::star { Op::Multiply } else { Op::Divide };
    let join = |left, rule, right, span| Expr::binary(arena, left, op(rule), right, span);
    chain(pair, |operand| factor(arena, operand), join)
}

/// `Factor = [ "-" ] Primary`
fn factor<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::negation => {
            let span = span(&pair);
            let [_, operand] = parts(pair);
            Expr::negate(arena, primary(arena, operand), span)
        }
        _ => primary(arena, pair),
    }
}

/// `Primary = number | identifier | "(" Exp ")"`
fn primary<'a>(arena: &'a Arena, pair: Pair<'a>) -> Expr<'a> {
    match pair.as_rule() {
        Rule::number => Expr::number(lexeme(pair)),
        Rule::identifier => Expr::variable(lexeme(pair)),
        _ => {
            let [_, inner] = parts(pair);
            exp(arena, inner)
        }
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
    const TRIMS: bool = false;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::statement => &[
                Token::Remark,
                Token::Let,
                Token::Print,
                Token::Input,
                Token::Goto,
                Token::If,
                Token::EndKeyword,
            ],
            Self::comparison | Self::exp | Self::term => {
                &[Token::Minus, Token::Number, Token::Identifier, Token::LeftParen]
            }
            Self::newline => &[Token::Newline],
            Self::string => &[Token::String],
            Self::number => &[Token::Number],
            Self::identifier => &[Token::Identifier],
            Self::then_keyword => &[Token::Then],
            Self::left_paren => &[Token::LeftParen],
            Self::right_paren => &[Token::RightParen],
            Self::comma => &[Token::Comma],
            Self::plus => &[Token::Plus],
            Self::minus => &[Token::Minus],
            Self::star => &[Token::Star],
            Self::slash => &[Token::Slash],
            Self::equal => &[Token::Equal],
            Self::not_equal => &[Token::NotEqual],
            Self::less_equal => &[Token::LessEqual],
            Self::less => &[Token::Less],
            Self::greater => &[Token::Greater],
            Self::greater_equal => &[Token::GreaterEqual],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
