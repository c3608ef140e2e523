//! The `--engine` option, and holding the four engines to one answer.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use quartet_grammars::Outcome;
use quartet_parsers::Engine;

use crate::{system::status::Status, text::Source, views::disagreement::Disagreement};

/// What `--engine` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    One(Engine),
    All,
    /// The reference.
    Table,
}

impl Choice {
    /// Reads an engine's name or one of `others`, which are among `table` and `all`.
    pub(crate) fn parser(others: &[&'static str]) -> impl TypedValueParser<Value = Self> + use<> {
        let names = Engine::ALL.iter().map(|engine| engine.name()).chain(others.iter().copied());
        PossibleValuesParser::new(names).map(|name| match Engine::named(&name) {
            Some(engine) => Self::One(engine),
            None if name == "all" => Self::All,
            None => Self::Table,
        })
    }

    /// The engine that does what need be done only once, such as running a program.
    pub(crate) fn leader(self) -> Engine {
        match self {
            Self::One(engine) => engine,
            Self::All | Self::Table => Engine::Hand,
        }
    }
}

/// The outcome that every engine gives: trees, spans and errors alike.
pub(crate) fn unanimous(run: impl Fn(Engine) -> Outcome) -> Result<Outcome, Disagreement> {
    // Trees can be large, so no more than two are held unless they differ.
    let first = run(Engine::ALL[0]);
    if Engine::ALL[1..].iter().all(|&engine| run(engine) == first) {
        return Ok(first);
    }
    Err(Disagreement(Engine::ALL.iter().map(|&engine| (engine, run(engine))).collect()))
}

impl Disagreement {
    pub(crate) fn report(&self, source: &Source) -> Status {
        self.message(&source.name).report();
        Status::Disagreement
    }
}

#[cfg(test)]
mod tests {
    use quartet_parsers::Language;

    use super::*;
    use crate::text::style::Colour;

    /// The message for engines of which `odd` sees `other` in place of `text`.
    fn message(text: &str, odd: Engine, other: &str) -> String {
        let arith = Language::named("arith").unwrap();
        let run = |engine| arith.parse(engine, if engine == odd { other } else { text }).into();
        let message = unanimous(run).unwrap_err().message("in.txt");
        message.render(&Source::default(), Colour::Off)
    }

    #[test]
    fn a_span_that_differs_in_any_engine_is_a_disagreement() {
        for &odd in Engine::ALL {
            let message = message("1", odd, " 1");
            assert!(message.contains(&format!("{}: 1@1..2\n", odd.name())), "{message}");
            assert_eq!(message.matches(": 1@0..1\n").count(), 3, "{message}");
        }
    }

    #[test]
    fn long_answers_are_shown_where_they_differ() {
        let chain = "1+".repeat(5000);
        let message = message(&format!("{chain}7"), Engine::Pest, &format!("{chain}8"));
        assert!(message.len() < 3000 && message.contains(" 7@") && message.contains(" 8@"));
    }
}
