//! Grammar files in the notations that others publish.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::{file, path, run, run_with};

const SETTINGS: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../grammars/tests/files/settings.abnf");

const LEXER: &str = "lexer grammar L; import Words; OPEN : '{' -> pushMode(CODE) ; TEXT : ~'{'+ ;
    mode CODE; CLOSE : '}' -> popMode ; NAME : LETTER+ ; SPACE : ' ' -> skip ;";

/// A folder with a split ANTLR grammar and a pest one, and the paths of the two.
fn folder() -> (TempDir, [String; 2]) {
    let folder = TempDir::new().unwrap();
    for (name, text) in [
        (
            "P.g4",
            "parser grammar P; options { tokenVocab = L; } page : (TEXT | OPEN NAME+ CLOSE)+ EOF ;",
        ),
        ("L.g4", LEXER),
        ("Words.g4", "lexer grammar Words; fragment LETTER : [a-z] ;"),
        ("list.pest", r#"list = { SOI ~ ("a" | "ab" | "c")+ ~ EOI } WHITESPACE = _{ " " }"#),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let paths = ["P.g4", "list.pest"].map(|name| folder.path().join(name).display().to_string());
    (folder, paths)
}

#[test]
fn what_generate_makes_parse_accepts() {
    let (_folder, [antlr, pest]) = folder();
    let tags = file(
        r#"all = { SOI ~ tag+ ~ EOI } tag = { "<" ~ PUSH(name) ~ ">" ~ tag* ~ "</" ~ POP ~ ">" }
        name = @{ ASCII_ALPHA{4,} } WHITESPACE = _{ " " }"#,
    );
    for grammar in [SETTINGS, &antlr, &pest, path(&tags)] {
        for more in ["", "--wild", "--size 300"] {
            let inputs =
                run_with(&format!("generate --count 10 --seed 1 --jsonl {more}"), &[grammar], "");
            let answers = run_with("parse --jsonl", &[grammar], &inputs.stdout).output();
            assert_eq!(
                answers.matches(r#""errors":[]"#).count(),
                10,
                "{grammar} {more}: {answers}"
            );
        }
    }
}

#[test]
fn an_antlr_grammar_finds_the_files_beside_it() {
    let (folder, [antlr, _]) = folder();
    let tree = run_with("parse --format sexp", &[&antlr], "a}{b c}").output();
    assert_eq!(tree, "(page a} { b c })\n");
    run_with("parse", &[&antlr], "{b 1 c}").says(1, "unexpected `1`");
    run_with("grammar --to-bnf", &[&antlr], "").says(0, "may have another language");
    fs::remove_file(folder.path().join("Words.g4")).unwrap();
    run_with("parse", &[&antlr], "").says(2, "needs Words.g4");
}

#[test]
fn a_report_over_characters_shows_ranges() {
    let report = run_with("grammar --start integer --json", &[SETTINGS], "").json();
    assert_eq!((&report["notation"], &report["characters"]), (&json!("abnf"), &json!(true)));
    assert_eq!(report["first"]["integer"], json!(["-", "[0-9]"]));
    let text = run_with("grammar --start integer", &[SETTINGS], "").output();
    assert!(text.lines().next().unwrap().contains("integer comes to only 2 of its"), "{text}");
}

#[test]
fn the_headline_tells_of_an_empty_language() {
    let text = run("grammar -", r#"S = S "a" ;"#).output();
    let headline =
        "The grammar's table has no conflict, but it is left-recursive. Its language is empty";
    assert!(text.starts_with(headline), "{text}");
}

#[test]
fn the_json_tells_a_terminal_from_a_rule_of_the_same_name() {
    let report = run("grammar - --json", r#"S = "S" S | ;"#).json();
    assert_eq!(report["productions"][0]["body"], json!(["S", "S"]));
    assert_eq!(report["productions"][0]["kinds"], json!(["terminal", "rule"]));
}

#[test]
fn other_commands_tell_of_a_doubt_in_a_line() {
    let grammar = file("s = \"a\" / b / c / d / e");
    let parsed = run_with("parse --notation abnf --format none", &[path(&grammar)], "A");
    let lines: Vec<&str> = parsed.stderr.lines().collect();
    assert!(lines[0].contains(":1:11: no rule defines `b`"), "{parsed:?}");
    assert_eq!(
        (parsed.status, &lines[3..]),
        (0, &["note: and 1 more, which `quartet grammar` shows"][..])
    );
}

#[test]
fn a_language_of_ours_can_start_from_another_rule() {
    assert_eq!(run("parse tuple --start Element --format sexp", "a").output(), "(Element a)\n");
    run("parse tuple --start Elephant", "a").says(2, "no rule is named `Elephant`");
}

#[test]
fn an_ambiguous_input_gets_a_note_or_its_keys() {
    run("parse precedence-draft --format none", "1 - 2 - 3").says(0, "--both-trees");
    run("parse precedence-draft --format none", "1 - 2").output();
    let answer = run("parse precedence-draft --format json --both-trees", "1 - 2 - 3").json();
    assert_eq!(answer["ambiguous"], json!([0, 9]));
    assert!(answer["second_tree"].is_string() && answer["second_tree"] != answer["tree"]);
}
