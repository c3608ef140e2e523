//! `quartet new`: what it writes, what it says, and what it refuses.

mod modules;
mod packages;
mod random;
mod types;

use std::{fs, path::Path};

use tempfile::{TempDir, tempdir};

use crate::{Run, run_with};

const CALCULATOR: &str = include_str!("calculator.ebnf");

fn new_in(folder: &Path, grammar: &str) -> Run {
    run_with("new - --out", &[folder.to_str().unwrap()], grammar)
}

fn new(grammar: &str) -> (Run, TempDir) {
    let folder = tempdir().unwrap();
    (new_in(folder.path(), grammar), folder)
}

fn read(folder: impl AsRef<Path>, file: &str) -> String {
    fs::read_to_string(folder.as_ref().join(file)).unwrap()
}

#[track_caller]
fn refuses(grammar: &str, words: &str) -> Run {
    let (run, folder) = new(grammar);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    run.says(2, words)
}

#[test]
fn each_rule_has_a_function_with_its_production() {
    let (run, folder) = new(r#"type = "(" E' ")" ; E' = Type | "x" ; Type = "y" ;"#);
    run.output();
    for file in ["src/hand.rs", "src/nom.rs", "src/chumsky.rs"] {
        let code = read(&folder, file);
        let after = code.split_once("/// `type = \"(\" E' \")\"`\n").unwrap().1;
        assert!(after.trim_start().starts_with("fn type_rule"), "{code}");
        assert!(code.contains("fn e_prime") && code.contains("fn type_2"), "{code}");
    }
    assert!(read(&folder, "src/grammar.pest").contains("e_prime = _{ type_2 | x }"));
    assert!(read(&folder, "tests/cases.jsonl").contains(r#""tree": "(type ( (E' x) ))""#));
    assert!(!read(&folder, "Cargo.toml").contains("quartet"));
}

#[test]
fn a_token_with_a_large_type_is_boxed_for_chumsky() {
    for (count, boxes) in [(3, 0), (20, 1)] {
        let (_, folder) = new(&format!("S = t ; t = /{}/ ;", "[ab][cd]?".repeat(count)));
        assert_eq!(read(&folder, "src/chumsky.rs").matches(".boxed()").count(), boxes);
    }
}

#[test]
fn a_deep_token_is_cut_into_parts_that_are_written_once() {
    let grammar = r"S = ip | word ; ip = /((0x?[0-7]+|[0-9]+)\.){3}[0-9]+/ ; word = /[0-9a-z.]+/ ;";
    let code = read(new(grammar).1, "src/nom.rs");
    assert!(code.contains("fn ip_part(") && code.lines().count() < 1_000, "{code}");
}

#[test]
fn a_keyword_yields_by_name_to_a_pattern_that_it_never_beats() {
    let (_, folder) =
        new(r#"S = "if" | prefix | full ; prefix = /[a-z]+:/ ; full = /[a-z]+:[a-z]+/ ;"#);
    let code = read(&folder, "src/grammar.pest");
    assert!(code.contains(r#"!(prefix | full) ~ "if""#), "{code}");
}

#[test]
fn the_input_of_the_benchmark_is_long_but_never_too_deep() {
    let opened = |grammar| read(new(grammar).1, "benches/input.txt").matches('(').count();
    assert!((64..=256).contains(&opened(r#"S = "(" S ")" | "x" ;"#)));
    assert!((64..=256).contains(&opened(r#"S = "(" S [ ")" ] | "x" ;"#)));
    assert!(opened(r#"S = "(" ")" [ S ] ;"#) > 4096);
}

#[test]
fn a_file_in_the_way_stops_all_writing() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("README.md"), "mine").unwrap();
    new_in(folder.path(), r#"S = "a" ;"#).says(2, "would replace README.md");
    assert_eq!(read(&folder, "README.md"), "mine");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn the_package_is_named_after_its_folder_as_far_as_cargo_allows() {
    let parent = tempdir().unwrap();
    for (folder, package, library) in [
        ("my-lists", "my-lists", "my_lists"),
        ("nom", "nom", "nom_parsers"),
        ("2 \"labs\"", "parsers-2-labs", "parsers_2_labs"),
    ] {
        let folder = parent.path().join(folder);
        assert!(new_in(&folder, r#"S = "a" ;"#).output().contains(&format!("`{package}`")));
        assert!(read(&folder, "Cargo.toml").contains(&format!("[lib]\nname = \"{library}\"")));
    }
}

#[test]
fn a_package_joins_the_workspace_that_it_is_in() {
    let root = tempdir().unwrap();
    let manifest = "# Mine.\n[workspace]\nmembers = [\"app\", \"all/*\"]\nexclude = [\"apart\"]\n";
    fs::write(root.path().join("Cargo.toml"), manifest).unwrap();
    for (folder, is_member) in [("all/one", true), ("apart/two", false), ("new/three", true)] {
        let folder = root.path().join(folder);
        assert_eq!(new_in(&folder, r#"S = "a" ;"#).status, 0);
        assert_eq!(read(&folder, "Cargo.toml").contains("[profile"), !is_member);
    }
    assert_eq!(read(&root, "Cargo.toml"), manifest.replace("*\"]", "*\", \"new/three\"]"));
}

#[test]
fn the_package_and_its_grammar_give_a_course_token_one_name() {
    let (_, folder) = new("S -> let id");
    let grammar = folder.path().join("grammar.ebnf");
    let run = run_with("parse --format json -e let", &[grammar.to_str().unwrap()], "");
    let name = run.json()["errors"][0]["expected"][0].to_string();
    assert!(read(&folder, "src/tree.rs").contains(&format!("Kind::Id => {name},")), "{name}");
}

#[test]
fn a_dangling_else_goes_with_the_nearest_if() {
    for grammar in [
        r#"S = "if" S [ "else" S ] | "x" ;"#,
        r#"S = "if" S | "if" S "else" S | "x" ;"#,
        r#"S = "if" S Else | "while" S | "x" ; Else = "else" S | ;"#,
    ] {
        new(grammar).0.says(0, "goes with the nearest");
    }
}

#[test]
fn another_ambiguity_is_settled_only_if_that_loses_no_sentence() {
    new(r#"S = "a" | T ; T = "a" | "b" ;"#).0.says(0, "`S` can read `a` in two ways");
    // Here the nearest `if` would take the `else` that `T` must have.
    refuses(r#"T = S "else" S ; S = "if" S [ "else" S ] | "x" ;"#, "cannot choose");
    // Whether `A` must leave the `a` depends on its caller.
    let (run, folder) = new(r#"S = "x" A | "y" A "a" ; A = "a" | ε ;"#);
    run.says(0, "`A` cannot choose its way on `a <end>`").says(0, "the trees have the new rules");
    assert!(!read(&folder, "grammar.ebnf").contains(r#"A "a""#));
}

#[test]
fn operators_without_precedence_are_refused_with_the_cure() {
    refuses(r#"E = E "+" E | "n" ;"#, "%left").says(2, "`n + n + n` has two trees");
    refuses(r#"E = E "+" E | "-" E | "n" ; %left "+" ;"#, "precedence is not given");
}

#[test]
fn what_an_engine_cannot_express_is_refused_at_its_place() {
    refuses("S = word ;\nword = /\\b[a-z]+/ ;", "tests the text before it").says(2, ":2:");
    refuses("S = word ;\nword = /[ab]*a[ab]{12}/ ;", "too intricate").says(2, ":2:");
    refuses("S = T ;\nT = \"a\"{300} ;", "count too large").says(2, ":2:");
    refuses("# A comment.\n\n\nS = S w | w ;\nw = /^w/ ;", "tests the text").says(2, ":5:");
    refuses(r#"S = { [ "a" ] } "b" ;"#, "repeats something that can be empty");
    refuses(r#"S = "a" S ;"#, "the language is empty");
}

#[test]
fn a_lexer_rule_that_cannot_be_followed_is_refused_at_its_place() {
    for (rules, words) in [
        ("C : '(' C? ')' ;", "C is recursive"),
        ("C : '(' .*? ')' C? ;", "C is recursive"),
        ("D : 'd'* -> pushMode(0) ; C : 'c' ;", "without reading anything"),
        ("D : 'd' -> type(EOF) ; C : 'c' ;", "commands that the parsers cannot follow"),
        ("C : 'c'+ ; D : 'c' EOF -> type(C) ;", "can win by reading `EOF`"),
    ] {
        refuses(&format!("grammar G;\ns : C ;\n{rules}"), words).says(2, ":3:");
    }
}

#[test]
fn a_list_is_no_nesting_however_it_is_written() {
    let nests = |grammar| read(new(grammar).1, "src/hand.rs").matches("nested(Self::s)").count();
    assert_eq!(nests(r#"S = "a" [ B ] ; B = "b" C ; C = "c" S | "d" S ;"#), 0);
    assert_eq!(nests(r#"S = "a" S | "b" ;"#), 0);
    assert_eq!(nests(r#"S = "(" S ")" S | ε ;"#), 1);
    assert_eq!(nests(r#"S = Item S | "end" ; Item = "x" | "{" S ;"#), 1);
    assert_eq!(nests(r#"S = "-" S | "(" S ")" | "n" ;"#), 2);
    new(r#"A = "a" A | "b" B | ε ; B = "c" B | "d" A ;"#).0.says(0, "counts as nesting");
}

#[test]
fn counts_and_lists_keep_the_authors_rules_and_need_no_note() {
    for grammar in [
        r#"S = "<" Marks "x" | ">" Marks "!" "!" "!" ; Marks = "!"{1,2} ;"#,
        r#"S = "[" { S "," } S "]" | "x" ;"#,
        r#"S = Item S | "end" ; Item = "x" | "{" S ;"#,
    ] {
        let (run, _) = new(grammar);
        assert_eq!((run.status, &*run.stderr), (0, ""));
    }
}

#[test]
fn rules_that_no_sentence_uses_get_no_code() {
    let (run, folder) = new(r#"S = "a" | "b" Endless ; Endless = "c" Endless ; Spare = "d" ;"#);
    run.says(0, "no sentence uses `Endless`, `Spare`");
    assert!(!read(&folder, "src/nom.rs").contains("fn endless"));
}
