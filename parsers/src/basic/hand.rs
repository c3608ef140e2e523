//! `basic` by hand: a function for each rule, and a loop for each `{ }`.

use super::{
    Comparison, Expr, Item, Leaf, Line, Op, Program, RelOp, Statement, StatementKind, Token, is_rem,
};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, digits, run_of, word},
    node::List,
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Program<'a>, SyntaxError> {
    hand::run(arena, source, program)
}

/// `Program = [ Line ] { newline [ Line ] }`
fn program<'a>(p: &mut Parser<'a>) -> Parsed<Program<'a>> {
    let start = p.start();
    let mut lines = List::new();
    loop {
        if p.at(Token::Number) {
            lines.push(line(p)?);
        }
        if !p.eat(Token::Newline) {
            return Ok(Program::of(p.arena.slice(&lines), p.span_from(start)));
        }
    }
}

/// `Line = number Statement`
fn line<'a>(p: &mut Parser<'a>) -> Parsed<Line<'a>> {
    let number = p.take(Token::Number)?;
    Ok(Line::numbered(number, statement(p)?))
}

/// `Statement = remark | "LET" identifier "=" Exp | "PRINT" Item { "," Item } | "INPUT" identifier
/// | "GOTO" number | "IF" Exp RelOp Exp "THEN" number | "END"`
fn statement<'a>(p: &mut Parser<'a>) -> Parsed<Statement<'a>> {
    let start = p.start();
    let kind = if p.eat(Token::Remark) {
        StatementKind::Remark
    } else if p.eat(Token::Let) {
        let variable = Leaf::of(p.take(Token::Identifier)?);
        p.expect(Token::Equal)?;
        StatementKind::Let(variable, p.arena.alloc(exp(p)?))
    } else if p.eat(Token::Print) {
        StatementKind::Print(items(p)?)
    } else if p.eat(Token::Input) {
        StatementKind::Input(Leaf::of(p.take(Token::Identifier)?))
    } else if p.eat(Token::Goto) {
        StatementKind::Goto(Leaf::of(p.take(Token::Number)?))
    } else if p.eat(Token::If) {
        let comparison = p.arena.alloc(comparison(p)?);
        p.expect(Token::Then)?;
        StatementKind::If(comparison, Leaf::of(p.take(Token::Number)?))
    } else {
        p.expect(Token::EndKeyword)?;
        StatementKind::End
    };
    Ok(Statement::new(kind, p.span_from(start)))
}

/// The `Item { "," Item }` of a `PRINT`.
fn items<'a>(p: &mut Parser<'a>) -> Parsed<&'a [Item<'a>]> {
    let mut items = List::new();
    loop {
        items.push(item(p)?);
        if !p.eat(Token::Comma) {
            return Ok(p.arena.slice(&items));
        }
    }
}

/// The `Exp RelOp Exp` of an `IF`.
fn comparison<'a>(p: &mut Parser<'a>) -> Parsed<Comparison<'a>> {
    let start = p.start();
    let (left, op, right) = (exp(p)?, rel_op(p)?, exp(p)?);
    Ok(Comparison::between(left, op, right, p.span_from(start)))
}

/// `Item = string | Exp`
fn item<'a>(p: &mut Parser<'a>) -> Parsed<Item<'a>> {
    match p.try_take(Token::String) {
        Some(string) => Ok(Item::String(Leaf::of(string))),
        None => exp(p).map(Item::Value),
    }
}

/// `RelOp = "=" | "<>" | "<=" | "<" | ">" | ">="`
fn rel_op(p: &mut Parser<'_>) -> Parsed<RelOp> {
    let op = p.eat_one_of([
        (Token::Equal, RelOp::Equal),
        (Token::NotEqual, RelOp::NotEqual),
        (Token::LessEqual, RelOp::LessEqual),
        (Token::Less, RelOp::Less),
        (Token::Greater, RelOp::Greater),
        (Token::GreaterEqual, RelOp::GreaterEqual),
    ]);
    op.map_or_else(|| p.fail(), Ok)
}

/// `Exp = Term { ( "+" | "-" ) Term }`
fn exp<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let mut left = term(p)?;
    while let Some(op) = p.eat_one_of([(Token::Plus, Op::Add), (Token::Minus, Op::Subtract)]) {
        let right = term(p)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    let mut left = factor(p)?;
    while let Some(op) = p.eat_one_of([(Token::Star, Op::Multiply), (Token::Slash, Op::Divide)]) {
        let right = factor(p)?;
        left = Expr::binary(p.arena, left, op, right, p.span_from(start));
    }
    Ok(left)
}

/// `Factor = [ "-" ] Primary`
fn factor<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    let start = p.start();
    if p.eat(Token::Minus) {
        let operand = primary(p)?;
        Ok(Expr::negate(p.arena, operand, p.span_from(start)))
    } else {
        primary(p)
    }
}

/// `Primary = number | identifier | "(" Exp ")"`
fn primary<'a>(p: &mut Parser<'a>) -> Parsed<Expr<'a>> {
    if let Some(digits) = p.try_take(Token::Number) {
        Ok(Expr::number(digits))
    } else if let Some(name) = p.try_take(Token::Identifier) {
        Ok(Expr::variable(name))
    } else {
        p.expect(Token::LeftParen)?;
        let inner = p.nested(exp)?;
        p.expect(Token::RightParen)?;
        Ok(inner)
    }
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'0'..=b'9', ..] => (Self::Number, digits(text)),
            [b'A'..=b'Z' | b'a'..=b'z', ..] => word_or_remark(text),
            [b'"', rest @ ..] => string(rest),
            [b'\r', b'\n', ..] => (Self::Newline, 2),
            [b'\r' | b'\n', ..] => (Self::Newline, 1),
            [b'(', ..] => (Self::LeftParen, 1),
            [b')', ..] => (Self::RightParen, 1),
            [b',', ..] => (Self::Comma, 1),
            [b'+', ..] => (Self::Plus, 1),
            [b'-', ..] => (Self::Minus, 1),
            [b'*', ..] => (Self::Star, 1),
            [b'/', ..] => (Self::Slash, 1),
            [b'=', ..] => (Self::Equal, 1),
            [b'<', b'>', ..] => (Self::NotEqual, 2),
            [b'<', b'=', ..] => (Self::LessEqual, 2),
            [b'<', ..] => (Self::Less, 1),
            [b'>', b'=', ..] => (Self::GreaterEqual, 2),
            [b'>', ..] => (Self::Greater, 1),
            _ => (Self::Invalid, 1),
        }
    }

    fn blank(text: &[u8]) -> usize {
        run_of(text, |byte| matches!(byte, b' ' | b'\t'))
    }
}

#[inline(never)]
fn word_or_remark(text: &[u8]) -> (Token, usize) {
    let (token, length) = word(text, Token::Identifier);
    if is_rem(&text[..length]) {
        return (Token::Remark, run_of(text, |byte| !matches!(byte, b'\r' | b'\n')));
    }
    (token, length)
}

/// Scans a string, given the text after its opening quote.
#[inline(never)]
fn string(rest: &[u8]) -> (Token, usize) {
    let length = run_of(rest, |byte| !matches!(byte, b'"' | b'\r' | b'\n'));
    match rest.get(length) {
        Some(b'"') => (Token::String, length + 2),
        _ => (Token::Invalid, 1),
    }
}
