//! `arith` with nom's default error.

use nom::{
    IResult, Parser,
    branch::alt,
    bytes::complete::tag,
    character::complete::{digit1, multispace0},
    combinator::{all_consuming, recognize},
    multi::many0,
    sequence::delimited,
};

pub(super) fn message(source: &str) -> Option<String> {
    Some(all_consuming(expression).parse(source).err()?.to_string())
}

fn expression(input: &str) -> IResult<&str, &str> {
    recognize((term, many0((alt((tag("+"), tag("-"))), term)))).parse(input)
}

fn term(input: &str) -> IResult<&str, &str> {
    recognize((factor, many0((alt((tag("*"), tag("DIV"), tag("MOD"))), factor)))).parse(input)
}

fn factor(input: &str) -> IResult<&str, &str> {
    let group = delimited(tag("("), expression, tag(")"));
    delimited(multispace0, alt((group, digit1)), multispace0).parse(input)
}
