//! What the cargo-fuzz targets check. docs/fuzzing.md says how to run them.

use std::sync::LazyLock;

use quartet_grammars::{Grammar, Reference, bundled};
use quartet_harness::{Generator, Harness, Style};
use quartet_parsers::{Engine, Language};

/// A grammar file longer than this is only read. Its patterns could take seconds to compile.
const LONGEST_USED: usize = 600;

/// A language's engines, held to its reference.
pub fn plain(language: &'static Language) -> Harness<'static> {
    Engine::ALL.iter().fold(without_engines(language), |harness, &engine| {
        harness.engine(engine.name(), move |input| language.parse(engine, input))
    })
}

/// A language's recovering engines, held to its reference. If it has none, the reference's recovery
/// is still held to its plain parse.
pub fn recovering(language: &'static Language) -> Harness<'static> {
    let engines = Engine::ALL.iter().filter(|_| language.recovers());
    engines.fold(without_engines(language).recovery(), |harness, &engine| {
        let recover = move |input: &str| language.recover(engine, input).expect("it recovers");
        harness.recovering_engine(engine.name(), recover)
    })
}

fn without_engines(language: &'static Language) -> Harness<'static> {
    let text = bundled(language.id()).expect("every language has a grammar");
    let harness = Grammar::read(text).and_then(|grammar| Harness::new(&grammar));
    harness
        .expect("the grammar is sound")
        .abstract_tree(|concrete| language.abstract_tree(concrete))
}

/// Panics unless all five parsers agree on `text`, in every language.
pub fn compare(text: &str) {
    static ALL: LazyLock<Vec<Harness<'_>>> =
        LazyLock::new(|| Language::all().iter().map(plain).collect());
    agree(&ALL, text);
}

/// Panics unless recovery from the errors in `text` is sound and agreed, in every language.
pub fn recover(text: &str) {
    static ALL: LazyLock<Vec<Harness<'_>>> =
        LazyLock::new(|| Language::all().iter().map(recovering).collect());
    agree(&ALL, text);
}

fn agree(harnesses: &[Harness<'_>], text: &str) {
    for (language, harness) in Language::all().iter().zip(harnesses) {
        if let Err(finding) = harness.check(text) {
            panic!("{}: {finding}", language.id());
        }
    }
}

/// Panics unless `text` is refused with a place in it, or is a grammar that reads back as it prints
/// and on whose inputs the table, Earley's algorithm and recovery agree.
pub fn grammar(text: &str) {
    let grammar = match Grammar::read(text) {
        Ok(grammar) => grammar,
        Err(error) => return assert!(text.get(error.span.range()).is_some(), "{error:?}"),
    };
    let printed = grammar.to_string();
    let again = Grammar::read(&printed).unwrap_or_else(|error| panic!("{error} in\n{printed}"));
    assert_eq!(again.to_string(), printed);
    if let Some(Ok(generator)) = (text.len() <= LONGEST_USED).then(|| Generator::new(&grammar)) {
        let sentence = generator.sentence(0, Style::Wild).unwrap_or_default();
        let damaged = generator.damaged(0, &sentence, Style::Wild);
        damaged
            .iter()
            .chain([&sentence])
            .for_each(|input| cross_check(generator.reference(), input));
    }
}

fn cross_check(reference: &Reference, input: &str) {
    if let Some(recovered) = reference.recover(input) {
        let parsed = reference.parse(input);
        assert_eq!(parsed, reference.parse_by_earley(input), "{input:?}");
        let first_offset = recovered.errors.first().map(|error| error.at);
        assert_eq!(first_offset, parsed.err().map(|error| error.at), "{input:?}");
    }
}
