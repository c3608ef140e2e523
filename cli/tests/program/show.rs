//! `quartet show`.

use std::{fs, path::Path};

use super::*;

fn repository_file(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)).unwrap()
}

fn show(arguments: &str) -> String {
    run(&format!("show {arguments}"), "").output()
}

#[test]
fn the_code_is_that_of_the_real_files() {
    let shown = show("arith Factor --tuned --width 100");
    assert!(shown.starts_with("Factor = \"(\" Expression \")\" | number\n"));
    let mut files = Vec::new();
    for panel in shown.split("\n── ").skip(1) {
        let (heading, code) = panel.split_once('\n').unwrap();
        let file = heading.split(' ').find(|word| word.contains('/')).unwrap();
        assert!(code.contains("factor") && !code.contains("add_op"), "{code}");
        assert!(repository_file(&format!("parsers/src/{file}")).contains(code), "{code}");
        files.push(file.trim_start_matches("arith/"));
    }
    assert_eq!(files, ["hand.rs", "nom.rs", "chumsky.rs", "grammar.pest", "pest.rs"]);
}

#[test]
fn a_rule_comes_with_its_helpers() {
    assert!(show("precedence Expr --tuned").contains("fn binds_tighter("));
    assert!(!show("precedence Op --tuned").contains("binds_tighter"));
    assert!(show("pl0 StatementList").contains("fn broken_statement<"));
    assert!(show("arith Factor --tuned").contains("\ngroup "));
}

#[test]
fn the_recovering_parsers_are_shown_on_request() {
    let shown = show("pl0 While --recover");
    assert_eq!(shown.matches(" pl0/recovery/").count(), 5);
    assert!(
        shown.contains("recover | Token::Do") && !show("pl0 While --tuned").contains("recover")
    );
}

#[test]
fn a_wider_terminal_gets_more_columns() {
    let beside_hand = |width| {
        let shown = show(&format!("arith Factor --width {width}"));
        let headings = shown.lines().find(|line| line.starts_with("── hand")).unwrap();
        ENGINES.iter().filter(|engine| headings.contains(&format!("── {engine} "))).count()
    };
    assert_eq!([80, 140, 320].map(beside_hand), [1, 2, 4]);
}

#[test]
fn a_rule_goes_by_its_name_in_the_grammar_or_the_code() {
    assert_eq!(show("arith add_op"), show("arith AddOp"));
    assert_eq!(show("arith number"), show("arith tokens"));
    let all = show("arith");
    assert!(all.contains(&show("arith MultOp")) && all.ends_with(&show("arith tokens")));
    assert!(!all.contains('\x1b'));
}

#[test]
fn what_cannot_be_shown_is_explained() {
    run("show arith Fcator", "").says(2, "did you mean `Factor`?");
    run("show tuple Zzz", "").says(2, "there are Tuple, ElList, Tail, Element, tokens");
    run("show arith-draft", "").says(2, "only a grammar");
    run("show arith --recover", "").says(2, "no parsers that recover");
    run("show arith --width 0", "").says(2, "--width");
}

#[test]
fn the_picture_holds_the_text() {
    let svg = show("relation RelOp --format svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let words = |line: roxmltree::Node<'_, '_>| -> String {
        line.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect()
    };
    let lines = document.descendants().filter(|node| node.has_tag_name("text")).map(words);
    let text = show("relation RelOp");
    assert!(lines.eq(text.lines().filter(|line| !line.is_empty())));
}

#[test]
fn the_picture_in_the_docs_is_up_to_date() {
    let arguments = "arith Factor --width 140 --format svg";
    assert!(
        repository_file("docs/side-by-side.svg") == show(arguments),
        "run `quartet show {arguments} > docs/side-by-side.svg`"
    );
}

#[test]
fn plain_shows_the_five_files_that_can_be_copied() {
    let shown = run("show arith Factor --plain", "");
    for library in ["hand", "nom", "chumsky", "pest", "winnow"] {
        assert!(shown.stdout.contains(&format!("examples/arith_{library}.rs")), "{shown:?}");
    }
    assert!(shown.stdout.contains("cut(") && !shown.stdout.contains("Token::"), "{shown:?}");
    assert!(!show("arith Factor").contains("winnow"));
    assert_eq!(show("pl0 --plain"), show("pl0"));
    run("show pl0 --plain --tuned", "").says(2, "cannot be used with");
}

#[test]
fn the_plain_parsers_come_first_with_all_that_their_rules_use() {
    let shown = show("tuple");
    for part in [
        "enum Element",
        "fn expect(",
        "fn symbol<",
        "fn parts<",
        "preceded(a, b)",
        "self.el_list()",
    ] {
        assert!(shown.contains(part), "{part}");
    }
    assert_eq!(shown.matches("enum Element").count(), 1);
    assert!(
        ["inline", "rena", "nested(", "listed("]
            .iter()
            .all(|word| !show("tuple Tail").contains(word))
    );
    for parsers in ["", "--tuned"] {
        assert!(show(&format!("tuple Tail {parsers}")).starts_with("Tail = \",\" ElList | ε\n"));
    }
}
