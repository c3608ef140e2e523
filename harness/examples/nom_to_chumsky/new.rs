//! The new parser, in chumsky. Its errors are of another type, so only their presence is compared.

use chumsky::prelude::*;

use crate::{Settings, Value};

pub(crate) fn parse(text: &str) -> Result<Settings, Vec<EmptyErr>> {
    settings(one_of(" \t\r\n").repeated()).parse(text).into_result()
}

/// The first draft took chumsky's idea of white space, which is Unicode's, for nom's.
pub(crate) fn parse_draft(text: &str) -> Result<Settings, Vec<EmptyErr>> {
    settings(text::whitespace()).parse(text).into_result()
}

trait Rule<'a, T>: Parser<'a, &'a str, T> + Clone + 'a {}

impl<'a, T, P: Parser<'a, &'a str, T> + Clone + 'a> Rule<'a, T> for P {}

fn settings<'a>(space: impl Rule<'a, ()>) -> impl Rule<'a, Settings> {
    let name = word().filter(|word| !matches!(*word, "on" | "off")).map(String::from);
    let setting = name
        .then_ignore(just('=').padded_by(space.clone()))
        .then(value(space.clone()))
        .then_ignore(just(';').padded_by(space.clone()));
    space.ignore_then(setting.repeated().collect())
}

fn value<'a>(space: impl Rule<'a, ()>) -> impl Rule<'a, Value> {
    recursive(|value| {
        let string = none_of("\"\n").repeated().collect().delimited_by(just('"'), just('"'));
        let items = value.separated_by(just(',')).collect().padded_by(space.clone());
        choice((
            one_of('0'..='9').repeated().at_least(1).collect().map(Value::Number),
            string.map(Value::Text),
            word().filter(|word| matches!(*word, "on" | "off")).map(|w| Value::Switch(w == "on")),
            items.delimited_by(just('['), just(']')).map(Value::List),
        ))
        .padded_by(space)
    })
}

fn word<'a>() -> impl Rule<'a, &'a str> {
    text::ascii::ident().filter(|word: &&str| !word.starts_with('_'))
}
