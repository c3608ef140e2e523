//! `tuple` by hand: a function for each rule.

use super::{Element, Token};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, word},
    node::List,
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Element<'a>, SyntaxError> {
    hand::run(arena, source, tuple)
}

/// `Tuple = "(" ElList ")"`
fn tuple<'a>(p: &mut Parser<'a>) -> Parsed<Element<'a>> {
    let start = p.start();
    p.expect(Token::LeftParen)?;
    let elements = p.nested(el_list)?;
    p.expect(Token::RightParen)?;
    Ok(Element::tuple(elements, p.span_from(start)))
}

/// `ElList = Element Tail`
fn el_list<'a>(p: &mut Parser<'a>) -> Parsed<&'a [Element<'a>]> {
    let mut elements = p.arena.list();
    elements.push(element(p)?);
    tail(p, &mut elements)?;
    Ok(elements.into_bump_slice())
}

/// `Tail = "," ElList |`
fn tail<'a>(p: &mut Parser<'a>, elements: &mut List<'a, Element<'a>>) -> Parsed<()> {
    // `ElList` ends in `Tail` again. A loop in place of that call keeps a long list off the stack.
    while p.eat(Token::Comma) {
        elements.push(element(p)?);
    }
    Ok(())
}

/// `Element = Tuple | "a"`
fn element<'a>(p: &mut Parser<'a>) -> Parsed<Element<'a>> {
    if p.at(Token::LeftParen) { tuple(p) } else { Ok(Element::atom(p.take(Token::A)?.span)) }
}

impl Scan for Token {
    #[inline(always)]
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b'A'..=b'Z' | b'a'..=b'z', ..] => word(text, Self::Invalid),
            [b'(', ..] => (Self::LeftParen, 1),
            [b',', ..] => (Self::Comma, 1),
            [b')', ..] => (Self::RightParen, 1),
            _ => (Self::Invalid, 1),
        }
    }
}
