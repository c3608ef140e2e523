//! `relation` with nom: a function for each rule, made of combinators.

use nom::{
    Parser,
    branch::alt,
    character::complete::digit1,
    combinator::{opt, value},
    multi::fold_many0,
    sequence::delimited,
};
use nom_language::precedence::left_assoc;

use super::{Expr, Op, Sign, Token};
use crate::{
    Arena, SyntaxError,
    kit::nom::{Input, Parsed, Recognize, Recognized, nested, run, symbol, token, word},
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Expr<'a>, SyntaxError> {
    run::<Token, _>(arena, source, rel_condition)
}

/// `RelCondition = Exp [ RelOp Exp ]`
fn rel_condition(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    (exp, opt((rel_op, exp)))
        .map(|(left, comparison)| match comparison {
            Some((op, right)) => Expr::binary(input.arena(), left, op, right, input.span()),
            None => left,
        })
        .parse(input)
}

/// `RelOp = "=" | "!=" | "<=" | "<" | ">" | ">="`
fn rel_op(input: Input<'_>) -> Parsed<'_, Op> {
    // The first that matches wins, so each longer token comes before its prefix.
    alt((
        value(Op::Equal, token(Token::Equal)),
        value(Op::NotEqual, token(Token::NotEqual)),
        value(Op::LessEqual, token(Token::LessEqual)),
        value(Op::Less, token(Token::Less)),
        value(Op::GreaterEqual, token(Token::GreaterEqual)),
        value(Op::Greater, token(Token::Greater)),
    ))
    .parse(input)
}

/// `Exp = [ "+" | "-" ] Term { ( "+" | "-" ) Term }`
fn exp(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let sign =
        alt((value(Sign::Plus, token(Token::Plus)), value(Sign::Minus, token(Token::Minus))));
    let (rest, (sign, first)) = (opt(sign), term).parse(input)?;
    let first = Expr::signed(input.arena(), sign, first, input.span());
    let op = alt((value(Op::Add, token(Token::Plus)), value(Op::Subtract, token(Token::Minus))));
    let join = |left, (op, right)| Expr::binary(input.arena(), left, op, right, input.span());
    fold_many0((op, term), || first, join).parse(rest)
}

/// `Term = Factor { ( "*" | "/" ) Factor }`
fn term(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    let op = alt((value(Op::Multiply, token(Token::Star)), value(Op::Divide, token(Token::Slash))));
    let join = |left, op, right| Expr::binary(input.arena(), left, op, right, input.span());
    left_assoc(factor, op, join).parse(input)
}

/// `Factor = "(" RelCondition ")" | number | LValue`
fn factor(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    alt((
        delimited(token(Token::LeftParen), nested(rel_condition), token(Token::RightParen)),
        token(Token::Number).map(Expr::number),
        l_value,
    ))
    .parse(input)
}

/// `LValue = identifier`
fn l_value(input: Input<'_>) -> Parsed<'_, Expr<'_>> {
    token(Token::Identifier).map(Expr::variable).parse(input)
}

impl Recognize for Token {
    #[inline(always)]
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::Number => digit1(text),
            Self::Identifier => word(text),
            _ => symbol(self, text),
        }
    }
}
