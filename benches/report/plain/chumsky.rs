//! `arith` with chumsky's `Rich` error, which its guide starts with, and no lexer.

use chumsky::prelude::*;

pub(super) fn message(source: &str) -> Option<String> {
    let errors = expression().parse(source).into_errors();
    errors.first().map(|error| format!("{}: {error}", error.span()))
}

fn expression<'a>() -> impl Parser<'a, &'a str, (), extra::Err<Rich<'a, char>>> {
    recursive(|expression| {
        let group = expression.delimited_by(just('('), just(')'));
        let factor = group.or(text::digits(10)).padded();
        let mult_op = choice((just("*"), just("DIV"), just("MOD")));
        let term = factor.clone().then(mult_op.then(factor).repeated());
        term.clone().then(one_of("+-").then(term).repeated()).ignored()
    })
}
