//! `tuple` with nom: a function for each rule, made of combinators.

use nom::{
    Parser,
    branch::alt,
    multi::many0,
    sequence::{delimited, preceded},
};

use super::{Element, Token};
use crate::{
    Arena, SyntaxError,
    kit::nom::{Input, Parsed, Recognize, Recognized, keyword, nested, run, symbol, token},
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
    (element, tail)
        .map(|(first, rest)| input.arena().collect([first].into_iter().chain(rest)))
        .parse(input)
}

/// `Tail = "," ElList |`
fn tail(input: Input<'_>) -> Parsed<'_, Vec<Element<'_>>> {
    // `ElList` ends in `Tail` again. Repeating instead keeps a long list off the stack.
    many0(preceded(token(Token::Comma), element)).parse(input)
}

/// `Element = Tuple | "a"`
fn element(input: Input<'_>) -> Parsed<'_, Element<'_>> {
    alt((tuple, token(Token::A).map(|a| Element::atom(a.span)))).parse(input)
}

impl Recognize for Token {
    #[inline(always)]
    fn recognize(self, text: &[u8]) -> Recognized<'_> {
        match self {
            Self::A => keyword(self, text),
            _ => symbol(self, text),
        }
    }
}
