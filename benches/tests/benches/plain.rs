//! The plain parsers read the same languages as the engines.

use quartet_benches::{Shape, Suite};
use quartet_grammars::{Grammar, bundled};
use quartet_harness::{Harness, Search, Style};
use quartet_parsers::Language;

use crate::guests::{self, Judge, Plain};

fn languages() -> [&'static Language; 2] {
    ["arith", "json"].map(|id| Language::named(id).unwrap())
}

fn harness(language: &Language) -> Harness<'static> {
    Harness::new(&Grammar::read(bundled(language.id()).unwrap()).unwrap()).unwrap()
}

#[track_caller]
fn assert_all_are_right(language: &Language, judge: &Judge, text: &str) {
    for plain in Plain::of(language) {
        let answer = (plain.answer)(text);
        let is_right = judge.is_right(text, answer.as_deref().ok());
        assert!(is_right, "{} on {text:.200?}: {answer:?}", plain.name);
        if let Err(complaint) = answer {
            assert!(text.is_char_boundary(complaint.offset) && !complaint.message.is_empty());
        }
    }
}

/// These parsers have no nesting limit, so the inputs stay far below ours.
#[test]
fn generated_and_damaged_inputs_get_the_grammars_verdicts_and_trees() {
    for language in languages() {
        let (harness, judge) = (harness(language), Judge::new(language));
        let generator = harness.generator();
        for seed in 0..600 {
            let style = if seed % 4 == 0 { Style::Tidy } else { Style::Wild };
            let sentence = generator.sentence(seed, style).unwrap();
            let damaged = generator.damaged(seed, &sentence, style).unwrap();
            assert_all_are_right(language, &judge, &sentence);
            assert_all_are_right(language, &judge, &damaged);
        }
    }
}

#[test]
fn every_short_run_of_tokens_gets_the_grammars_verdict() {
    for language in languages() {
        let add = |harness: Harness<'static>, plain: &'static Plain| {
            harness.parser(plain.name, |text| (plain.answer)(text).map_err(drop))
        };
        let harness = Plain::of(language).fold(harness(language), add);
        harness.run(&Search::exhaustive(4)).assert_agreement();
    }
}

#[test]
fn what_a_librarys_ready_made_parsers_would_let_through_is_refused() {
    let arith = ["1 DIV2", "1DIV 2", "1 MOD_ 2", "007", "1\u{c}+2", "1\u{a0}", "\u{b}1", "٣"];
    let numbers = ["+1", ".5", "1.", "01", "-0", "inf", "-1e999", "18446744073709551615", "1E+2"];
    let others = ["[\u{c}]", "[1,]", "[,]", "{ }", "truex", "\"\t\"", "\"\u{7f}\"", r#""\u+123""#];
    let surrogates = [r#""\ud834\udd1e""#, r#""\ud834\ud834\udd1ex\udd1e""#, r#""\u00e9f\u00é""#];
    let json = [&numbers[..], &others, &surrogates].concat();
    for (language, texts) in languages().into_iter().zip([&arith[..], &json]) {
        let judge = Judge::new(language);
        texts.iter().for_each(|text| assert_all_are_right(language, &judge, text));
    }
}

#[test]
fn length_is_not_nesting() {
    let arith = Language::named("arith").unwrap();
    let judge = Judge::new(arith);
    let check = || assert_all_are_right(arith, &judge, &format!("{}1", "1+".repeat(20_000)));
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    std::thread::scope(|scope| drop(small_stack.spawn_scoped(scope, check).unwrap()));
}

#[test]
fn a_mistake_far_into_a_line_gets_its_message() {
    let text = format!("{}1 @", " ".repeat(70_000));
    for plain in Plain::all() {
        assert_eq!((plain.answer)(&text).unwrap_err().offset, 70_002, "{}", plain.name);
    }
}

#[test]
fn the_judge_refuses_a_wrong_tree_and_a_wrong_verdict() {
    let [arith, json] = languages().map(Judge::new);
    assert!(arith.is_right("1-2-3", Some("(- (- 1 2) 3)")) && json.is_right("[1 ]", Some("[1]")));
    assert!(!arith.is_right("1-2-3", Some("(- 1 (- 2 3))")) && !json.is_right("1", Some("1.0")));
    assert!(!arith.is_right("1", None) && !json.is_right("[", Some("[")));
}

#[test]
fn they_pass_the_check_that_comes_before_timing() {
    for language in languages() {
        let suite = Suite::new(language);
        for shape in [Shape::Large, Shape::Tiny, Shape::LateError] {
            guests::check(&suite, &suite.workload(shape, 3000).unwrap()).unwrap();
        }
    }
}
