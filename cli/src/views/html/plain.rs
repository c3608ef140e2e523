//! The plain parsers in the book.

use quartet_benches::Results;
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
    let part = |name: &&str| plain::item(file, name).or_else(|| plain::rule(file, name));
    let text = match names {
        [] => file.source.to_owned(),
        _ => names.iter().map(part).collect::<Option<Vec<_>>>()?.join("\n\n"),
    };
    Some(code::captioned(file.path, Syntax::Rust, &text))
}

/// What a plain parser said about a mistake. This program does not link them, so the words come
/// from the stored results.
pub(crate) fn complaint(library: &str) -> Option<String> {
    let mistake = Results::published().mistakes.into_iter().next()?;
    let (_, message) = mistake.messages.iter().find(|(name, _)| name == library)?;
    Some(format!("<figure class=\"input\"><pre>\n{}</pre></figure>\n", xml(message)))
}
