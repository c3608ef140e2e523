//! Faults that only show in inputs made from what the parser has accepted.

use quartet_harness::{Harness, Reply, ReportedError, Search};

use crate::{generator, harness, inputs};

pub(crate) fn refusal(message: Option<&str>) -> Reply {
    let errors = message.map(|message| {
        let mut error = ReportedError::default();
        error.message = Some(message.to_owned());
        error
    });
    Reply::Parsed { tree: None, errors: errors.into_iter().collect() }
}

/// ABNF's strings match either case, and this parser takes only capitals.
#[test]
fn a_fault_behind_a_wall_of_capitals() {
    let grammar = "span = \"P\" 1*DIGIT \"D\" \"T\" 1*DIGIT \"H\" 1*DIGIT \"M\" 1*DIGIT \"S\"\n";
    let sound = generator(grammar);
    let parse = |text: &str| {
        let is_sentence = sound.reference().check(text.strip_prefix('+').unwrap_or(text)).is_ok();
        Reply::verdict(is_sentence && !text.contains(char::is_lowercase))
    };
    let report = harness(grammar).outside("capitals", parse).run(&Search::cases(600));
    assert_eq!(inputs(&report)[0], "+P0DT0H0M0S", "{report}");
}

#[test]
fn a_digit_from_another_script_is_one_fault_wherever_it_stands() {
    let grammar = "date = day %x2F month\nday = 2DIGIT\nmonth = 2DIGIT\n";
    let parse = |text: &str| {
        let is_number = |text: &str| text.chars().map(char::is_numeric).eq([true; 2]);
        Reply::verdict(text.split('/').map(is_number).eq([true; 2]))
    };
    let report = harness(grammar).outside("unicode", parse).run(&Search::cases(300));
    let [finding] = &report.findings[..] else { panic!("{report}") };
    assert_eq!(finding.examples.len(), 2, "{report}");
}

#[test]
fn a_limit_that_depends_on_another_number() {
    let grammar = "date = month %x2D day\nday = 2DIGIT\nmonth = 2DIGIT\n";
    let sound = generator(grammar);
    let parse = |text: &str| match sound.reference().check(text).map(|()| (&text[..2], &text[3..]))
    {
        Err(_) => refusal(Some("syntax")),
        Ok((month, _)) if !("01"..="12").contains(&month) => refusal(Some("bad month")),
        Ok((_, day)) if !("01"..="31").contains(&day) => refusal(Some("bad day")),
        Ok(("09", "31")) => refusal(Some("short month")),
        Ok(_) => refusal(None),
    };
    let report = harness(grammar).outside("dates", parse).run(&Search::cases(600));
    assert_eq!(inputs(&report), ["00-01", "01-32", "09-31"], "{report}");
    assert!(report.findings[2].rules.is_empty(), "{report}");
    assert_eq!(report.findings[0].rules, ["month = /0[1-9]|1[0-2]/ ;"]);
}

#[test]
fn a_name_that_is_used_four_times() {
    let grammar =
        r#"Lines = Line { ";" Line } ; Line = ( "open" | "close" ) name ; name = /[a-z]+/ ;"#;
    let sound = generator(grammar);
    let parse = |text: &str| {
        let lines: Vec<Vec<_>> =
            text.split(';').map(|it| it.split_whitespace().collect()).collect();
        let is_twice = |gap: usize| lines.iter().zip(lines.iter().skip(gap)).any(|(a, b)| a == b);
        let is_cycle = |four: &[Vec<&str>]| four[..2] == four[2..] && four[0][1] == four[1][1];
        refusal(match sound.reference().check(text) {
            Err(_) => Some("syntax"),
            Ok(()) if is_twice(1) => Some("said twice"),
            Ok(()) => lines.windows(4).any(is_cycle).then_some("cannot start again"),
        })
    };
    let report = harness(grammar).outside("files", parse).run(&Search::cases(600));
    let messages = report.findings.iter().flat_map(|it| &it.examples).flat_map(|it| &it.message);
    assert_eq!(Vec::from_iter(messages), ["said twice", "cannot start again"], "{report}");
}

#[test]
fn a_mark_that_the_grammar_never_uses() {
    let grammar = "address = 1*ALPHA %x3A 1*DIGIT\n";
    let sound = generator(grammar);
    let parse = |text: &str| {
        let zone = text.strip_suffix(char::is_numeric).and_then(|text| text.strip_suffix('%'));
        Reply::verdict(sound.reference().check(zone.unwrap_or(text)).is_ok())
    };
    let report = harness(grammar).outside("zones", parse).run(&Search::cases(1500));
    assert_eq!(inputs(&report), ["a:0%0"], "{report}");
}

#[test]
fn a_thorough_run_makes_more_probes() {
    let sound = generator("list = 1*DIGIT *( %x2C 1*ALPHA )\n");
    let parse = |text: &str| Reply::verdict(sound.reference().check(text).is_ok());
    let harness = Harness::new(sound.reference().grammar()).unwrap().outside("sound", parse);
    let [usual, thorough] =
        [Search::cases(20), Search::cases(20).thorough()].map(|it| harness.run(&it).probes);
    assert_eq!((usual, thorough), (60, 240));
}
