//! `quartet grammar`, and the other commands on a user's grammar file.

use serde_json::json;

use crate::{file, path, run, run_with};

const DANGLING_ELSE: &str = r#"S = "if" S [ "else" S ] | "s" ;"#;

#[test]
fn json_has_the_sets_of_the_rules_but_not_of_their_helpers() {
    let report = run("grammar - --json", DANGLING_ELSE).json();
    assert_eq!((&report["start"], &report["ll1"]), (&json!("S"), &json!(false)));
    assert_eq!(report["nullable"], json!([]));
    assert_eq!(report["first"], json!({"S": ["if", "s"]}));
    assert_eq!(report["follow"], json!({"S": ["<end>", "else"]}));
    assert_eq!(
        report["conflicts"],
        json!([{
            "rule": "S", "kind": "FIRST/FOLLOW", "tokens": ["else"], "productions": [3, 4],
            "alternatives": ["\"else\" S", "ε"], "cure": "left-factor",
            "example": {"read": ["if", "if", "s"], "next": "else"},
        }])
    );
    assert_eq!(report["ambiguity"]["sentence"], json!(["if", "if", "s", "else", "s"]));
}

#[test]
fn a_transformed_grammar_can_be_piped_back() {
    for command in
        ["arith-draft --remove-left-recursion", "tuple-draft --left-factor", "json --to-bnf"]
    {
        let result = run(&format!("grammar {command}"), "").output();
        assert!(
            run("grammar -", &result).output().starts_with("The grammar is LL(1)."),
            "{command}"
        );
        assert_eq!(run(&format!("grammar {command} --json"), "").json()["grammar"], result);
    }
}

#[test]
fn a_transformation_that_falls_short_says_so_and_still_prints_a_grammar() {
    let result =
        run("grammar arith-draft --left-factor", "").says(0, "left recursion must be removed");
    assert!(result.stdout.starts_with("Expression = Expression AddOp Term | Term ;"));
    run("grammar - --left-factor", DANGLING_ELSE).says(0, "the result is not LL(1)");
}

#[test]
fn faults_are_reported_and_are_no_failure() {
    let report = run("grammar -", "S -> S | a Missing | L\nL -> b L\nLost -> c")
        .says(0, "never comes to `Lost`")
        .stdout;
    for part in ["terminals\n  Missing", "start\n  Lost", "sentence\n  L", "themselves\n  S → S"]
    {
        assert!(report.contains(part), "{part:?} in {report}");
    }
}

#[test]
fn errors_and_warnings_have_their_place() {
    run("grammar -", "S = \"a\" ;\nT = ( \"+\" ;").says(2, "<stdin>:2:5");
    run("grammar -", "S = \"a\" , ? any comet ? ;").says(0, "<stdin>:1:11");
}

#[test]
fn the_reading_of_brackets_can_be_overridden_wherever_a_file_is_taken() {
    let grammar = file("S -> a { S } | ε");
    let with = |command: &str, input: &str| run_with(command, &[path(&grammar)], input);
    assert!(with("grammar", "").output().contains("read as terminals:  { }"));
    assert!(with("grammar --brackets notation", "").output().contains("read as notation:  { }"));
    assert_eq!(with("parse", "a a").status, 1);
    assert_eq!(with("parse --brackets notation", "a a").status, 0);
    assert_eq!(
        (with("tokens", "{").status, with("tokens --brackets notation", "{").status),
        (0, 1)
    );
    assert!(with("generate --count 20 --seed 1", "").output().contains('{'));
    assert!(
        !with("generate --count 20 --seed 1 --brackets notation", "")
            .says(0, "run together")
            .stdout
            .contains('{')
    );
}

#[test]
fn a_wide_table_is_listed_and_control_characters_are_escaped() {
    let keywords: String = (0..90).map(|n| format!("\"k{n}\" | ")).collect();
    let report = run("grammar -", format!("S = {keywords} \"\\u{{1b}}\" ;")).output();
    assert!(report.contains("S  91     \\u001b") && !report.contains('\u{1b}'), "{report}");
}
