//! Parsers with many faults at once: each fault gets a finding, and accepted ones hide no other.

use std::fmt::Debug;

use quartet_harness::{Example, Fault, Harness, Reply, Report, Search};

use crate::{
    harness, inputs,
    json_parser::{self, Flaw, Flaw::*},
};

/// A parser with some of its flaws switched on.
pub(crate) struct Flawed<F> {
    pub(crate) grammar: fn() -> Harness<'static>,
    pub(crate) parse: fn(&str, &[F]) -> Reply,
}

impl<F: Copy + Debug + PartialEq + Sync> Flawed<F> {
    fn harness<'f>(&self, flaws: &'f [F]) -> Harness<'f> {
        let parse = self.parse;
        (self.grammar)().outside("flawed", move |text| parse(text, flaws))
    }

    pub(crate) fn run(&self, flaws: &[F], search: &Search) -> Report {
        self.harness(flaws).run(search)
    }

    /// Each flaw must have a finding whose input fails with that flaw alone, and not without it.
    #[track_caller]
    pub(crate) fn assert_shown(&self, report: &Report, flaws: &[F], all: &[F]) {
        for &flaw in flaws {
            let (alone, others) = all.iter().partition::<Vec<F>, _>(|&&other| other == flaw);
            let (alone, others) = (self.harness(&alone), self.harness(&others));
            let shows = |input: &&str| alone.check(input).is_err() && others.check(input).is_ok();
            assert!(inputs(report).iter().any(shows), "{flaw:?} is not shown: {report}");
        }
        assert!(report.findings.len() <= flaws.len() + 1, "{report}");
    }
}

pub(crate) fn examples(report: &Report) -> Vec<Example> {
    report.findings.iter().flat_map(|finding| finding.examples.clone()).collect()
}

/// It gives no message and no offset, so nothing but its verdicts tells its faults apart.
const JSON: Flawed<Flaw> = Flawed {
    grammar: || harness("json"),
    parse: |text, flaws| {
        let reply = json_parser::parse(text, flaws);
        Reply::verdict(matches!(reply, Reply::Parsed { errors, .. } if errors.is_empty()))
    },
};

/// The first two cover most inputs that would show the others.
const SEVEN: [Flaw; 7] = [
    NoScalarAtTop,
    NoEmptyString,
    NoEscapedSlash,
    NoPlusInExponent,
    LeadingZero,
    TrailingComma,
    TabInString,
];

#[test]
fn faults_that_cover_others_hide_none() {
    let others = [IgnoresTheRest, NoNull, NoTrue, BareDecimalPoint, NoCommaNeeded, LeadingZero];
    let long =
        [NoScalarAtTop, NumberMustFit, NestsOnly255, FormFeedIsSpace, NumberAsKey, NoTwinKeys];
    let mut ascii = SEVEN;
    ascii[2] = OnlyAscii;
    for (seed, flaws) in (0..).zip([&SEVEN[..], &others, &long, &ascii]) {
        JSON.assert_shown(&JSON.run(flaws, &Search::cases(3000).seed(seed)), flaws, flaws);
    }
}

#[test]
fn accepted_causes_pass_under_other_seeds_and_hide_no_new_one() {
    let known = examples(&JSON.run(&SEVEN, &Search::cases(3000)));
    let search = |seed| Search::cases(2000).seed(seed).accept(known.clone());
    let report = JSON.run(&SEVEN, &search(1));
    report.assert_agreement();
    assert!(report.known > 100 && report.mended.is_empty(), "{report}");
    let new = [NoNull, BareDecimalPoint, NoTwinKeys];
    let all = [&SEVEN[..], &new].concat();
    JSON.assert_shown(&JSON.run(&all, &search(3)), &new, &all);
}

#[test]
fn an_accepted_cause_that_no_longer_shows_is_mended() {
    let known =
        [Example::new(Fault::AcceptsInvalid, "00"), Example::new(Fault::RejectsValid, "null")];
    let report = JSON.run(&[NoNull], &Search::cases(300).accept(known.clone()));
    report.assert_agreement();
    assert_eq!(report.mended, known[..1]);
}

#[test]
fn an_accepted_fault_that_has_grown_is_new() {
    let known = examples(&JSON.run(&[NoEmptyString], &Search::cases(300)));
    let no_strings = |text: &str| match text.contains('"') {
        true => Reply::verdict(false),
        false => (JSON.parse)(text, &[]),
    };
    let report =
        harness("json").outside("flawed", no_strings).run(&Search::cases(300).accept(known));
    assert_eq!(inputs(&report), [r#""""#, r#"{"":0}"#]);
}

#[test]
fn a_longer_run_loses_no_finding() {
    let [short, long] = [300, 900].map(|cases| JSON.run(&SEVEN, &Search::cases(cases).seed(9)));
    let alone = SEVEN.each_ref().map(|flaw| JSON.harness(std::slice::from_ref(flaw)));
    let shown = |report: &Report| {
        alone.each_ref().map(|one| inputs(report).iter().any(|input| one.check(input).is_err()))
    };
    assert!(short.findings.len() >= 3, "{short}");
    assert!(shown(&short).iter().zip(shown(&long)).all(|(&early, late)| late || !early), "{long}");
}

#[test]
fn a_parser_that_is_nearly_always_wrong_casts_doubt_on_the_grammar() {
    for (accepts, doubt) in [(false, "`stub` rejects"), (true, "`stub` accepts")] {
        let stub = harness("json").outside("stub", move |_| Reply::verdict(accepts));
        let report = stub.run(&Search::cases(200));
        assert!(report.doubts[0].starts_with(doubt) && report.findings.len() == 1, "{report}");
    }
    assert_eq!(JSON.run(&[NoNull], &Search::cases(200)).doubts, [""; 0]);
}
