use crate::*;

#[test]
fn expressions_keep_their_variables_through_errors() {
    for engine in ENGINES {
        let run = run_with("repl precedence --engine", &[engine], "n = 3\n\nn +\nm\nn * n");
        assert_eq!(run.says(0, "<stdin>:3:4").says(0, "<stdin>:4:1").stdout, "3\n9\n");
    }
}

#[test]
fn through_a_pipe_basic_prints_only_what_the_program_prints() {
    let typed = "20 print n * n\n10 INPUT n\nRUN\n12\nPRINT n\nLIST\nQUIT\nPRINT 0\n";
    for engine in ENGINES {
        let output = run_with("repl basic --engine", &[engine], typed).output();
        assert_eq!(output, " ? 144\n12\n10 INPUT n\n20 print n * n\n");
    }
}

#[test]
fn an_error_shows_the_typed_or_the_stored_line() {
    let run = run("repl basic", "30 GOTO 99\n30 GOTO x\nPRINT 1 +\nRUN\nLIST\n")
        .says(0, "<stdin>:2:9")
        .says(0, "<stdin>:3:10")
        .says(0, "<program>:30:")
        .says(0, "| 30 GOTO 99\n");
    assert_eq!(run.stdout, "30 GOTO 99\n");
}
