//! The old parser, in nom.

use nom::{
    Finish, IResult, Parser,
    branch::alt,
    bytes::complete::take_while,
    character::complete::{alpha1, char, digit1, multispace0},
    combinator::{all_consuming, recognize, verify},
    error::{Error, ErrorKind},
    multi::{many0, separated_list0},
    sequence::{delimited, preceded, separated_pair, terminated},
};

use crate::{Settings, Value};

pub(crate) fn parse(text: &str) -> Result<Settings, ErrorKind> {
    let settings = all_consuming(preceded(multispace0, many0(setting))).parse(text);
    settings.finish().map(|(_, settings)| settings).map_err(|error| error.code)
}

fn setting(text: &str) -> IResult<&str, (String, Value)> {
    let name = verify(word, |word: &str| !matches!(word, "on" | "off")).map(String::from);
    terminated(separated_pair(name, symbol('='), value), symbol(';')).parse(text)
}

fn value(text: &str) -> IResult<&str, Value> {
    let string = delimited(char('"'), take_while(|c| c != '"' && c != '\n'), symbol('"'));
    alt((
        terminated(digit1, multispace0).map(|digits: &str| Value::Number(digits.into())),
        string.map(|text: &str| Value::Text(text.into())),
        verify(word, |word: &str| matches!(word, "on" | "off")).map(|w| Value::Switch(w == "on")),
        delimited(symbol('['), separated_list0(symbol(','), value), symbol(']')).map(Value::List),
    ))
    .parse(text)
}

fn word(text: &str) -> IResult<&str, &str> {
    let rest = take_while(|c: char| c.is_ascii_alphanumeric() || c == '_');
    terminated(recognize((alpha1, rest)), multispace0).parse(text)
}

fn symbol<'a>(symbol: char) -> impl Parser<&'a str, Output = char, Error = Error<&'a str>> {
    terminated(char(symbol), multispace0)
}
