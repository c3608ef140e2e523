//! `quartet generate`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{file, path, run, run_with};

#[test]
fn what_is_generated_parses_unless_it_is_meant_to_be_invalid() {
    for (options, is_valid) in
        [("", true), ("--wild", true), ("--invalid", false), ("--invalid --wild", false)]
    {
        let inputs =
            run(&format!("generate pl0 --count 30 --seed 1 --jsonl {options}"), "").output();
        let replies = run("parse pl0 --jsonl --engine table", inputs).output();
        let accepts = |line| serde_json::from_str::<Value>(line).unwrap()["errors"][0].is_null();
        assert_eq!(replies.lines().map(accepts).collect::<Vec<_>>(), [is_valid; 30], "{options}");
    }
}

#[test]
fn a_seed_gives_the_same_inputs() {
    let with = |seed| run(&format!("generate arith --count 20 --seed {seed}"), "").output();
    assert_eq!((with(1), with(1).lines().count()), (with(1), 20));
    assert_ne!(with(1), with(2));
}

#[test]
fn inputs_are_new_and_not_empty_and_their_names_are_words() {
    let by_tokens = r#"S = [ id | "COUNT" id ] ; id = /[a-z]+/ ;"#;
    let by_characters = "s = { (\"count \"? ~ ASCII_ALPHA_LOWER{3,9})? ~ EOI }";
    for grammar in [by_tokens, by_characters] {
        let output = run("generate - --count 12 --seed 1", grammar).output();
        let inputs = BTreeSet::from_iter(output.lines().filter(|line| !line.is_empty()));
        assert_eq!(inputs.len(), 12, "{output}");
        let names = Vec::from_iter(inputs.iter().filter_map(|input| input.rsplit(' ').next()));
        let is_word = |name| {
            include_str!("../../src/work/examples/spelling.rs").contains(&format!("\"{name}\""))
        };
        assert!(names.iter().all(|&name| is_word(name) && name != "count"), "{output}");
    }
    run("generate - --count 3", r#"S = "a" | "b" ;"#).says(0, "some of these repeat");
}

#[test]
fn a_grammar_over_characters_gives_words_and_few_marks_and_blanks() {
    let grammar = "pair = *WSP name *WSP %x3D *WSP DQUOTE *( %x20-21 / %x23-7E ) DQUOTE\n\
                   name = 1*( ALPHA / DIGIT / %x2D / %x5F )\n";
    let output = run("generate - --count 20 --seed 1", grammar).output();
    let is_plain = |line: &&str| {
        line.replacen('=', "", 1).chars().all(|c| c.is_ascii_alphabetic() || c == '"')
    };
    assert!(output.lines().filter(is_plain).count() >= 14, "{output}");
}

#[test]
fn a_sized_input_is_a_file_that_parses() {
    let text = run("generate json --size 50K", "").output();
    assert!(text.len().abs_diff(50 << 10) < 3000, "{}", text.len());
    run("parse json --engine table --format none", text).output();
}

#[test]
fn a_line_end_is_added_only_where_the_grammar_allows_one() {
    let grammar = file(r#"S = "a" ; %skip / / ;"#);
    assert_eq!(run_with("generate", &[path(&grammar)], "").output(), "a");
    for (skipped, ends_line) in [(" ", false), (r"\s", true)] {
        let grammar = file(format!(r#"S = {{ "a" }} ; %skip /{skipped}/ ;"#));
        let long = run_with("generate --size 20K", &[path(&grammar)], "").output();
        assert_eq!(long.ends_with('\n'), ends_line);
    }
}

#[test]
fn what_cannot_be_made_is_said() {
    let (empty, finite) = (file(r#"S = "a" S ;"#), file(r#"S = "a" ;"#));
    run_with("generate", &[path(&empty)], "").says(2, "found no sentence");
    run_with("generate --size 1K", &[path(&finite)], "").says(0, "that long");
    let only_empty = file("S -> S S | ε");
    run_with("generate --size 100M", &[path(&only_empty)], "").says(0, "that long");
    run("generate arith --size 2G", "").says(2, "at most");
}
