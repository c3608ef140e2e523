//! The harness as the only judge of the engines. `cargo mutants` runs this for each mutant.

use quartet_grammars::{bundled, bundled_ids};
use quartet_harness::Search;
use quartet_parsers::Language;

/// Enough cases for every systematic input of the language, and some random ones after.
fn cases(language: &Language) -> Search {
    Search::cases(if matches!(language.id(), "pl0" | "basic" | "json") { 6000 } else { 2500 })
}

#[test]
fn the_engines_agree_with_the_reference() {
    for language in Language::all() {
        let report = quartet_fuzz::plain(language).run(&cases(language));
        report.assert_agreement();
        let (id, covered) = (language.id(), report.coverage.unwrap());
        assert!((20..=80).contains(&(100 * report.valid / report.cases)), "{id}: {report}");
        assert_eq!(covered.cases.reached, covered.cases.total, "{id}");
        for share in [covered.productions, covered.paths, covered.cells.unwrap(), covered.spellings]
        {
            assert_eq!(share.reached, share.total, "{id}: {covered:?}");
        }
    }
}

#[test]
fn the_engines_recover_as_the_reference_does() {
    for language in Language::all().iter().filter(|language| language.recovers()) {
        quartet_fuzz::recovering(language).run(&cases(language)).assert_agreement();
    }
}

#[test]
fn the_fuzz_targets_pass_on_the_bundled_grammars() {
    for text in bundled_ids().filter_map(bundled) {
        quartet_fuzz::grammar(text);
        quartet_fuzz::compare(text);
        quartet_fuzz::recover(text);
    }
}
