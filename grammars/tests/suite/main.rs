//! The crate's tests, through its public interface.

mod account;
mod analysis;
mod course;
mod earley;
mod habits;
mod iso;
mod labels;
mod limits;
mod lr;
mod marking;
mod meaning;
mod overlay;
mod precedence;
mod properties;
mod readers;
mod reference;
mod repair;
mod sentences;
mod stored;
mod transform;
mod typed;

use quartet_grammars::{Grammar, bundled};

/// A bundled grammar by its id, or any other by its text.
#[track_caller]
fn grammar(text: &str) -> Grammar {
    Grammar::read(bundled(text).unwrap_or(text)).unwrap_or_else(|error| panic!("{error}: {text}"))
}

/// The rules in our notation, on one line.
fn rules(grammar: &Grammar) -> String {
    let rules = (0..grammar.rules().len()).map(|rule| grammar.display_rule(rule).to_string());
    rules.collect::<Vec<_>>().join(" ")
}
