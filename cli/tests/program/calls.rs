use crate::*;

#[test]
fn list_names_every_grammar_with_a_summary() {
    let list = run("list", "").output();
    for id in quartet_grammars::bundled_ids() {
        let line = list.lines().find(|line| line.split(' ').next() == Some(id));
        assert!(line.unwrap().split_whitespace().count() > 2, "{id}");
    }
}

#[test]
fn a_program_in_the_place_of_the_language_gets_the_order_explained() {
    let program = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/basic/gcd.bas");
    run_with("eval", &[program], "").says(2, "comes before the input: `basic ");
}

#[test]
fn a_wrong_call_says_what_would_work() {
    run("parse arth", "").says(2, "did you mean `arith`?");
    run("parse PL0", "").says(2, "did you mean `pl0`?");
    run("parse cobol", "").says(2, "the languages are prefix, ");
    run("parse missing.ebnf", "").says(2, "there is no such file");
    run("parse arith-draft --engine nom", "").says(2, "is only a grammar");
    run("parse arith --prefix --recover", "").says(2, "cannot be used with");
    run("parse arith in.txt -e 1", "").says(2, "cannot be used with");
    run("parse arith --max-input lots", "").says(2, "a number with K, M or G");
    run("eval arith --engine table", "").says(2, "hand, nom, chumsky, pest, all");
    run("eval tuple", "(a)").says(2, "has no value");
    run("repl pl0", "").says(2, "quartet eval pl0 FILE");
    run("", "").says(2, "Usage:");
}

#[test]
fn a_fault_in_a_grammar_file_is_shown_at_its_place() {
    let grammar = file("S = number ;\nnumber = /[0-9/ ;\n");
    run_with("parse", &[path(&grammar)], "1").says(2, &format!("{}:2:", path(&grammar)));
}

#[test]
fn help_has_examples() {
    for command in ["", "parse", "eval", "repl", "tokens", "completions"] {
        let help = run(&format!("{command} --help"), "").output();
        assert!(help.split_once("Examples:").unwrap().1.contains(&format!("quartet {command}")));
    }
}

#[test]
fn completions_know_options_and_languages() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(run_with("completions", &[shell], "").output().contains("max-input"));
    }
    assert!(run("completions zsh", "").output().contains("variadic"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let cases = [
        ("parse arith", "1"),
        ("parse arith --format json", "1"),
        ("parse arith --jsonl", "\"1\"\n"),
        ("tokens arith", "1"),
        ("eval basic", "10 PRINT 1\n20 GOTO 10"),
        ("repl basic", "10 PRINT 1\n20 GOTO 10\nRUN\n"),
    ];
    for (command, input) in cases {
        let mut child = start(command, &[]);
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        assert_eq!(finish(child).output(), "", "{command}");
    }
}

#[test]
fn tokens_cover_the_whole_input() {
    let expected = r#"0..2    do            "do"
2..3    (space)       "\t"
3..6    <identifier>  "do1"
6..7    (invalid)     "$"
7..11   (skipped)     "//é"
"#;
    let run = run("tokens pl0", "do\tdo1$//é").says(1, "`$` starts no token");
    assert_eq!(run.stdout, expected);
}
