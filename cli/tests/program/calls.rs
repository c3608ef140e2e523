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
fn an_input_in_the_place_of_the_language_gets_the_right_command() {
    let folder = tempfile::tempdir().unwrap();
    let saved = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    };
    let inputs = [
        ("prog.pl0", "const n = 1;\nvar x: int;\nbegin x := n end\n", "pl0"),
        ("faulty.PL0", "const n = 1;\nvar x: int;\nbegin x = n; end.\n", "pl0"),
        ("prog.txt", "const n = 1;\nbegin write n end\n", "pl0"),
        ("prog.bas", "10 LET n = 1\n20 PRNT \"n -> \", n\n", "basic"),
        ("data", "{\"a\": [1, 2]}", "json"),
        ("sum.txt", "1 + 2\n", "arith"),
    ];
    for (name, text, id) in inputs {
        let file = saved(name, text);
        for command in ["parse", "tokens", "eval", "trace"] {
            let run = run_with(command, &[&file], "").says(2, &format!("quartet {command} {id} "));
            assert_eq!(run.stderr.lines().count(), 2, "{run:?}");
        }
    }
    let doubtful = saved("doubtful.pl0", "var = \"a\" ; unused = \"b\" ;");
    run_with("parse", &[&doubtful, "-e", "a"], "").says(0, "taken to be a grammar");
    run_with("parse", &["6 * 7"], "").says(2, "`quartet parse arith -e '6 * 7'`");
    for (name, text) in [("arrows.pl0", "S -> a\n"), ("own.pl0", "S = \"a\" ;"), ("g.txt", "S = a")]
    {
        assert_eq!(run_with("parse --format sexp", &[&saved(name, text)], "a").stdout, "(S a)\n");
    }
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
        let script = run_with("completions", &[shell], "").output();
        assert!(script.contains("max-input") && !script.contains("serve-pest"), "{shell}");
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
        assert_eq!(into_closed_pipe(command, input).output(), "", "{command}");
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

/// Runs `command` with nobody reading its standard output.
fn into_closed_pipe(command: &str, input: &str) -> Run {
    let mut child = start(command, &[]);
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    finish(child)
}

#[test]
fn a_closed_pipe_does_not_turn_an_error_into_a_success() {
    // Short output fails at the last flush, and long output on its way.
    for repeats in [1, 12_000] {
        let sum = "1+".repeat(repeats);
        let cases = [
            ("parse pl0 --recover", format!("begin write {sum} end")),
            ("tokens arith", format!("{sum}$")),
            ("trace arith", format!("{sum})")),
            ("eval pl0", "begin write 1; write 1 / 0 end".to_owned()),
        ];
        for (command, input) in cases {
            into_closed_pipe(command, &input).says(1, "error: ");
        }
        let faulty = format!("begin write {sum} end");
        into_closed_pipe("parse pl0 --recover --format json", &faulty).says(1, "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let commands =
        ["--help", "--version", "help parse", "list", "parse arith -e 1", "tokens arith -e $"];
    for command in commands {
        let mut program = Command::new(env!("CARGO_BIN_EXE_quartet"));
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        program.args(command.split(' ')).stdout(full).stderr(Stdio::piped());
        finish(program.spawn().unwrap()).says(2, "cannot write the output");
    }
}

#[test]
fn a_usage_error_shows_controls_as_escapes() {
    for command in ["", "parse", "parse arith --engine", "eval arith --let", "parse arith a"] {
        for word in ["\x1b]0;title\x07", "--\x1b[2J", "\u{9b}2J"] {
            let run = run_with(command, &[word], "").says(2, "\\u00");
            assert!(!run.stderr.contains(|c: char| c.is_control() && c != '\n'), "{run:?}");
        }
    }
}

#[test]
fn text_in_the_place_of_a_file_gets_the_option_for_text() {
    for command in ["parse arith", "eval arith", "tokens arith", "trace arith"] {
        run_with(command, &["1 + 2"], "").says(2, "write `-e '1 + 2'`");
        run_with(command, &["1", "+", "2"], "").says(2, "in quotes after -e");
        run_with(command, &["-1"], "").says(2, "in quotes after -e");
        assert!(!run_with(command, &["sum.txt"], "").says(2, "no such").stderr.contains("-e"));
    }
}
