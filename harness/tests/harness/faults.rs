//! An outside parser with one subtle flaw is caught within 5,000 cases, and a sound one never.

use quartet_grammars::bundled;
use quartet_harness::{Fault, Reply, Report, Search};

use crate::{
    generator, harness, inputs,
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
    fuzz(&[], &Search::cases(10_000)).assert_agreement();
    fuzz(&[], &Search::exhaustive(4)).assert_agreement();
}

#[test]
fn one_flaw_does_not_hide_another() {
    let flaws =
        [LeadingZero, TrailingComma, NotANumber, TabInString, NoEscapedSlash, NoPlusInExponent];
    let report = fuzz(&flaws, &Search::cases(5000));
    assert_eq!(inputs(&report), ["00", "\"\t\"", "NaN", "[0,]", "0e+0", r#""\/""#], "{report}");
}

/// Only a whole false sentence shows these, as the parser gives nothing but its verdict.
#[test]
fn a_parser_of_a_slightly_wider_grammar() {
    let text = bundled("pl0").unwrap();
    let text = text.replace(r#""else" Statement"#, r#"[ "else" Statement ]"#);
    let text = text.replace(r#""write" Exp"#, r#""write" RelCondition"#);
    let text = text.replace("[ RelOp Exp ]", "{ RelOp Exp }");
    let wider = generator(&text.replace("ConstDef { ConstDef }", "{ ConstDef }"));
    let parse = |text: &str| Reply::verdict(wider.reference().parse(text).is_ok());
    let report = harness("pl0").outside("wider", parse).run(&Search::cases(5000));
    let (chain, write) = ("begin a:=0<0<0end", "begin write 0<0end");
    assert_eq!(
        inputs(&report),
        [chain, write, "const begin read a end", "begin if 0then read a end"]
    );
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
