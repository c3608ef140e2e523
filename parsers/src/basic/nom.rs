//! `basic` with nom: a function for each rule, made of combinators.

use nom::{
    Parser,
    branch::alt,
    bytes::complete::{tag, take_till},
    character::complete::{digit1, space0},
    combinator::{opt, recognize, value, verify},
    multi::fold_many0,
    sequence::{delimited, preceded},
};
use nom_language::precedence::left_assoc;

use super::{
    Comparison, Expr, Item, Leaf, Line, Op, Program, RelOp, Statement, StatementKind, Token, is_rem,
};
use crate::{
    Arena, SyntaxError,
    kit::nom::{
        Input, Parsed, Recognize, Recognized, identifier, keyword, nested, run, separated, symbol,
        token, word,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Program<'a>, SyntaxError> {
    run::<Token, _>(arena, source, program)
}

/// `Program = [ Line ] { newline [ Line ] }`
fn program(input: Input<'_>) -> Parsed<'_, Program<'_>> {
    let (rest, first) = opt(line).parse(input)?;
    let further = preceded(token(Token::Newline), opt(line));
    fold_many0(further, || Vec::from_iter(first), with_line)
        .map(|lines| Program::of(input.arena().slice(&lines), input.span()))
        .parse(rest)
}

/// A blank line adds nothing.
fn with_line<'a>(mut lines: Vec<Line<'a>>, line: Option<Line<'a>>) -> Vec<Line<'a>> {
    lines.extend(line);
    lines
}

/// `Line = number Statement`
fn line(input: Input<'_>) -> Parsed<'_, Line<'_>> {
    (token(Token::Number), statement)
        .map(|(number, statement)| Line::numbered(number, statement))
        .parse(input)
}

/// `Statement = remark | "LET" identifier "=" Exp | "PRINT" Item { "," Item } | "INPUT" identifier
/// | "GOTO" number | "IF" Exp RelOp Exp "THEN" number | "END"`
fn statement(input: Input<'_>) -> Parsed<'_, Statement<'_>> {
    let arena = input.arena();
    let variable = || token(Token::Identifier).map(Leaf::of);
    let target = || token(Token::Number).map(Leaf::of);
    alt((
        value(StatementKind::Remark, token(Token::Remark)),
        (token(Token::Let), variable(), token(Token::Equal), exp)
            .map(|(_, variable, _, value)| StatementKind::Let(variable, arena.alloc(value))),
        preceded(token(Token::Print), items).map(StatementKind::Print),
        preceded(token(Token::Input), variable()).map(StatementKind::Input),
        preceded(token(Token::Goto), target()).map(StatementKind::Goto),
        (token(Token::If), comparison, token(Token::Then), target())
            .map(|(_, comparison, _, target)| StatementKind::If(arena.alloc(comparison), target)),
        value(StatementKind::End, token(Token::EndKeyword)),
    ))
    .map(|kind| Statement::new(kind, input.span()))
    .parse(input)
}

/// The `Item { "," Item }` of a `PRINT`.
fn items(input: Input<'_>) -> Parsed<'_, &[Item<'_>]> {
    separated(Token::Comma, item).parse(input)
}

/// The `Exp RelOp Exp` of an `IF`.
fn comparison(input: Input<'_>) -> Parsed<'_, Comparison<'_>> {
    (exp, rel_op, exp)
        .map(|(left, op, right)| Comparison::between(left, op, right, input.span()))
        .parse(input)
}

/// `Item = string | Exp`
fn item(input: Input<'_>) -> Parsed<'_, Item<'_>> {
    alt((token(Token::String).map(Leaf::of).map(Item::String), exp.map(Item::Value))).parse(input)
}

/// `RelOp = "=" | "<>" | "<=" | "<" | ">" | ">="`
fn rel_op(input: Input<'_>) -> Parsed<'_, RelOp> {
    // The first match wins, so each symbol comes before those that it starts with.
    alt((
        value(RelOp::Equal, token(Token::Equal)),
        value(RelOp::NotEqual, token(Token::NotEqual)),
        value(RelOp::LessEqual, token(Token::LessEqual)),
        value(RelOp::Less, token(Token::Less)),
        value(RelOp::GreaterEqual, token(Token::GreaterEqual)),
        value(RelOp::Greater, token(Token::Greater)),
    ))
    .parse(input)
}

/// `Exp = Term { ( "+" | "-" ) Term }`
fn exp(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let op = alt((value(Op::Add, token(Token::Plus)), value(Op::Subtract, token(Token::Minus))));
    left_assoc(term, op, |left, op, right| {
        Expr::binary(input.arena(), left, op, right, input.span())
    })
    .parse(input)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let op = alt((value(Op::Multiply, token(Token::Star)), value(Op::Divide, token(Token::Slash))));
    left_assoc(factor, op, |left, op, right| {
        Expr::binary(input.arena(), left, op, right, input.span())
    })
    .parse(input)
}

/// `Factor = [ "-" ] Primary`
fn factor(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    (opt(token(Token::Minus)), primary)
        .map(|(minus, operand)| match minus {
            Some(_) => Expr::negate(input.arena(), operand, input.span()),
            None => operand,
        })
        .parse(input)
}

/// `Primary = number | identifier | "(" Exp ")"`
fn primary(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    alt((
        token(Token::Number).map(Expr::number),
        token(Token::Identifier).map(Expr::variable),
        delimited(token(Token::LeftParen), nested(exp), token(Token::RightParen)),
    ))
    .parse(input)
}

impl Recognize for Token {
    #[inline(always)]
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::Remark => remark(text),
            Self::Newline => alt((tag("\n"), tag("\r\n"), tag("\r"))).parse(text),
            Self::String => string(text),
            Self::Number => digit1(text),
            Self::Identifier => verify(identifier::<Self>, |word| !is_rem(word)).parse(text),
            Self::Let | Self::Print | Self::Input | Self::Goto => keyword(self, text),
            Self::If | Self::Then | Self::EndKeyword => keyword(self, text),
            _ => symbol(self, text),
        }
    }

    #[inline]
    fn blank(text: &[u8]) -> Recognized<'_> {
        space0(text)
    }
}

fn remark(text: &[u8]) -> Recognized<'_> {
    let rest_of_line = take_till(|byte| matches!(byte, b'\r' | b'\n'));
    recognize((verify(word, is_rem), rest_of_line)).parse(text)
}

fn string(text: &[u8]) -> Recognized<'_> {
    let contents = take_till(|byte| matches!(byte, b'"' | b'\r' | b'\n'));
    recognize((tag("\""), contents, tag("\""))).parse(text)
}
