//! The readers that follow a definition, and the choice among them.

mod abnf;
mod antlr;
mod choosing;
mod own;
mod pest;
mod w3c;
mod yacc;

use quartet_grammars::{Grammar, GrammarError, Notation, ReadOptions, Reading, Reference};

fn read_with(text: &str, set: impl FnOnce(&mut ReadOptions)) -> Result<Reading, GrammarError> {
    let mut options = ReadOptions::default();
    options.pest_reader = Some(quartet_pest_reader::read);
    set(&mut options);
    Grammar::read_with(text, &options)
}

#[track_caller]
fn read(notation: Notation, text: &str) -> Reading {
    let reading = read_with(text, |options| options.notation = Some(notation));
    reading.unwrap_or_else(|error| panic!("{error} at {:?}", &text[error.span.range()]))
}

/// The message, and the text that it points at.
#[track_caller]
fn refusal(notation: Notation, text: &str) -> String {
    let error = read_with(text, |options| options.notation = Some(notation)).unwrap_err();
    format!("{error} @ {}", &text[error.span.range()])
}

fn warnings(reading: &Reading) -> Vec<&str> {
    reading.warnings.iter().map(|warning| warning.message.as_str()).collect()
}

/// Where nothing is left out of it, the printed grammar is held to the same verdicts.
#[track_caller]
fn assert_language(reading: &Reading, sentences: &[&str], others: &[&str]) {
    let printed = reading
        .grammar
        .caveats()
        .is_empty()
        .then(|| read(Notation::Quartet, &reading.grammar.to_string()));
    for Reading { grammar, .. } in [reading].into_iter().chain(&printed) {
        let reference = Reference::new(grammar).unwrap();
        for text in sentences {
            assert_eq!(reference.parse(text).err(), None, "{text:?} by\n{grammar}");
        }
        for text in others {
            assert!(reference.parse(text).is_err(), "{text:?} by\n{grammar}");
        }
    }
}

fn error_of(reading: &Reading, input: &str) -> String {
    Reference::new(&reading.grammar).unwrap().parse(input).unwrap_err().to_string()
}
