//! `compare`, and `grammar` with `--check` and `--lr`.

use serde_json::json;

use crate::*;

const KEY: &str = "Sum -> Sum + n | n";

#[test]
fn each_answer_is_a_row_even_if_it_cannot_be_read() {
    let files = [KEY, "S -> n R\nR -> + n R | ε", "S -> n + n | n", ""].map(file);
    let [key, right, wrong, empty] = files.each_ref().map(path);
    let run = run_with("compare --json --require ll1", &[key, right, wrong, empty, "gone.txt"], "");
    let results = &run.json()["results"];
    let verdicts = Vec::from_iter((0..4).map(|row| results[row]["verdict"].as_str().unwrap()));
    assert_eq!((run.status, verdicts), (1, vec!["same", "different", "unreadable", "unreadable"]));
    assert_eq!(results[0]["properties"], json!({"ll1": true}));
    assert_eq!(
        (&results[1]["input"], &results[1]["accepted_by"]),
        (&json!("n + n + n"), &json!(key))
    );
    assert_eq!(run_with("compare --require ll1", &[key, right], "").status, 0);
    assert_eq!(run_with("compare --require no-left-recursion", &[key, key], "").status, 1);
    run_with("compare", &["gone.txt", right], "").says(2, "there is no such file");
}

#[test]
fn inputs_stay_text_in_a_spreadsheet() {
    let files = [r#"S = "x" ;"#, r#"S = "x" | "=1,\"" ;"#, r#"S = "x" | "007" ;"#].map(file);
    let csv = run_with("compare --csv", &files.each_ref().map(path), "").stdout;
    assert!(csv.starts_with("file,verdict,input,accepted_by,shortest,up_to,remarks\r\n"));
    assert!(csv.contains(r#",different,"'=1,""","#) && csv.contains(",different,'007,"), "{csv}");
}

#[test]
fn a_rule_goes_to_the_grammars_that_it_fits() {
    let files = [r#"S = "a" T ; T = "b" ;"#, r#"S = "a" "c" ;"#].map(file);
    let [key, other] = files.each_ref().map(path);
    run_with("compare", &[key, other, "--rule", r#"T = "c" ;"#], "").output();
    run_with("compare", &[key, other, "--rule", r#"U = "c" ;"#], "").says(2, "U");
}

#[test]
fn a_pest_grammar_is_compared_by_what_pest_accepts() {
    let folder = tempfile::tempdir().unwrap();
    let [pest, abnf] = ["a.pest", "a.abnf"].map(|name| folder.path().join(name));
    std::fs::write(&pest, r#"word = { SOI ~ ("x" | "xy") ~ "z" ~ EOI }"#).unwrap();
    std::fs::write(&abnf, "word = (%x78 / %x78.79) %x7A\n").unwrap();
    let names = [&abnf, &pest].map(|path| path.to_str().unwrap());
    assert_eq!(run_with("compare --json", &names, "").json()["results"][0]["input"], "xyz");
}

#[test]
fn a_sheet_is_marked() {
    let marked = |sheet: &str| run("grammar tuple --check -", sheet);
    assert!(marked("FOLLOW(Tail) = { ) }").output().starts_with("Right: 1 of 1 answer."));
    let wrong = marked("FOLLOW(Tail) = { a }");
    assert!(
        wrong.status == 1 && wrong.stdout.contains("( Element Tail )\n  too many:  a"),
        "{wrong:?}"
    );
    marked("FIRST(Tale) = { a }").says(1, "no rule `Tale`");
    marked("hello").says(2, "has no answer");
}

#[test]
fn lr_is_in_the_text_the_json_and_the_page() {
    let json = run("grammar - --lr --json", KEY).json();
    assert_eq!(json["lr"], json!({"lr0": false, "slr1": true, "lalr1": true, "lr1": true}));
    let table = &run("grammar - --lr=lr0 --json", KEY).json()["lr_table"];
    assert_eq!(table["conflicts"][0]["example"], json!({"read": ["n"], "next": "+"}));
    let text = run("grammar - --lr=lalr1", KEY).output();
    assert!(text.contains("Sum → Sum • + n  + <end>") && text.contains("acc"), "{text}");
    let page = run("grammar - --lr=lr0 --html", "S -> S '<b>' | '&'").output();
    assert!(page.contains("S → S • &lt;b&gt;</text>") && !page.contains("<b>"));
    assert!(page.contains("<td class=\"conflict\">s3/acc</td>"));
}
