//! Builds some packages together, and uses them as their owner would.

use std::{
    env, fs,
    path::Path,
    process::{Command, Stdio},
};

use quartet_codegen::{Engine, Plan, included};
use quartet_grammars::Grammar;

use super::{CALCULATOR, random};
use crate::{ENGINES, Run, file, finish, run_with};

/// Recursion this deep would overflow the stack.
const COUNT: usize = 20_000;

const CHARACTERS: &str = r#"%characters ;
Date  = Digit{4} "-" Month [ Note ] [ "T" { /[^\n]/ } ] ;
Month = "0" /[1-9]/ | "1" /[0-2]/ ;
Note  = "(" /[ -~]/ /[a-z]/{2,3} "ok"i ;
Digit = /[0-9]/ ;"#;

/// Clippy stands in for the compiler, so that one build does for both.
fn cargo(folder: &Path, arguments: &str) {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments.split(' ')).current_dir(folder).env("CARGO_TARGET_DIR", "target");
    let output = command.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver").output().unwrap();
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success() && !stderr.contains("warning"), "{stdout}{stderr}");
}

fn new(grammar: &str, arguments: &[&str]) {
    let run = run_with("new -", arguments, grammar);
    assert_eq!(run.status, 0, "{grammar}\n{}", run.stderr);
}

/// A package whose programs each use parsers that were written as modules.
fn write_uses(folder: &Path) {
    let programs = [
        ("calculator", include_str!("uses/calculator.rs"), CALCULATOR, &[("parser", "hand")][..]),
        (
            "formatter",
            include_str!("uses/formatter.rs"),
            include_str!("lox.ebnf"),
            &[("parser", "hand")],
        ),
        (
            "engines",
            include_str!("uses/engines.rs"),
            CALCULATOR,
            &[("by_nom", "nom"), ("by_chumsky", "chumsky"), ("by_pest", "pest")],
        ),
    ];
    for (name, main, grammar, modules) in programs {
        let folder = folder.join("src/bin").join(name);
        for (module, engine) in modules {
            new(
                grammar,
                &[
                    "--engine",
                    engine,
                    "--module",
                    folder.join(format!("{module}.rs")).to_str().unwrap(),
                ],
            );
        }
        fs::write(folder.join("main.rs"), main).unwrap();
    }
    let plan = Plan::new(&Grammar::read(CALCULATOR).unwrap()).unwrap();
    fs::write(folder.join("src/bin/engines/included.rs"), included(&plan, Engine::Hand)).unwrap();
    let manifest = "[package]\nname = \"uses\"\nedition = \"2024\"\n\n[dependencies]\n\
                    chumsky = \"0.14\"\nnom = \"8\"\npest = \"2\"\npest_derive = \"2\"\n";
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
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
        ("tangled".to_owned(), include_str!("tangled.ebnf").to_owned()),
        ("modes".to_owned(), include_str!("modes.g4").to_owned()),
        ("dates".to_owned(), CHARACTERS.to_owned()),
    ];
    grammars.extend((0..randoms).map(|seed| (format!("random{seed}"), random::grammar(seed))));
    write_uses(&members.join("uses"));
    let manifest = "[workspace]\nmembers = [\"members/uses\"]\nresolver = \"3\"\n\n\
                    [profile.dev]\ndebug = false\nincremental = false\n";
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    fs::write(root.join("rustfmt.toml"), "use_small_heuristics = \"Max\"\n").unwrap();
    fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.lock"), root.join("Cargo.lock"))
        .unwrap();
    for (name, grammar) in &grammars {
        new(grammar, &["--out", members.join(name).to_str().unwrap()]);
    }

    cargo(&root, "fmt --all --check");
    cargo(&root, "test --offline --test agree --bench race");
    cargo(&root, "build --offline --workspace --bins");
    let program = |name: &str| root.join("target/debug").join(name);
    for (name, grammar) in &grammars {
        let written = file(grammar);
        let mut words = vec![written.path().display().to_string()];
        let quoted = shlex::try_quote(program(name).to_str().unwrap()).unwrap().into_owned();
        words.extend(
            ENGINES[..4].iter().map(|one| format!("--jsonl-command={quoted} {one} --jsonl")),
        );
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let run = run_with("fuzz --cases 500 --seed 1 --no-save", &words, "");
        assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    }

    evaluates(&program("calculator"));
    formats(&program("formatter"));
    errors_and_limits_are_alike(&program("engines"));
    for engine in &ENGINES[..4] {
        // Each of these is a loop: through two rules, to the right, to the left, and through two again.
        let (lines, sum) = ("a b;".repeat(COUNT), "1+".repeat(COUNT));
        let long = format!(
            "{lines} let {sum}1; shout {}; a {}b",
            "!".repeat(COUNT),
            "~.".to_owned() + &"b/.".repeat(COUNT)
        );
        parse(&program("tangled"), &[engine], &long).output();
        parse(&program("tangled"), &[engine], &format!("ring {}1", "1,!1..".repeat(COUNT)))
            .output();
        assert_eq!(
            parse(&program("tangled"), &[engine, "--spans"], "SHOUT  ").output(),
            "Program 0..5\n  Line 0..5\n    SHOUT 0..5\n    Marks 7..7\n  Lines 7..7\n"
        );
        parse(&program("tangled"), &[engine], "test 1 < 2 < 3").says(1, "1:12: ");
        let (open, close) = ("(".repeat(20_000), ")".repeat(20_000));
        parse(&program("awkward"), &[engine], &(open.clone() + &close))
            .says(1, "nested more than 256");
        // pest counts levels once the whole text has parsed, so it may meet the missing `)` first.
        let unclosed = if *engine == "pest" { "1:" } else { "nested more than 256" };
        parse(&program("awkward"), &[engine], &open).says(1, unclosed);
    }
}

