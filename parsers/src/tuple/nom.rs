//! `tuple` with nom: a function for each rule, made of combinators.

use nom::{
    Parser,
    branch::alt,
    multi::fold_many0,
    sequence::{delimited, preceded},
};

use super::{Element, Token};
use crate::{
    Arena, SyntaxError,
    kit::nom::{Input, Parsed, Recognize, Recognized, keyword, nested, run, symbol, token},
    node::List,
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Element<'a>, SyntaxError> {
    run::<Token, _>(arena, source, tuple)
}

/// `Tuple = "(" ElList ")"`
fn tuple(input: Input<'_>) -> Parsed<'_, Element<'_>> {
    delimited(token(Token::LeftParen), nested(el_list), token(Token::RightParen))
        .map(|elements| Element::tuple(elements, input.span()))
        .parse(input)
}

/// `ElList = Element Tail`
fn el_list(input: Input<'_>) -> Parsed<'_, &[Element<'_>]> {
    let (rest, first) = element(input)?;
    let mut elements = List::new();
    elements.push(first);
    let (rest, ()) = tail(rest, &mut elements)?;
    Ok((rest, input.arena().slice(&elements)))
}

/// `Tail = "," ElList | ε`
fn tail<'a>(input: Input<'a>, elements: &mut List<Element<'a>>) -> Parsed<'a, ()> {
    // `ElList` ends in `Tail` again. Repeating instead keeps a long list off the stack.
    let further = preceded(token(Token::Comma), element);
    fold_many0(further, || (), |(), element| elements.push(element)).parse(input)
}

/// `Element = Tuple | "a"`
#[inline(always)]
fn element(input: Input<'_>) -> Parsed<'_, Element<'_>> {
    alt((token(Token::A).map(|a| Element::atom(a.span)), tuple)).parse(input)
}

impl Recognize for Token {
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::A => keyword(self, text),
            _ => symbol(self, text),
        }
    }
}
