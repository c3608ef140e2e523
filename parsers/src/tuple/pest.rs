//! `tuple` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.
//! `ElList` is silent, so its pairs stand directly in the tuple's.

use std::iter::once;

use super::{Element, Token};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, parts, run, span, unexpected},
    token::TokenSet,
};

#[derive(pest_derive::Parser)]
#[grammar = "kit/kit.pest"]
#[grammar = "tuple/grammar.pest"]
pub(crate) struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Element<'a>, SyntaxError> {
    Ok(tuple(arena, run(source)?))
}

/// `Tuple = "(" ElList ")"`
fn tuple<'a>(arena: &'a Arena, pair: Pair<'a>) -> Element<'a> {
    let span = span(&pair);
    let [first, tail] = parts(pair);
    let elements = once(first).chain(tail.into_inner()).map(|pair| element(arena, pair));
    Element::tuple(arena.collect(elements), span)
}

/// `Element = Tuple | "a"`
fn element<'a>(arena: &'a Arena, pair: Pair<'a>) -> Element<'a> {
    match pair.as_rule() {
        Rule::tuple => tuple(arena, pair),
        Rule::a => Element::atom(span(&pair)),
        other => unexpected(other),
    }
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::tuple => &[Token::LeftParen],
            Self::a => &[Token::A],
            Self::no_comma => &[Token::Comma],
            Self::no_close => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
