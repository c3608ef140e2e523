use serde_json::json;

use crate::*;

fn engines_and_table() -> impl Iterator<Item = &'static str> {
    ENGINES.into_iter().chain(["table"])
}

#[test]
fn every_engine_gives_the_tree_or_the_exact_error() {
    let expected = [")", "*", "+", "-", "DIV", "MOD"];
    let error =
        json!({"tree": null, "errors": [{"kind": "unexpected", "at": 7, "expected": expected}]});
    for engine in engines_and_table() {
        let parse =
            |format, text| run(&format!("parse arith --engine {engine} --format {format}"), text);
        assert_eq!(parse("sexp", "5 + 3 - 2").output(), "(- (+ 5 3) 2)\n");
        assert_eq!(parse("none", "5 + 3 - 2").output(), "");
        assert_eq!(parse("none", "(1 + 2 3)").says(1, "<stdin>:1:8").stdout, "");
        let run = parse("json", "(1 + 2 3)");
        assert_eq!((run.status, run.json()), (1, error.clone()));
    }
}

#[test]
fn text_may_start_with_a_hyphen() {
    assert_eq!(run("parse relation -e -a --format sexp", "").output(), "(- a)\n");
}

#[test]
fn the_concrete_tree_has_every_token_and_its_empty_leaves() {
    assert_eq!(
        run("parse tuple --concrete --format sexp", "(a)").output(),
        "(Tuple ( (ElList (Element a) (Tail ε)) ))\n"
    );
}

#[test]
fn a_grammar_file_gives_its_concrete_tree() {
    let grammar = file(r#"List = "[" { number } "]" ; number = /[0-9]+/ ;"#);
    let parse = |options| run_with(options, &[path(&grammar)], "[1 2] 3");
    assert_eq!(
        parse("parse --format sexp --prefix").says(0, "left over: `3`").stdout,
        "(List [ 1 2 ])\n"
    );
    assert_eq!(
        parse("parse --format json --recover").json()["errors"][0]["skipped"],
        json!([6, 7])
    );
}

#[test]
fn prefix_leaves_the_rest_only_where_a_sentence_could_end() {
    for engine in engines_and_table() {
        let parse =
            |text| run_with("parse arith --prefix --format json --engine", &[engine], text).json();
        assert_eq!(
            parse("5 + 3 plus é"),
            json!({"tree": "(+ 5 3)", "errors": [], "rest": "plus é"})
        );
        assert_eq!(parse("5 "), json!({"tree": "5", "errors": [], "rest": ""}));
        let unfinished = parse("5 + plus");
        assert_eq!((&unfinished["errors"][0]["at"], unfinished.get("rest")), (&json!(4), None));
    }
}

#[test]
fn a_million_openers_are_too_deep() {
    let run = run("parse arith --format json", "(".repeat(1_000_000));
    assert_eq!(run.json()["errors"], json!([{"kind": "too-deep", "at": 257}]));
}

#[test]
fn recovery_says_what_it_assumed_and_prints_the_tree() {
    let program = "begin\n  write (1;\n  x = 2;\n  write 3 ) ) ;\n  call p q ()\nend";
    for engine in engines_and_table() {
        let run = run_with("parse pl0 --recover --format sexp --engine", &[engine], program)
            .says(1, "^ `)` is missing here")
            .says(1, "^ taken to be `:=`")
            .says(1, "^^^ skipped to `;`")
            .says(1, "^ skipped, as `(` comes next")
            .says(1, "4 errors in <stdin>");
        assert_eq!(run.stdout, "(block (begin (write 1) (:= x 2) (write 3) (call p)))\n");
    }
}

#[test]
fn the_first_error_of_a_recovery_says_what_was_expected() {
    run("parse pl0 --recover", "begin while x write 1; x := 2 end")
        .says(1, "`>=` or `do`, found `write`")
        .says(1, "^^^^^^^ skipped to `;`");
}

#[test]
fn a_person_sees_fifty_errors_and_json_has_them_all() {
    let program = format!("begin {} x := 0 end", "x = 1;\n".repeat(70));
    let shown = run("parse pl0 --recover", &program).says(1, "the 50 above, and 20 more");
    assert_eq!(shown.stderr.matches("error: ").count(), 50);
    let answer = run("parse pl0 --recover --format json", &program).json();
    assert_eq!(answer["errors"].as_array().unwrap().len(), 70);
}

#[test]
fn the_reference_recovers_where_the_engines_cannot() {
    let recovered = run("parse arith --recover --engine nom --format sexp", "(1 + 2")
        .says(1, "in place of nom");
    assert_eq!(recovered.stdout, "(+ 1 2)\n");
    run("parse arith-draft --recover", "1").says(2, "needs an LL(1) grammar");
}
