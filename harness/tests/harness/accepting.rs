//! What accepting a finding hides, and what it must not.

use quartet_grammars::{Grammar, ReadOptions};
use quartet_harness::{Harness, Reply, Report, Search};

use crate::{causes::examples, generator, harness, inputs, probes::refusal};

const TIME: &str = "time = hour %x3A minute\nhour = 2DIGIT\nminute = 2DIGIT\n";

fn clock(grammar: &Grammar, takes: fn(u32) -> bool, search: &Search) -> Report {
    let sound = generator(TIME);
    let parse = |text: &str| match sound.reference().check(text) {
        Ok(()) => refusal((!takes(text[3..].parse().unwrap())).then_some("bad minute")),
        Err(_) => refusal(Some("syntax")),
    };
    Harness::new(grammar).unwrap().outside("clock", parse).run(search)
}

#[test]
fn an_accepted_limit_keeps_its_boundary() {
    let grammar = crate::grammar(TIME);
    let first = clock(&grammar, |minute| minute < 60, &Search::cases(200));
    let example = &first.findings[0].examples[0];
    assert_eq!((inputs(&first), example.control.as_deref()), (vec!["00:60"], Some("00:59")));
    let later = Search::cases(200).seed(1).accept(examples(&first));
    clock(&grammar, |minute| minute < 60, &later).assert_agreement();
    assert_eq!(inputs(&clock(&grammar, |minute| minute <= 30, &later)), ["00:31"]);
    let unlucky = |minute| minute < 60 && minute != 13;
    let grown = clock(&grammar, unlucky, &later);
    assert_eq!(inputs(&grown), ["00:13"]);
    clock(&grammar, unlucky, &later.accept(examples(&grown))).assert_agreement();
}

#[test]
fn the_rule_that_comes_with_a_limit_settles_it() {
    let first = clock(&crate::grammar(TIME), |minute| minute < 60, &Search::cases(200));
    let rule = &first.findings[0].rules[0];
    assert_eq!(rule, "minute = /[0-5][0-9]/ ;");
    let mut options = ReadOptions::default();
    options.rules = vec![rule.clone()];
    let stated = Grammar::read_with(TIME, &options).unwrap().grammar;
    clock(&stated, |minute| minute < 60, &Search::cases(200)).assert_agreement();
}

#[test]
fn an_overflow_in_one_radix_accepts_the_same_in_another() {
    let grammar = "number = decimal / hex\ndecimal = 1*DIGIT\nhex = %x78 1*HEXDIG\n";
    let sound = generator(grammar);
    let run = |greatest_decimal: u64, search: Search| {
        let fits = |text: &str| match text.strip_prefix('x') {
            Some(digits) => u32::from_str_radix(digits, 16).is_ok(),
            None => text.parse::<u64>().is_ok_and(|number| number <= greatest_decimal),
        };
        let parse = |text: &str| match sound.reference().check(text) {
            Ok(()) => refusal((!fits(text)).then_some("too large")),
            Err(_) => refusal(Some("syntax")),
        };
        harness(grammar).outside("numbers", parse).run(&search)
    };
    let known = examples(&run(u32::MAX.into(), Search::cases(0).replay(["xfffffffff"])));
    let later = || Search::cases(300).accept(known.clone());
    run(u32::MAX.into(), later()).assert_agreement();
    assert_eq!(inputs(&run(65_535, later())), ["65536"]);
}

#[test]
fn a_parser_that_takes_nothing_cannot_be_accepted() {
    let dead = harness("json").outside("dead", |_| Reply::Crashed("no such module".to_owned()));
    let first = dead.run(&Search::cases(30));
    assert!(!first.findings[0].can_be_accepted);
    assert_eq!(dead.run(&Search::cases(30).accept(examples(&first))).findings.len(), 1);
}

#[test]
fn what_rests_on_a_guessed_spelling_is_set_apart() {
    let student = generator(r#"S = "(" id { "," id } [ "," ] ")" ; id = /[a-z]+/ ;"#);
    let parse = |text: &str| Reply::verdict(student.reference().check(text).is_ok());
    let report = harness("S -> ( id L )\nL -> , id L | ε\n")
        .outside("student", parse)
        .run(&Search::cases(600));
    assert_eq!(inputs(&report), ["(a,)"], "{report}");
    assert!(!report.unsettled.is_empty());
    assert!(report.unsettled.iter().all(|it| it.rules[0].starts_with("id = /")), "{report}");
}
