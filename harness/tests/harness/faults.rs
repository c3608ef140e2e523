//! An outside parser with one subtle flaw is caught within 5,000 cases, and a sound one never.

use quartet_harness::{Fault, Report, Search};

use crate::{
    harness, inputs,
    json_parser::{self, Flaw, Flaw::*},
};

fn fuzz(flaws: &[Flaw], search: &Search) -> Report {
    harness("json").outside("student", |text| json_parser::parse(text, flaws)).run(search)
}

/// Each flaw must be one report, on this input.
#[track_caller]
fn assert_caught(flaws: &[(Flaw, Fault, &str)]) {
    for &(flaw, fault, input) in flaws {
        let report = fuzz(&[flaw], &Search::cases(5000).seed(flaw as u64));
        let found: Vec<_> = report.findings.iter().map(|f| (f.fault, f.input.as_str())).collect();
        assert_eq!(found, [(fault, input)], "{flaw:?}: {report}");
    }
}

#[test]
fn lexical_flaws() {
    assert_caught(&[
        (LeadingZero, Fault::AcceptsInvalid, "00"),
        (BareDecimalPoint, Fault::AcceptsInvalid, "0."),
        (NoPlusInExponent, Fault::RejectsValid, "0e+0"),
        (NoEscapedSlash, Fault::RejectsValid, r#""\/""#),
        (TabInString, Fault::AcceptsInvalid, "\"\t\""),
        (ShortUnicodeEscape, Fault::AcceptsInvalid, r#""\u000""#),
        (FormFeedIsSpace, Fault::AcceptsInvalid, "0\u{c}"),
        (NotANumber, Fault::AcceptsInvalid, "NaN"),
        (NumberMustFit, Fault::RejectsValid, "9223372036854775808"),
    ]);
}

#[test]
fn structural_flaws() {
    assert_caught(&[
        (TrailingComma, Fault::AcceptsInvalid, "[0,]"),
        (NumberAsKey, Fault::AcceptsInvalid, "{0:0}"),
        (EitherCloser, Fault::AcceptsInvalid, "[0}"),
        (NestsOnly255, Fault::RejectsValid, &("[".repeat(256) + &"]".repeat(256))),
    ]);
}

#[test]
fn flaws_in_the_tree() {
    assert_caught(&[
        (DropsDuplicateKeys, Fault::Tree, r#"{"":0,"":0}"#),
        (ExponentInLowerCase, Fault::Tree, "0E0"),
    ]);
}

#[test]
fn flaws_in_the_error() {
    assert_caught(&[
        (OffsetInCharacters, Fault::Offset, "\"é\"0"),
        (OffsetBeforeSpace, Fault::Offset, " "),
        (ForgetsToExpectCloser, Fault::Expected, "{"),
    ]);
}

#[test]
fn a_sound_parser_is_never_blamed() {
    fuzz(&[], &Search::cases(20_000)).assert_agreement();
    fuzz(&[], &Search::exhaustive(4)).assert_agreement();
}

#[test]
fn one_flaw_does_not_hide_another() {
    let flaws =
        [LeadingZero, TrailingComma, NotANumber, TabInString, NoEscapedSlash, NoPlusInExponent];
    let report = fuzz(&flaws, &Search::cases(5000));
    assert_eq!(inputs(&report), ["00", "\"\t\"", "NaN", "[0,]", "0e+0", r#""\/""#], "{report}");
}

#[test]
fn findings_do_not_depend_on_the_number_of_threads() {
    let run =
        |jobs| fuzz(&[EitherCloser, OffsetBeforeSpace], &Search::cases(1500).seed(3).jobs(jobs));
    let (one, five) = (run(1), run(5));
    assert!(one.findings.len() >= 2, "{one}");
    assert_eq!((one.valid, one.bytes, one.coverage), (five.valid, five.bytes, five.coverage));
    assert_eq!(one.findings, five.findings);
}