fn evaluates(calculator: &Path) {
    let run = parse(calculator, &[], "8 - 3 - 2\n2 ^ 3 ^ 2\n-2 ^ 2 * (1 + 0.5)\n1 + * 2");
    assert_eq!(run.output(), "3\n512\n-6\n1:5: expected number, `-` or `(`, found `*`\n");
}

fn formats(formatter: &Path) {
    let tidy = "class A < B {\n  f(x, y) {\n    if (!x) return; else print super.g(x).h + -1;\n  }\n}\n\
                for (var i = 0; i < 3;) {}\n";
    let crammed = "class A<B{f(x,y){if(!x)return;else print super.g(x).h+-1;}}for(var i=0;i<3;){}";
    assert_eq!(parse(formatter, &[], crammed).output(), tidy);
    assert_eq!(parse(formatter, &[], tidy).output(), tidy);
}

fn errors_and_limits_are_alike(engines: &Path) {
    let answer = |input: &str| {
        let output = parse(engines, &[], input).output().to_owned();
        let lines = Vec::from_iter(output.lines());
        assert!(lines == [lines[0]; 4], "{:.400}", output);
        lines[0].to_owned()
    };
    assert_eq!(answer("(1\n + 2 34"), "2:6: expected `+`, `-`, `*`, `/`, `^` or `)`, found `34`");
    assert_eq!(answer("1 + one"), "1:5: expected number, `-` or `(`, found `one`");
    assert_eq!(answer("1 *"), "1:4: expected number, `-` or `(`, found the end of the input");
    let nest = |depth| "(".repeat(depth) + "1" + &")".repeat(depth);
    assert!(answer(&nest(256)).starts_with("(Expr ( (Expr ("));
    assert_eq!(answer(&nest(257)), "1:258: nested more than 256 levels deep");
    assert!(answer(&("1+".repeat(100_000) + "2")).ends_with("(Expr 1)) + (Expr 2))"));
}
