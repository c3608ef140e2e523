//! `tuple` with chumsky: a function builds the parser of each rule. The rules inside `Tuple` take
//! it as an argument, since it is not finished when they are built.

use chumsky::prelude::*;

use super::{Element, Token};
use crate::{
    Arena, SyntaxError,
    kit::chumsky::{
        Extra, Lexer, Listed, Rule, Tokens, keyword_or, list, listed, nested, run, span, token,
        white_space,
    },
};

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Element<'a>, SyntaxError> {
    run(arena, source, white_space(), lexer(), tuple())
}

/// `Tuple = "(" ElList ")"`
fn tuple<'a>() -> impl Rule<'a, Element<'a>> {
    recursive(|tuple| {
        nested(el_list(tuple))
            .delimited_by(token(Token::LeftParen), token(Token::RightParen))
            .map_with(|elements, e| Element::tuple(elements, span(e)))
    })
}

/// `ElList = Element Tail`
fn el_list<'a>(tuple: impl Rule<'a, Element<'a>>) -> impl Rule<'a, &'a [Element<'a>]> {
    list(listed(element(tuple.clone())).map(Some).into_iter().then(tail(tuple)))
}

/// `Tail = "," ElList | ε`
fn tail<'a>(
    tuple: impl Rule<'a, Element<'a>>,
) -> impl IterParser<'a, Tokens<'a>, Listed<'a, Element<'a>>, Extra<'a>> + Rule<'a, ()> {
    // `ElList` ends in `Tail` again. Repeating instead keeps a long list off the stack.
    token(Token::Comma).ignore_then(listed(element(tuple))).repeated()
}

/// `Element = Tuple | "a"`
fn element<'a>(tuple: impl Rule<'a, Element<'a>>) -> impl Rule<'a, Element<'a>> {
    choice((token(Token::A).map_with(|(), e| Element::atom(span(e))), tuple))
}

fn lexer<'a>() -> impl Lexer<'a, Token> {
    let symbol = select! {
        b'(' => Token::LeftParen,
        b',' => Token::Comma,
        b')' => Token::RightParen,
    };
    choice((symbol, keyword_or(Token::Invalid)))
}
