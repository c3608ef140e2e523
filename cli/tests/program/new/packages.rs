//! Builds some packages together, and uses them as their owner would.

use std::{
    env, fs,
    path::Path,
    process::{Command, Stdio},
};

use super::random;
use crate::{ENGINES, Run, file, finish, path, run_with};

/// The ranges of `Note` are those whose names in an error are easy to get wrong.
const CHARACTERS: &str = r#"%characters ;
Date  = Digit{4} "-" Month [ Note ] [ "T" { /[^\n]/ } ] ;
Month = "0" /[1-9]/ | "1" /[0-2]/ ;
Note  = "(" /[ -~]/ /[&-\/]/ /[0-:]/ /[@-\[]/ /[\^-z]/ /[(-*]/ /[9-A]/ ;
Digit = /[0-9]/ ;"#;

/// A list of calls of sixty functions. Its one long rule needs much stack when unoptimised.
fn calls() -> String {
    let calls = (0..60).map(|number| format!(r#""f{number}" "(" Call [ "," Call ] ")""#));
    format!(r#"List = Call [ List ] ; Call = "x" | {} ;"#, Vec::from_iter(calls).join(" | "))
}

/// Clippy stands in for the compiler, so that one build does for both.
fn cargo(folder: &Path, arguments: &str) {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments.split(' ')).current_dir(folder).env("CARGO_TARGET_DIR", "target");
    let output = command.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver").output().unwrap();
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success() && !stderr.contains("warning"), "{stdout}{stderr}");
}

fn parse(program: &Path, arguments: &[&str], input: &str) -> Run {
    let input = file(input);
    let mut command = Command::new(program);
    command.args(arguments).stdin(input.reopen().unwrap());
    finish(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
}

#[test]
#[ignore = "builds the generated packages and their dependencies; .ci/run runs it"]
fn packages_are_clean_and_exact() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("packages");
    let members = root.join("members");
    fs::remove_dir_all(&members).ok();
    let randoms = env::var("QUARTET_RANDOM_GRAMMARS").map_or(1, |count| count.parse().unwrap());
    let mut grammars = vec![
        ("awkward".to_owned(), include_str!("awkward.ebnf").to_owned()),
        ("calls".to_owned(), calls()),
        ("dates".to_owned(), CHARACTERS.to_owned()),
        ("tuple".to_owned(), quartet_grammars::bundled("tuple").unwrap().to_owned()),
    ];
    grammars.extend((0..randoms).map(|seed| (format!("random{seed}"), random::grammar(seed))));
    for (name, grammar) in &grammars {
        let folder = members.join(name);
        let run = run_with("new", &[path(&file(grammar)), "--out", folder.to_str().unwrap()], "");
        assert_eq!(run.status, 0, "{grammar}\n{}", run.stderr);
        // The profile and the workspace are the root's to give.
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        fs::write(folder.join("Cargo.toml"), manifest.split("\n# ").next().unwrap()).unwrap();
    }
    let manifest = "[workspace]\nmembers = [\"members/*\"]\nresolver = \"3\"\n\n\
                    [profile.dev]\ndebug = false\nincremental = false\n";
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.lock"), root.join("Cargo.lock"))
        .unwrap();

    cargo(&root, "fmt --all --check");
    cargo(&root, "test --offline --test agree --bench race");
    let program = |name: &str| root.join("target/debug").join(name);
    for (name, _) in &grammars {
        let mut words = vec![members.join(name).join("grammar.ebnf").display().to_string()];
        let quoted = shlex::try_quote(program(name).to_str().unwrap()).unwrap().into_owned();
        words.extend(
            ENGINES[..4].iter().map(|one| format!("--jsonl-command={quoted} {one} --jsonl")),
        );
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let run = run_with("fuzz --cases 500 --seed 1 --no-save", &words, "");
        assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    }

    let (tuple, nest) = (program("tuple"), |depth| "(".repeat(depth) + "a" + &")".repeat(depth));
    for engine in &ENGINES[..4] {
        parse(&tuple, &[engine], &nest(256)).output();
        parse(&tuple, &[engine], &nest(257)).says(1, "at byte 257: nested more than 256 levels");
        parse(&tuple, &[engine], &format!("({}a)", "a,".repeat(10_000))).output();
        parse(&program("awkward"), &[engine], &"(".repeat(20_000)).says(1, "at byte");
        let calls = "f0(".repeat(300) + "x" + &")".repeat(300) + &" x".repeat(3000);
        parse(&program("calls"), &[engine], &calls).output();
        assert_eq!(
            parse(&tuple, &[engine, "--spans"], " ( a ) ").output(),
            "Tuple 1..6\n  ( 1..2\n  ElList 3..4\n    Element 3..4\n      a 3..4\n    Tail 5..5\n  ) 5..6\n"
        );
    }
}
