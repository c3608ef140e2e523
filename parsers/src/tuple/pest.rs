//! `tuple` with pest: grammar.pest parses, and a function for each rule turns its pair into a node.
//! `ElList` and `Tail` are silent, so their pairs stand directly in the tuple's.

use super::{Element, Token};
use crate::{
    Arena, SyntaxError,
    kit::pest::{Rules, lexeme, run, span},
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
    // Every other pair is punctuation.
    let elements = pair.into_inner().skip(1).step_by(2).map(|pair| element(arena, pair));
    Element::tuple(arena.collect(elements), span)
}

/// `Element = Tuple | "a"`
fn element<'a>(arena: &'a Arena, pair: Pair<'a>) -> Element<'a> {
    match pair.as_rule() {
        Rule::tuple => tuple(arena, pair),
        _ => Element::atom(lexeme(pair).span),
    }
}

impl Rules for Rule {
    type Parser = Grammar;
    type Token = Token;
    const INPUT: Self = Self::input;
    const TOO_DEEP: Self = Self::too_deep;

    fn first(self) -> TokenSet {
        Token::set(match self {
            Self::a => &[Token::A],
            Self::left_paren => &[Token::LeftParen],
            Self::comma => &[Token::Comma],
            Self::right_paren => &[Token::RightParen],
            Self::EOI => &[Token::End],
            _ => &[],
        })
    }
}
