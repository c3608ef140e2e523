//! Sentences, sizes and damage.

use std::collections::HashSet;

use quartet_grammars::bundled_ids;
use quartet_harness::{Search, Style};

use crate::{generator, harness};

#[test]
fn sentences_are_valid_and_varied_and_damage_spoils_them() {
    for id in bundled_ids() {
        let (generator, mut seen) = (generator(id), HashSet::new());
        for (seed, style) in (0..40).zip([Style::Tidy, Style::Wild].into_iter().cycle()) {
            let text = generator.sentence(seed, style).unwrap();
            assert_eq!(generator.sentence(seed, style).as_ref(), Some(&text));
            assert!(generator.reference().parse(&text).is_ok(), "{id}: {text:?}");
            let damaged = generator.damaged(seed, &text, style).unwrap();
            assert!(generator.reference().parse(&damaged).is_err(), "{id}: {damaged:?}");
            seen.insert(text);
        }
        assert!(seen.len() > 20, "{id}: {seen:?}");
    }
}

#[test]
fn a_sized_sentence_is_valid_and_near_its_size() {
    for id in bundled_ids().filter(|id| !id.ends_with("-draft")) {
        let generator = generator(id);
        for (size, style) in [(300, Style::Tidy), (3000, Style::Wild), (30_000, Style::Tidy)] {
            let text = generator.sized(1, size, style).unwrap();
            assert!(text.len().abs_diff(size) <= size / 10, "{id}: {} for {size}", text.len());
            assert!(generator.reference().parse(&text).is_ok(), "{id}: {text:?}");
        }
    }
}

#[test]
fn a_token_error_changes_one_token() {
    let generator = generator("pl0");
    let tokens = |text: &str| -> Vec<_> {
        generator.reference().lexer().tokens(text).filter_map(|token| token.terminal()).collect()
    };
    for seed in 0..200 {
        let text = generator.sized(seed, 200, Style::Tidy).unwrap();
        let damaged = generator.with_token_error(seed, &text).unwrap();
        assert!(generator.reference().parse(&damaged).is_err());
        let (old, new) = (tokens(&text), tokens(&damaged));
        let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
        let end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        assert!(start + end + 1 >= old.len().max(new.len()), "{text}\n{damaged}");
    }
}

#[test]
fn an_empty_language_has_no_sentence_and_a_full_one_no_error() {
    assert_eq!(generator(r#"S = "a" S ;"#).sentence(0, Style::Tidy), None);
    assert_eq!(generator(r#"S = "a" S ;"#).sized(0, 100, Style::Tidy), None);
    assert_eq!(generator("S = { c } ; c = /(?s:.)/ ;").damaged(0, "abc", Style::Wild), None);
}

#[test]
fn awkward_grammars_are_searched_to_the_end() {
    for text in [
        r#"S = "a" S ;"#,
        "S = ;",
        r#"S = S | S S | "a" | ;"#,
        r#"S = A "x" ; A = B | ; B = A ; Unused = "u" ;"#,
        r#"S = a b ; a = /x+/ ; b = /x/ ;"#,
        r#"S = "é" { "→" w } ; w = /\p{Greek}+/ ; %skip /_/ ;"#,
        "precedence-draft",
    ] {
        let report = harness(text).parser("all", |_| Ok::<_, ()>(())).run(&Search::cases(300));
        assert_eq!(report.cases, 300, "{text}");
        assert!(report.findings.iter().all(|finding| finding.input.len() <= 2), "{text}: {report}");
        assert!(!report.findings.is_empty(), "{text}");
    }
}

#[test]
fn a_courses_number_is_written_as_a_number_and_not_as_its_name() {
    let generator = generator("S -> num + num");
    for seed in 0..20 {
        let sentence = generator.sentence(seed, Style::Tidy).unwrap();
        assert!(!sentence.contains("num") && sentence.contains(char::is_numeric), "{sentence}");
    }
}
