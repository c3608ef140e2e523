//! Input that is too large for the memory gets fewer parsers or a refusal, and never an abort.

use crate::*;

/// `1+1+…` with so many tokens.
fn sum(tokens: usize) -> String {
    "1+".repeat(tokens / 2) + "1"
}

#[test]
fn a_large_input_gets_one_engine_and_the_same_tree() {
    let text = sum(6000);
    let alone = run("parse arith --format sexp --max-memory 1M", &text).says(0, "only the engine");
    assert_eq!(alone.stdout, run("parse arith --format sexp", &text).output());
}

#[test]
fn it_is_tokens_that_count_and_not_bytes() {
    let text = format!("[\"{}\"]", "a".repeat(100_000));
    run("parse json --format none --max-memory 1M", text).output();
}

#[test]
fn a_larger_input_still_gets_its_verdict() {
    let text = sum(30_000);
    run("parse arith --format none --max-memory 1M", &text).says(0, "only the reference");
    let faulty = run("parse arith --format json --max-memory 1M", format!("{text})"));
    assert_eq!(faulty.says(1, "only the reference").json()["errors"][0]["at"], text.len());
    let list = format!("({}a)", "a,".repeat(30_000));
    run("parse tuple --engine table --format none --max-memory 10K", list).output();
}

#[test]
fn what_cannot_fit_is_refused_with_advice() {
    let text = sum(30_000);
    let commands = [
        "parse arith",
        "parse arith --engine pest --format none",
        "parse arith --engine table",
        "parse arith --concrete --format svg",
        "parse arith --recover",
        "parse arith-draft",
        "parse arith-draft --format none",
        "eval arith",
        "repl arith",
        "trace arith",
        "bench arith -",
    ];
    for command in commands {
        let refused = run_with(command, &["--max-memory", "500K"], &text).says(2, "too large");
        assert_eq!(refused.says(2, "--max-memory").stdout, "", "{command}");
    }
    run("trace arith --engine table --max-memory 5K", &text).says(2, "too large");
    run("parse arith --jsonl --max-memory 1M", format!("\"{text}\"")).says(2, "too large");
    let lines: String = (1..30).map(|number| format!("{number} PRINT {}\n", sum(1000))).collect();
    run("repl basic --max-memory 1M", lines).says(2, "too large");
    run("generate arith --size 1M --max-memory 1M", "").says(2, "--max-memory");
}

#[test]
fn recovery_is_refused_only_where_there_are_errors() {
    let program = |term: &str| format!("begin write 1{} end", term.repeat(6000 / term.len()));
    let command = "parse pl0 --recover --format sexp --max-memory 1M";
    assert!(run(command, program("+1")).says(0, "only the engine").stdout.starts_with("(block"));
    run(command, program("+")).says(2, "without `--recover`, you get the first error");
}

#[test]
fn a_small_input_with_a_huge_tree_is_refused() {
    let doubling: String = (0..12).map(|n| format!("E{n} = E{0} E{0} ;\n", n + 1)).collect();
    // The first is LL(1), and the second is not.
    for start in [r#"S = { "a" E0 } ;"#, r#"S = S "a" E0 | ;"#] {
        let grammar = file(format!("{start}\n{doubling}E12 = ;"));
        run_with("parse --max-memory 1M", &[path(&grammar)], "a ".repeat(50)).says(2, "too large");
    }
}

/// Runs `quartet` as `start` does, in so many kilobytes of address space.
#[cfg(target_os = "linux")]
fn run_capped(kilobytes: u32, command: &str, more: &[&str]) -> Run {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!(r#"ulimit -v {kilobytes} && exec "$0" "$@""#)]);
    shell.arg(env!("CARGO_BIN_EXE_quartet")).args(command.split_whitespace()).args(more);
    finish(shell.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn the_limit_of_the_system_is_heeded() {
    let input = file(sum(3_000_000));
    run_capped(150_000, "parse arith-draft", &[path(&input)]).says(2, "too large");
}

/// Spelled out, these counts would take gigabytes. The system's cap turns that into a failure.
#[cfg(target_os = "linux")]
#[test]
fn a_pest_grammar_is_refused_before_its_counts_are_spelled_out() {
    let rules: String = (0..10_000).map(|n| format!("r{n} = {{ \"a\"{{2000}} }}\n")).collect();
    let grammar = file(rules);
    let command = "parse --notation pest --start r0 -e a";
    run_capped(1_000_000, command, &[path(&grammar)]).says(2, "too big");
}
