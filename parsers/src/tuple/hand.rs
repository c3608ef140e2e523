//! `tuple` by hand: a function for each rule.

use std::slice;

use super::{Element, Token};
use crate::{
    Arena, SyntaxError,
    kit::hand::{self, Cursor, Parsed, Scan, keyword},
    node::List,
};

type Parser<'a> = Cursor<'a, Token>;

pub(super) fn parse<'a>(arena: &'a Arena, source: &'a str) -> Result<Element<'a>, SyntaxError> {
    hand::run(arena, source, tuple)
}

/// `Tuple = "(" ElList ")"`
#[inline(always)]
fn tuple<'a>(p: &mut Parser<'a>) -> Parsed<Element<'a>> {
    let start = p.start();
    p.expect(Token::LeftParen)?;
    let elements = p.nested(el_list)?;
    p.expect(Token::RightParen)?;
    Ok(Element::tuple(elements, p.span_from(start)))
}

/// `ElList = Element Tail`
fn el_list<'a>(p: &mut Parser<'a>) -> Parsed<&'a [Element<'a>]> {
    let first = element(p)?;
    tail(p, first)
}

/// `Tail = "," ElList | ε`
fn tail<'a>(p: &mut Parser<'a>, first: Element<'a>) -> Parsed<&'a [Element<'a>]> {
    if !p.at(Token::Comma) {
        return Ok(slice::from_ref(p.arena.alloc(first)));
    }
    let mut elements = List::new();
    elements.push(first);
    // `ElList` ends in `Tail` again. A loop in place of that call keeps a long list off the stack.
    while p.eat(Token::Comma) {
        elements.push(element(p)?);
    }
    Ok(p.arena.slice(&elements))
}

/// `Element = Tuple | "a"`
#[inline(always)]
fn element<'a>(p: &mut Parser<'a>) -> Parsed<Element<'a>> {
    if p.at(Token::LeftParen) {
        return tuple(p);
    }
    let start = p.start();
    p.expect(Token::A)?;
    Ok(Element::atom(p.span_from(start)))
}

impl Scan for Token {
    fn scan(text: &[u8]) -> (Self, usize) {
        match text {
            [] => (Self::End, 0),
            [b',', ..] => (Self::Comma, 1),
            [b'(', ..] => (Self::LeftParen, 1),
            [b')', ..] => (Self::RightParen, 1),
            _ => keyword(text, Self::A),
        }
    }
}
