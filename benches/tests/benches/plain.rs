//! The plain parsers read the same languages as the engines.

use quartet_benches::{ENGINES, Shape, Suite};
use quartet_grammars::{Grammar, bundled};
use quartet_harness::{Harness, Search, Style};
use quartet_parsers::Language;

use crate::guests::{self, Judge, Plain};

/// Those that are not raced.
#[allow(dead_code, reason = "nothing calls a plain parser's `main`")]
#[allow(unreachable_pub, reason = "pest derives a public `Rule`")]
#[path = "../../../parsers/examples"]
mod others {
    crate::guests::plain_parsers! { files:
        "prefix": "hand" prefix_hand "nom" prefix_nom "chumsky" prefix_chumsky
            "pest" prefix_pest;
        "variadic": "hand" variadic_hand "nom" variadic_nom "chumsky" variadic_chumsky
            "pest" variadic_pest;
        "boolean": "hand" boolean_hand "nom" boolean_nom "chumsky" boolean_chumsky
            "pest" boolean_pest;
        "tuple": "hand" tuple_hand "nom" tuple_nom "chumsky" tuple_chumsky
            "pest" tuple_pest;
        "relation": "hand" relation_hand "nom" relation_nom "chumsky" relation_chumsky
            "pest" relation_pest;
        "precedence": "hand" precedence_hand "nom" precedence_nom "chumsky" precedence_chumsky
            "pest" precedence_pest;
        "basic": "hand" basic_hand "nom" basic_nom "chumsky" basic_chumsky
            "pest" basic_pest;
    }
}

fn parsers_of(language: &Language) -> impl Iterator<Item = &'static Plain> {
    Plain::all().iter().chain(others::ALL).filter(|plain| plain.language == language.id())
}

fn language(id: &str) -> &'static Language {
    Language::named(id).unwrap()
}

#[test]
fn every_language_has_a_plain_parser_for_every_engine() {
    for language in Language::all() {
        let libraries: Vec<_> = parsers_of(language).map(Plain::library).collect();
        assert!(libraries.starts_with(&ENGINES), "{language:?}");
    }
}

fn harness(language: &Language) -> Harness<'static> {
    Harness::new(&Grammar::read(bundled(language.id()).unwrap()).unwrap()).unwrap()
}

#[track_caller]
fn assert_all_are_right(language: &Language, judge: &Judge, text: &str) {
    for plain in parsers_of(language) {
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
    for language in Language::all() {
        let (harness, judge) = (harness(language), Judge::new(language));
        let generator = harness.generator();
        for seed in 0..300 {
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
    for language in Language::all() {
        let add = |harness: Harness<'static>, plain: &'static Plain| {
            harness.parser(plain.name, |text| (plain.answer)(text).map_err(drop))
        };
        let harness = parsers_of(language).fold(harness(language), add);
        let tokens = if ["pl0", "basic"].contains(&language.id()) { 3 } else { 4 };
        harness.run(&Search::exhaustive(tokens)).assert_agreement();
    }
}

#[test]
fn what_a_librarys_ready_made_parsers_would_let_through_is_refused() {
    let arith = ["1 DIV2", "1DIV 2", "1 MOD_ 2", "007", "1\u{c}+2", "1\u{a0}", "\u{b}1", "٣"];
    let numbers = ["+1", ".5", "1.", "01", "-0", "inf", "-1e999", "18446744073709551615", "1E+2"];
    let others = ["[\u{c}]", "[1,]", "[,]", "{ }", "truex", "\"\t\"", "\"\u{7f}\"", r#""\u+123""#];
    let surrogates = [r#""\ud834\udd1e""#, r#""\ud834\ud834\udd1ex\udd1e""#, r#""\u00e9f\u00é""#];
    let json = [&numbers[..], &others, &surrogates].concat();
    let basic =
        ["1 rem\"", "1 REMARK", "1 LET rem=1", "1 PRINT \"a\n\"", "1\u{131}f", "\r\r\n1END\n"];
    let pl0 = ["begin write 1//\rend//", "var x:=int; begin x:=1end", "begin while 1do _x:=1end"];
    let variadic = ["1.", "1e", "1e+", "+1.5E-3", "add (1,2)", "add1(1,2)", "- 1"];
    let all = [
        ("arith", &arith[..]),
        ("json", &json),
        ("basic", &basic),
        ("pl0", &pl0),
        ("variadic", &variadic),
    ];
    for (language, texts) in all.map(|(id, texts)| (language(id), texts)) {
        let judge = Judge::new(language);
        texts.iter().for_each(|text| assert_all_are_right(language, &judge, text));
    }
}

#[test]
fn length_is_not_nesting() {
    let sum = format!("{}1", "1+".repeat(5_000));
    let texts = [
        ("arith", sum.clone()),
        ("relation", sum.clone()),
        ("precedence", sum.clone()),
        ("basic", format!("1 PRINT {sum}")),
        ("pl0", format!("begin write {sum} end")),
    ];
    for (id, text) in texts {
        let judge = Judge::new(language(id));
        let check = || assert_all_are_right(language(id), &judge, &text);
        let small_stack = std::thread::Builder::new().stack_size(256 << 10);
        std::thread::scope(|scope| drop(small_stack.spawn_scoped(scope, check).unwrap()));
    }
}

/// Trying a failed part again would multiply the time at each level, and these would never end.
#[test]
fn a_mistake_deep_in_the_nesting_is_found_at_once() {
    for (id, level) in [("precedence", "a=a+a*("), ("pl0", "begin if 1 then ")] {
        let text = format!("{}@", level.repeat(24));
        for plain in parsers_of(language(id)) {
            let offset = (plain.answer)(&text).unwrap_err().offset;
            assert_eq!(offset, text.len() - 1, "{id} in {}", plain.name);
        }
    }
}

#[test]
fn a_mistake_far_into_a_line_gets_its_message() {
    let text = format!("{}1 @", " ".repeat(70_000));
    for plain in ["arith", "json"].map(language).into_iter().flat_map(parsers_of) {
        assert_eq!((plain.answer)(&text).unwrap_err().offset, 70_002, "{}", plain.name);
    }
}

#[test]
fn the_judge_refuses_a_wrong_tree_and_a_wrong_verdict() {
    let [arith, json] = ["arith", "json"].map(language).map(Judge::new);
    assert!(arith.is_right("1-2-3", Some("(- (- 1 2) 3)")) && json.is_right("[1 ]", Some("[1]")));
    assert!(!arith.is_right("1-2-3", Some("(- 1 (- 2 3))")) && !json.is_right("1", Some("1.0")));
    assert!(!arith.is_right("1", None) && !json.is_right("[", Some("[")));
}

#[test]
fn they_pass_the_check_that_comes_before_timing() {
    for language in ["arith", "json", "pl0"].map(language) {
        let suite = Suite::new(language);
        for shape in [Shape::Large, Shape::Tiny, Shape::LateError] {
            guests::check(&suite, &suite.workload(shape, 3000).unwrap()).unwrap();
        }
    }
}
