//! What the cargo-fuzz targets check. docs/fuzzing-evidence.md says how to run them.

mod grammar;

use std::sync::LazyLock;

pub use grammar::grammar;

use quartet_grammars::{Grammar, bundled};
use quartet_harness::Harness;
use quartet_parsers::{Engine, Language};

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
