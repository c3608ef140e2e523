//! `--module` and `--check`.

use std::{fs, path::Path};

use tempfile::tempdir;

use super::CALCULATOR;
use crate::{Run, run_with};

fn module(command: &str, path: &Path, grammar: &str) -> Run {
    run_with(&format!("new - --engine {command} --module"), &[path.to_str().unwrap()], grammar)
}

#[test]
fn a_module_is_checked_and_replaced_until_someone_edits_it() {
    let folder = tempdir().unwrap();
    let (path, one, two) = (folder.path().join("src/parser.rs"), r#"S = "a" ;"#, r#"S = "b" ;"#);
    module("hand --check", &path, one).says(1, "does not exist");
    assert!(!folder.path().join("src").exists());
    module("hand", &path, one).output();
    let first = fs::read_to_string(&path).unwrap();
    fs::write(&path, first.replace('\n', "\r\n")).unwrap();
    module("hand --check", &path, one).output();
    module("hand --check", &path, two).says(1, "is out of date");
    module("nom --check", &path, one).says(1, "is out of date");
    module("hand", &path, two).output();
    module("hand --check", &path, two).output();

    for mine in [first + "// Mine.\n", "fn mine() {}".into(), String::new()] {
        fs::write(&path, &mine).unwrap();
        module("hand", &path, one).says(2, "has been edited");
        module("hand --check", &path, one).says(1, "has been edited");
        assert_eq!(fs::read_to_string(&path).unwrap(), mine);
    }
    module("hand", folder.path(), one).says(2, "is not a file");
}

#[test]
fn a_module_needs_an_engine_and_a_package_takes_none() {
    run_with("new arith --module parser.rs", &[], "").says(2, "--engine");
    run_with("new arith --out parsers --engine nom", &[], "").says(2, "cannot be used with");
    run_with("new arith", &[], "").says(2, "--out");
}

#[test]
fn the_manual_shows_the_calculator_that_is_tested() {
    let manual = include_str!("../../../../docs/new.md");
    assert!(manual.contains(CALCULATOR) && manual.contains(include_str!("uses/calculator.rs")));
}
