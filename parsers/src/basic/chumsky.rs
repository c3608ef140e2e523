//! `basic` with chumsky: a function builds the parser of each rule. The rules inside `Exp` take it
//! as an argument, since it is not finished when they are built.

use chumsky::prelude::*;

use super::{
    Comparison, Expr, Item, Leaf, Line, Op, Program, RelOp, Statement, StatementKind, Token, is_rem,
};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Lexer, Rule, arena, bytes_while, digits, keyword_or, lexeme, list, listed, nested,
        one_token_of, run, span, token, word,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Program<'a>, SyntaxError> {
    run(arena, source, blank(), lexer(), program())
}

/// `Program = [ Line ] { newline [ Line ] }`
fn program<'a>() -> impl Rule<'a, Program<'a>> {
    let line = line().or_not();
    let further = token(Token::Newline).ignore_then(line.clone());
    line.map(Vec::from_iter)
        .foldl(further.repeated(), with_line)
        .map_with(|lines, e| Program::of(arena(e).slice(&lines), span(e)))
}

/// A blank line adds nothing.
fn with_line<'a>(mut lines: Vec<Line<'a>>, line: Option<Line<'a>>) -> Vec<Line<'a>> {
    lines.extend(line);
    lines
}

/// `Line = number Statement`
fn line<'a>() -> impl Rule<'a, Line<'a>> {
    lexeme(Token::Number)
        .then(statement())
        .map(|(number, statement)| Line::numbered(number, statement))
}

/// `Statement = remark | "LET" identifier "=" Exp | "PRINT" Item { "," Item } | "INPUT" identifier
/// | "GOTO" number | "IF" Exp RelOp Exp "THEN" number | "END"`
fn statement<'a>() -> impl Rule<'a, Statement<'a>> {
    let variable = lexeme(Token::Identifier).map(Leaf::of);
    let target = lexeme(Token::Number).map(Leaf::of);
    choice((
        token(Token::Remark).to(StatementKind::Remark),
        group((token(Token::Let), variable.clone(), token(Token::Equal), exp()))
            .map_with(|(_, name, _, value), e| StatementKind::Let(name, arena(e).alloc(value))),
        token(Token::Print).ignore_then(items()).map(StatementKind::Print),
        token(Token::Input).ignore_then(variable).map(StatementKind::Input),
        token(Token::Goto).ignore_then(target.clone()).map(StatementKind::Goto),
        group((token(Token::If), comparison(), token(Token::Then), target))
            .map_with(|(_, test, _, target), e| StatementKind::If(arena(e).alloc(test), target)),
        token(Token::EndKeyword).to(StatementKind::End),
    ))
    .map_with(|kind, e| Statement::new(kind, span(e)))
}

/// The `Item { "," Item }` of a `PRINT`.
fn items<'a>() -> impl Rule<'a, &'a [Item<'a>]> {
    list(listed(item()).separated_by(token(Token::Comma)).at_least(1))
}

/// The `Exp RelOp Exp` of an `IF`.
fn comparison<'a>() -> impl Rule<'a, Comparison<'a>> {
    group((exp(), rel_op(), exp()))
        .map_with(|(left, op, right), e| Comparison::between(left, op, right, span(e)))
}

/// `Item = string | Exp`
fn item<'a>() -> impl Rule<'a, Item<'a>> {
    choice((lexeme(Token::String).map(Leaf::of).map(Item::String), exp().map(Item::Value)))
}

/// `RelOp = "=" | "<>" | "<=" | "<" | ">" | ">="`
fn rel_op<'a>() -> impl Rule<'a, RelOp> {
    one_token_of([
        (Token::Equal, RelOp::Equal),
        (Token::NotEqual, RelOp::NotEqual),
        (Token::LessEqual, RelOp::LessEqual),
        (Token::Less, RelOp::Less),
        (Token::Greater, RelOp::Greater),
        (Token::GreaterEqual, RelOp::GreaterEqual),
    ])
}

/// `Exp = Term { ( "+" | "-" ) Term }`
fn exp<'a>() -> impl Rule<'a, Expr<'a>> {
    recursive(|exp| {
        let op = one_token_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)]);
        let term = term(exp);
        term.clone().foldl_with(op.then(term).repeated(), |left, (op, right), e| {
            Expr::binary(arena(e), left, op, right, span(e))
        })
    })
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(exp: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    let op = one_token_of([(Token::Star, Op::Multiply), (Token::Slash, Op::Divide)]);
    let factor = factor(exp);
    factor.clone().foldl_with(op.then(factor).repeated(), |left, (op, right), e| {
        Expr::binary(arena(e), left, op, right, span(e))
    })
}

/// `Factor = [ "-" ] Primary`
fn factor<'a>(exp: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    token(Token::Minus).or_not().then(primary(exp)).map_with(|(minus, operand), e| match minus {
        Some(()) => Expr::negate(arena(e), operand, span(e)),
        None => operand,
    })
}

/// `Primary = number | identifier | "(" Exp ")"`
fn primary<'a>(exp: impl Rule<'a, Expr<'a>>) -> impl Rule<'a, Expr<'a>> {
    choice((
        lexeme(Token::Number).map(Expr::number),
        lexeme(Token::Identifier).map(Expr::variable),
        nested(exp).delimited_by(token(Token::LeftParen), token(Token::RightParen)),
    ))
}

fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'\n' => Token::Newline,
        b'(' => Token::LeftParen,
        b')' => Token::RightParen,
        b',' => Token::Comma,
        b'+' => Token::Plus,
        b'-' => Token::Minus,
        b'*' => Token::Star,
        b'/' => Token::Slash,
        b'=' => Token::Equal,
    };
    let remark = word().filter(|word| is_rem(word)).then(none_of(b"\r\n").repeated());
    let string = none_of(b"\"\r\n").repeated().delimited_by(just(b'"'), just(b'"'));
    choice((
        symbol,
        digits().to(Token::Number),
        remark.to(Token::Remark),
        keyword_or(Token::Identifier),
        string.to(Token::String),
        just(b'\r').then(just(b'\n').or_not()).to(Token::Newline),
        just(b"<>").to(Token::NotEqual),
        just(b"<=").to(Token::LessEqual),
        just(b'<').to(Token::Less),
        just(b">=").to(Token::GreaterEqual),
        just(b'>').to(Token::Greater),
    ))
}

fn blank<'a>() -> impl Lexer<'a, ()> {
    bytes_while(|byte| matches!(byte, b' ' | b'\t'))
}
