//! The harness as the only judge of the engines. `cargo mutants` runs this for each mutant.

use quartet_grammars::{bundled, bundled_ids};
use quartet_harness::{Harness, Report, Search};
use quartet_parsers::Language;

/// Enough for every systematic input of the largest language, and random ones after.
const CASES: u64 = 6000;

fn judge(harness: &Harness<'_>) -> Report {
    let report = harness.run(&Search::cases(CASES));
    report.assert_agreement();
    report
}

#[test]
fn the_engines_agree_with_the_reference() {
    for language in Language::all() {
        let report = judge(&quartet_fuzz::plain(language));
        let (id, covered) = (language.id(), report.coverage.unwrap());
        assert!((20..=80).contains(&(100 * report.valid / report.cases)), "{id}: {report}");
        for share in [covered.productions, covered.paths, covered.cells.unwrap(), covered.spellings]
        {
            assert_eq!(share.reached, share.total, "{id}: {covered:?}");
        }
    }
}

#[test]
fn the_engines_recover_as_the_reference_does() {
    for language in Language::all().iter().filter(|language| language.recovers()) {
        assert!(judge(&quartet_fuzz::recovering(language)).valid >= CASES / 5);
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
