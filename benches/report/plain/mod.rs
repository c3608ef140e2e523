//! What each library says by default: `arith` as a first attempt would write it, with the library's
//! own error type and no care for errors. These only recognise, and are never timed.

mod chumsky;
mod nom;
mod pest;

use anyhow::{Context, Result};
use quartet_benches::Mistake;
use quartet_parsers::{Engine, Language};

const MISTAKES: [&str; 3] = ["(1 + 2 3)", "1 + 2 *", "7 DIVIDE 2"];

/// A parser that gives its message, if it finds a mistake.
type Complain = fn(&str) -> Option<String>;

const PARSERS: [(&str, Complain); 4] = [
    ("nom", nom::message),
    ("chumsky", chumsky::message),
    ("pest", pest::message),
    ("exact", exact),
];

pub(crate) fn mistakes() -> Result<Vec<Mistake>> {
    let mistake = |input: &str| {
        let messages = PARSERS.iter().map(|(name, complain)| {
            let message = complain(input).with_context(|| format!("{name} accepts {input}"))?;
            Ok(((*name).to_owned(), message))
        });
        Ok(Mistake { input: input.to_owned(), messages: messages.collect::<Result<_>>()? })
    };
    MISTAKES.into_iter().map(mistake).collect()
}

fn exact(source: &str) -> Option<String> {
    Some(Language::named("arith")?.check(Engine::Hand, source).err()?.to_string())
}

#[test]
fn the_plain_parsers_accept_sentences() {
    for (name, complain) in PARSERS {
        for sentence in ["1", " (1 + 23) * 4 DIV (5 - 6 MOD 7) "] {
            assert_eq!(complain(sentence), None, "{name}");
        }
    }
}
