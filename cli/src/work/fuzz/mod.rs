//! Joins the harness to the engines, or to outside parsers.

pub(crate) mod corpus;
pub(crate) mod pest;
pub(crate) mod programs;
pub(crate) mod progress;
pub(crate) mod saved;

use quartet_harness::{Harness, Program};
use quartet_parsers::Engine;

use super::lang::Lang;
use crate::{
    system::status::{Error, Result},
    text::Message,
};

pub(crate) fn harness<'p>(
    lang: &Lang,
    recover: bool,
    outside: &'p [Program],
) -> Result<Harness<'p>> {
    let mut harness = Harness::new(lang.grammar()?).map_err(|error| lang.grammar_error(&error))?;
    if recover {
        if !harness.generator().reference().sets().is_ll1() {
            let title = format!("`--recover` needs an LL(1) grammar, and {} is not", lang.name());
            return Err(Message::error(title).help("`quartet grammar` shows why").into());
        }
        harness = harness.recovery();
    }
    harness = outside.iter().fold(harness, Harness::program);
    let Some(language) = lang.language() else {
        return if outside.is_empty() { Err(no_parser(lang)) } else { Ok(harness) };
    };
    harness = harness.abstract_tree(|concrete| language.abstract_tree(concrete));
    if !outside.is_empty() {
        return Ok(harness);
    }
    let recovers = recover && language.recovers();
    if recover && !recovers {
        let id = language.id();
        let note = format!("only the reference recovers in {id}; the engines give its first error");
        Message::note(note).report();
    }
    Ok(Engine::ALL.iter().fold(harness, |harness, &engine| match recovers {
        true => harness.recovering_engine(engine.name(), move |input| {
            language.recover(engine, input).unwrap_or_else(|| language.parse(engine, input).into())
        }),
        false => harness.engine(engine.name(), move |input| language.parse(engine, input)),
    }))
}

fn no_parser(lang: &Lang) -> Error {
    let title = format!("{} is only a grammar, so there is no parser to test", lang.name());
    Message::error(title).help("name one with `--command`, `--jsonl-command` or `--pest`").into()
}
