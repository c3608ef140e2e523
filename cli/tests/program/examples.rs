use std::{fs, path::Path};

use quartet_parsers::{Evaluation, Language};

use crate::*;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");

/// Runs an example from its own folder, so that messages name it without a path.
fn run_example(language: &Language, example: &Path, engine: &str) -> Run {
    let command: &[&str] = match language.evaluation() {
        Evaluation::None => &["parse", "--format", "sexp"],
        _ => &["eval"],
    };
    let child = Command::new(env!("CARGO_BIN_EXE_quartet"))
        .current_dir(example.parent().unwrap())
        .args(command)
        .args(["--engine", engine, language.id()])
        .arg(example.file_name().unwrap())
        .stdin(fs::File::open(example.with_extension("in")).map_or(Stdio::null(), Stdio::from))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn();
    finish(child.unwrap())
}

#[test]
fn every_example_gives_the_result_beside_it_through_every_engine() {
    let is_example =
        |path: &Path| !["in", "out", "err"].iter().any(|kind| path.extension().unwrap() == *kind);
    for language in Language::all() {
        let files = fs::read_dir(Path::new(EXAMPLES).join(language.id())).unwrap();
        let examples: Vec<_> =
            files.map(|file| file.unwrap().path()).filter(|path| is_example(path)).collect();
        assert!(!examples.is_empty(), "{language:?}");
        for example in examples {
            let beside =
                |kind| fs::read_to_string(example.with_extension(kind)).unwrap_or_default();
            let (stdout, stderr) = (beside("out"), beside("err"));
            let expected = Run { status: i32::from(!stderr.is_empty()), stdout, stderr };
            for engine in ENGINES {
                assert_eq!(
                    run_example(language, &example, engine),
                    expected,
                    "{example:?} {engine}"
                );
            }
        }
    }
}

#[test]
fn hailstone_from_27_has_112_terms() {
    let next = |&n: &u32| (n > 1).then(|| if n % 2 == 0 { n / 2 } else { 3 * n + 1 });
    let terms: Vec<_> = std::iter::successors(Some(27), next).map(|n| format!("{n}\n")).collect();
    assert_eq!(terms.len(), 112);
    for (id, file, prompt) in [("basic", "hailstone.bas", " ? "), ("pl0", "hailstone.pl0", "")] {
        for engine in ENGINES {
            let program = format!("{EXAMPLES}/{id}/{file}");
            let output = run_with("eval", &[id, &program, "--engine", engine], "27\n").output();
            assert_eq!(output, format!("{prompt}{}", terms.concat()));
        }
    }
}

#[test]
fn the_manual_shows_each_grammar_as_its_file_has_it() {
    let manual = fs::read_to_string(Path::new(EXAMPLES).join("../docs/languages.md")).unwrap();
    for id in Language::all().iter().map(Language::id) {
        let lines = quartet_grammars::bundled(id).unwrap().lines();
        let rules = Vec::from_iter(lines.filter(|line| !line.starts_with('#'))).join("\n");
        assert!(manual.contains(&format!("## {id}\n\n```ebnf\n{}\n```", rules.trim())), "{id}");
    }
}
