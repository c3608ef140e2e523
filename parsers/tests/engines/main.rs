//! Every engine, through the library, against stated results and against the reference.

mod basic;
mod errors;
mod json;
mod limits;
mod pl0;
mod programs;
mod recovery;
mod trees;
mod values;

use quartet_grammars::{Grammar, Reference, bundled};
use quartet_parsers::{Engine, Language, SyntaxError, Tree};

fn language(id: &str) -> &'static Language {
    Language::named(id).unwrap()
}

fn reference(id: &str) -> Reference {
    Reference::new(&Grammar::read(bundled(id).unwrap()).unwrap()).unwrap()
}

/// The reference's answer, once every engine has given the same.
#[track_caller]
fn parse(id: &str, source: &str) -> Result<Tree, SyntaxError> {
    let expected =
        reference(id).parse(source).map(|concrete| language(id).abstract_tree(&concrete));
    for &engine in Engine::ALL {
        let actual = language(id).parse(engine, source);
        // A failure shows no more than the start of a large tree.
        assert!(
            actual == expected,
            "{id} {engine:?} {source:.200}:\n{:.500}\nand not\n{:.500}",
            format!("{actual:?}"),
            format!("{expected:?}")
        );
    }
    expected
}
