//! The plain parsers in the book.

use quartet_benches::{Results, Shape, figure};
use quartet_parsers::study;

use super::code;
use crate::{
    text::escape::xml,
    views::{highlight::Syntax, show::plain},
};

/// The rules or functions that have these names, or without any the whole file.
pub(crate) fn excerpt(language: &str, library: &str, names: &[&str]) -> Option<String> {
    let mut files = study::plain_files().iter();
    let file = files.find(|file| file.language == language && file.library == library)?;
    listing(file.path, file.source, names)
}

/// The same for one of the parsers on the way from plain to tuned.
pub(crate) fn step(name: &str, names: &[&str]) -> Option<String> {
    listing(&format!("benches/steps/{name}.rs"), quartet_benches::step_source(name)?, names)
}

fn listing(path: &str, source: &str, names: &[&str]) -> Option<String> {
    let part = |name: &&str| plain::item(source, name);
    let text = match names {
        [] => source.to_owned(),
        _ => names.iter().map(part).collect::<Option<Vec<_>>>()?.join("\n\n"),
    };
    Some(code::captioned(path, Syntax::Rust, &text))
}

/// The speed of two parsers of `arith`, from the stored results.
pub(crate) fn gain(before: &str, after: &str) -> Option<String> {
    let results = Results::published();
    let race = results.races_of(Shape::Large).find(|race| race.language == "arith")?;
    let [from, to] = [race.throughput(before)?, race.throughput(after)?].map(figure);
    let factor = figure(race.ratio(before, after)?);
    Some(format!("<p>From {from} to {to} MB/s: <strong>{factor} times as fast</strong>.</p>\n"))
}

/// What a plain parser said about a mistake. This program does not link them, so the words come
/// from the stored results.
pub(crate) fn complaint(library: &str) -> Option<String> {
    let mistake = Results::published().mistakes.into_iter().next()?;
    let (_, message) = mistake.messages.iter().find(|(name, _)| name == library)?;
    Some(format!("<figure class=\"input\"><pre>\n{}</pre></figure>\n", xml(message)))
}
