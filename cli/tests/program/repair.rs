//! `parse --repair`, and the help that a plain error gets.

use serde_json::{Value, json};

use crate::{file, path, run, run_with};

#[test]
fn each_error_has_its_fix_in_json_and_the_tree_marks_what_is_new() {
    let answer = run("parse json --repair --format json", r#"[ture, {"a": }]"#).json();
    let fixes = answer["errors"].as_array().unwrap().iter().map(|error| &error["fix"]["span"]);
    assert_eq!(Vec::from_iter(fixes), [&json!([1, 5]), &json!([12, 12])]);
    let lines = run("parse arith --repair --jsonl", "\"1 +\"\n\"1\"\n").output();
    let lines: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0]["errors"][0]["fix"], json!({"span": [3, 3], "text": " 0"}));
    assert_eq!(lines[0]["tree"], "(+ 1 <missing <number>>)");
    assert_eq!(lines[1], json!({"tree": "1", "errors": []}));
}

#[test]
fn a_message_names_the_fix_and_shows_the_mended_line() {
    let program = "begin\n  whlie n < 3 do\n    n = (n + 1\nend\n";
    let told = run("parse pl0 --repair --format none", program).says(1, "3 errors").stderr;
    for words in
        ["did you mean `while`?", "use `:=`", "add `)`", "to close this `(`", "n = (n + 1)\n"]
    {
        assert!(told.contains(words), "{words}: {told}");
    }
    let junk = format!("begin read n; {} read m end", ") then ] := ".repeat(20));
    run("parse pl0 --repair", junk).says(1, "found no small fix");
}

#[test]
fn a_plain_error_gets_the_first_fix_as_its_help() {
    for command in ["parse pl0", "eval pl0"] {
        run(command, "begin\n  write 1\n  write 2\nend")
            .says(1, "help: add `;` at the end of the line");
    }
    assert!(run("parse pl0 --format json", "begin write end").json()["errors"][0]["fix"].is_null());
}

#[test]
fn recovery_names_what_may_follow_an_optional_rule() {
    let grammar = file(r#"S = { "if" "<" "a" Args ">" "!" } ; Args = "(" ")" | ;"#);
    let told =
        run_with("parse --recover --format none", &[path(&grammar)], "if <a a> ! if <a a> !")
            .stderr;
    assert_eq!(told.matches("error: expected `(` or `>`, found `a`").count(), 2, "{told}");
}
