//! `quartet list`: what can stand for LANG.

use std::io::Write;

use quartet_grammars::{bundled, bundled_ids};
use quartet_parsers::Language;

use crate::{
    system::{
        output::Output,
        status::{Result, Status},
    },
    text::style,
};

/// List the languages, and the other grammars that come with Quartet
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args, out: &mut Output) -> Result {
    let languages = Language::all().iter().map(|language| (language.id(), language.summary()));
    let grammars =
        bundled_ids().filter(|id| Language::named(id).is_none()).map(|id| (id, first_comment(id)));
    let width = bundled_ids().map(str::len).max().unwrap_or(0);
    let colour = out.colour();
    for (id, summary) in languages.chain(grammars) {
        writeln!(out, "{:width$}  {summary}", colour.paint(style::BOLD, id))?;
    }
    Ok(Status::Done)
}

fn first_comment(id: &str) -> &'static str {
    let comment = bundled(id).and_then(|text| text.lines().next()?.strip_prefix("# "));
    comment.unwrap_or_default().trim_end_matches('.')
}
