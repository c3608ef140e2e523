//! What must hold for any text that is given as a grammar, in any notation.

use quartet_grammars::{Grammar, Notation, ReadOptions, Reference};
use quartet_harness::{Generator, Style};

/// A grammar file longer than this is only read.
const LONGEST_USED: usize = 600;

/// Panics unless each reader refuses `text` with a place in it, or gives a grammar that reads back
/// as it prints, and on whose inputs the table, Earley's algorithm and recovery agree.
pub fn grammar(text: &str) {
    for notation in Notation::ALL.iter().copied().map(Some).chain([None]) {
        let mut options = ReadOptions::default();
        options.notation = notation;
        options.pest_reader = Some(quartet_pest_reader::read);
        // When the text decides the notation, every other one is read over characters.
        options.characters = notation.is_none() && text.len().is_multiple_of(2);
        options.imports.insert("Itself".into(), text.into());
        match Grammar::read_with(text, &options) {
            Err(error) => assert!(text.get(error.span.range()).is_some(), "{error:?}"),
            Ok(reading) => {
                let is_placed =
                    |warning: &&quartet_grammars::Warning| text.get(warning.span.range()).is_some();
                assert_eq!(reading.warnings.iter().find(|warning| !is_placed(warning)), None);
                reads_back(&reading.grammar);
                if text.len() <= LONGEST_USED {
                    try_inputs(&reading.grammar);
                }
            }
        }
    }
}

fn reads_back(grammar: &Grammar) {
    let printed = grammar.to_string();
    let printed: String = printed.split_inclusive('\n').skip(grammar.caveats().len()).collect();
    match Grammar::read(&printed) {
        Ok(again) => assert_eq!(again.to_string(), printed),
        // Fragments are written out in each pattern, and sets of tokens in each rule.
        Err(error) => assert!(error.message.contains("too big"), "{error} in\n{printed}"),
    }
}

fn try_inputs(grammar: &Grammar) {
    if let Ok(generator) = Generator::new(grammar) {
        let sentence = generator.sentence(0, Style::Wild).unwrap_or_default();
        let damaged = generator.damaged(0, &sentence, Style::Wild);
        damaged
            .iter()
            .chain([&sentence])
            .for_each(|input| cross_check(generator.reference(), input));
    }
}

fn cross_check(reference: &Reference, input: &str) {
    if let Ok(accepted) = reference.accept(input) {
        assert_ne!(accepted.second_tree(), Some(accepted.into_tree()), "{input:?}");
    }
    if let Some(recovered) = reference.recover(input) {
        let parsed = reference.parse(input);
        assert_eq!(parsed, reference.parse_by_earley(input), "{input:?}");
        let first_offset = recovered.errors.first().map(|error| error.at);
        assert_eq!(first_offset, parsed.err().map(|error| error.at), "{input:?}");
    }
}
