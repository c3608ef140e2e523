use std::io::Read;

use crate::*;

#[test]
fn every_engine_evaluates() {
    for engine in ENGINES {
        let eval = |command, text| run_with(command, &["--engine", engine], text);
        assert_eq!(eval("eval precedence --let n=-3", "odd = 2 * n + 1").output(), "-5\n");
        assert_eq!(eval("eval relation --let a=true --let b=1", "a = (b < 2)").output(), "true\n");
        assert_eq!(
            eval("eval arith --prefix", "5 + 1 more").says(0, "left over: `more`").stdout,
            "6\n"
        );
    }
}

#[test]
fn an_evaluation_error_points_at_its_source() {
    let run = run("eval precedence", "1 +\n nope").says(1, "<stdin>:2:2").says(1, " ^^^^\n");
    assert_eq!(run.stdout, "");
    let long_name = crate::run("eval precedence", "n".repeat(10_000)).says(1, "… has no value");
    assert!(long_name.stderr.len() < 500);
}

#[test]
fn a_faulty_binding_is_a_wrong_call() {
    run("eval relation --let n", "").says(2, "NAME=VALUE");
    run("eval relation --let 1=1", "").says(2, "a name is");
    run("eval relation --let n=1.5", "").says(2, "a value is");
}

#[test]
fn a_binding_that_nothing_takes_is_not_dropped_in_silence() {
    let program = "const k = 1; var size: int; procedure p() = var inner: int; begin write k end; \
                   begin write size end";
    assert_eq!(run("eval pl0 --let size=5", program).output(), "5\n");
    for name in ["zz", "k", "inner"] {
        run(&format!("eval pl0 --let {name}=5"), program).says(2, "declares no such variable");
    }
    run("eval pl0 --let Size=5", program).says(2, "did you mean `size`?");
    run("eval pl0 --let zz=5", "begin").says(1, "unexpected");
    for (command, text) in [("arith", "1"), ("relation", "1"), ("basic", "1 PRINT 1\n2 REM zz")] {
        let run = run(&format!("eval {command} --let zz=5"), text).says(0, "no such variable");
        assert_eq!(run.stdout, "1\n");
    }
}

#[test]
fn a_program_reads_standard_input() {
    let basic = file("10 INPUT n\n20 PRINT 2 * n\n");
    assert_eq!(
        run_with("eval basic", &[path(&basic)], "x\r\n21\r\n").says(0, "warning: ").stdout,
        " ?  ? 42\n"
    );
    run_with("eval basic", &[path(&basic)], "").says(1, ":1:");
    run_with("eval basic", &[path(&basic)], [0; 64]).says(2, "a binary file");
    run("eval basic", "\n").says(0, "the program is empty");
    run("eval basic", "10 INPUT n").says(1, "give it as a file");
    let pl0 = "var n: int; begin read n; write 2 * n end";
    assert_eq!(run_with("eval pl0 -e", &[pl0], "\u{feff}21").output(), "42\n");
}

#[test]
fn what_was_printed_before_an_error_is_kept() {
    let run = run("eval pl0", "begin write 1; write 1 / 0 end").says(1, "division by zero");
    assert_eq!(run.stdout, "1\n");
}

#[test]
fn output_arrives_while_the_program_waits_or_computes() {
    for (program, expected) in [("1 PRINT 7\n2 INPUT n", "7\n ? "), ("1 PRINT 7\n2 GOTO 2", "7\n")]
    {
        let mut child = start("eval basic -e", &[program]);
        let mut output = vec![0; expected.len()];
        child.stdout.take().unwrap().read_exact(&mut output).unwrap();
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(output, expected.as_bytes());
    }
}
