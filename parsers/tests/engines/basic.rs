use quartet_parsers::{
    Engine, Span, Value, Variables,
    basic::{Flow, Session},
};

use crate::{
    limits::{LONG, on_stack},
    parse,
    programs::{Script, describe, run, run_with},
};

#[test]
fn the_tree_lists_lines_as_written_with_keywords_in_capitals() {
    for (source, tree) in [
        (" \t", "(program)"),
        ("\n20 rem\"é \r\r\n10 End \n", "(program (20 (REM)) (10 (END)))"),
        ("1 let REM_ = -(a) * -2", "(program (1 (LET REM_ (* (- a) (- 2)))))"),
        ("1print \",\", endless,\" \" ", "(program (1 (PRINT \",\" endless \" \")))"),
        ("1 IF (a)<>(b - 1)THEN 2", "(program (1 (IF (<> a (- b 1)) 2)))"),
        ("1 input n\r2 goto 01", "(program (1 (INPUT n)) (2 (GOTO 01)))"),
    ] {
        assert_eq!(parse("basic", source).unwrap().to_string(), tree);
    }
    assert_eq!(parse("basic", "  ").unwrap().root().span(), Span::empty(0));
}

#[test]
fn a_syntax_error_is_exact() {
    for (source, error) in [
        ("1 REMARK", "at byte 2: expected <remark> END GOTO IF INPUT LET PRINT"),
        ("1 LET rem = 1", "at byte 6: expected <identifier>"),
        ("1 PRINT \"a\n\"", "at byte 8: expected ( - <identifier> <number> <string>"),
        ("1 PRINT \"a\" + 1", "at byte 12: expected , <end> <newline>"),
        ("1 IF a THEN 1", "at byte 7: expected * + - / < <= <> = > >="),
        ("1 END\nEND", "at byte 6: expected <end> <newline> <number>"),
    ] {
        assert_eq!(parse("basic", source).unwrap_err().to_string(), error);
    }
}

#[test]
fn programs_print_their_results() {
    for (source, output) in [
        ("20 PRINT 2\n10 PRINT 1\n020 PRINT 3", "1\n3\n"),
        ("1 PRINT \"a\", -7 / 2, \"\", 10 - 4 - 5", "a -3  1\n"),
        ("1 PRINT -9223372036854775808 / 1", "-9223372036854775808\n"),
        ("1 LET x = 1\n2 LET X = 2\n3 PRINT x, X", "1 2\n"),
        ("1 GOTO 03\n2 PRINT 2\n3 REM\n4 PRINT 4\n5 END\n6 PRINT 6", "4\n"),
        ("1 GOTO 3\n2 PRINT 2\n3 REM", ""),
        ("1 IF 1 > 2 THEN 99\n2 END\n3 PRINT 99999999999999999999", ""),
    ] {
        assert_eq!(run("basic", source, ""), output, "{source}");
    }
}

#[test]
fn each_comparison_jumps_when_it_holds() {
    let truths =
        [("=", "010"), ("<>", "101"), ("<", "100"), ("<=", "110"), (">", "001"), (">=", "011")];
    for (op, expected) in truths {
        let test = |left| format!("1 IF {left} {op} 2 THEN 4\n2 PRINT 0\n3 END\n4 PRINT 1");
        let output = [1, 2, 3].map(|left| run("basic", &test(left), "")).concat();
        assert_eq!(output.replace('\n', ""), expected, "{op}");
    }
}

#[test]
fn a_run_time_error_points_at_its_cause_and_keeps_earlier_lines() {
    let lowest = "(-9223372036854775807 - 1)";
    for (source, output) in [
        ("1 PRINT 1\n2 PRINT 2, 3 / 0", "1\n[3 / 0: division by zero]"),
        ("1 PRINT 1\n2 GOTO 7", "1\n[7: there is no line 7]"),
        ("1 LET a = b", "[b: `b` has no value]"),
        ("1 PRINT 9223372036854775808", "[9223372036854775808: this number does not fit"),
        ("1 PRINT 1\n9223372036854775808 END", "[9223372036854775808: this number does not fit"),
        (&format!("1 PRINT -{lowest}"), &format!("[-{lowest}: overflow")),
        (&format!("1 PRINT {lowest} / -1"), &format!("[{lowest} / -1: overflow")),
        ("1 INPUT n", " ? [INPUT n: the input ended"),
    ] {
        let actual = run("basic", source, "");
        assert!(actual.starts_with(output), "{source}: {actual}");
    }
}

#[test]
fn input_asks_again_until_it_gets_an_integer() {
    let input = "x\n\n1.5\n99999999999999999999\n -12 \n";
    assert_eq!(run("basic", "1 INPUT n\n2 PRINT n", input), " ? ".repeat(5) + "-12\n");
}

#[test]
fn variables_come_in_and_go_out() {
    let mut variables = Variables::default();
    variables.set("n", Value::Integer(3));
    variables.set("b", Value::Boolean(true));
    let output = run_with("basic", "1 LET m = n + 1\n2 PRINT b", &mut variables, Script::default());
    assert_eq!(output, "[b: `b` is true, not an integer]");
    assert_eq!(variables.get("m"), Some(&Value::Integer(4)));
}

#[test]
fn long_programs_run() {
    on_stack(128 << 10, || {
        // Each line but the first is reached by a jump from the one after it.
        let jumps: String = (2..=LONG).map(|line| format!("{line} GOTO {}\n", line - 1)).collect();
        assert_eq!(
            run("basic", &format!("0 GOTO {LONG}\n{jumps}1 PRINT 1 / 0"), ""),
            "[1 / 0: division by zero]"
        );
        let steps: String =
            (1..=LONG).map(|line| format!("{line} LET v{line} = v{} + 1\n", line - 1)).collect();
        let source = format!("0 LET v0 = 0\n{steps}{} PRINT v{LONG}", LONG + 1);
        assert_eq!(run("basic", &source, ""), format!("{LONG}\n"));
        assert_eq!(
            run("basic", &format!("1 PRINT 0{}", "+1".repeat(LONG)), ""),
            format!("{LONG}\n")
        );
        let deepest = format!("1 PRINT {}0{}", "1+1*-(".repeat(256), ")".repeat(256));
        assert_eq!(run("basic", &deepest, ""), "0\n");
    });
}

/// What a session prints for these lines, with each error as `LINE[its source: its message]`.
fn transcript(engine: Engine, mut script: Script, lines: &[&str]) -> String {
    let mut session = Session::new(engine);
    for line in lines {
        match session.enter(line, &mut script) {
            Ok(Flow::Continue) => {}
            Ok(Flow::Quit) => break,
            Err(error) => {
                script.output += &(error.line.clone() + &describe(&error.failure, &error.line))
            }
        }
    }
    script.output
}

#[test]
fn a_session_stores_lists_runs_and_clears() {
    let cases: [(&[&str], &str); 7] = [
        (&["20 end", "", " 10  rem a ", "30 END", "030 ", "7", "list"], " 10  rem a \n20 end\n"),
        (&["LET n = 1", "1 LET n = n * 2", "RUN", "run ", "print n"], "4\n"),
        (&["1 END", "LET n = 1", "CLEAR", "LIST", "PRINT n"], "PRINT n[n: `n` has no value]"),
        (
            &["1 PRINT 1", "1 PRINT )", "RUN"],
            "1 PRINT )[at byte 8: expected ( - <identifier> <number> <string>]1\n",
        ),
        (
            &["1 LET n = 5", "2 PRINT n / 0", "3 END", "RUN", "PRINT n"],
            "2 PRINT n / 0[n / 0: division by zero]5\n",
        ),
        (&["1 PRINT 1\r\n2 PRINT 2\nRUN\n"], "1\n2\n"),
        (&["Quit", "PRINT 1"], ""),
    ];
    for &engine in Engine::ALL {
        for (lines, expected) in cases {
            assert_eq!(transcript(engine, Script::default(), lines), expected);
        }
    }
}

#[test]
fn a_session_says_what_is_wrong_with_a_typed_line() {
    for (line, error) in [
        (" LET 1", "[at byte 5: expected <identifier>]"),
        ("RUN 10", "[at byte 4: expected <end>]"),
        (" é", "[at byte 1: expected <number> CLEAR HELP INPUT LET LIST PRINT QUIT RUN]"),
        ("goto 1", "[goto: `GOTO` works only in a line with a number]"),
        ("9223372036854775808 END", "[9223372036854775808: this number does not fit in 64 bits]"),
    ] {
        let output = transcript(Engine::ALL[0], Script::default(), &[line, "LIST"]);
        assert_eq!(output, format!("{line}{error}"));
    }
}

#[test]
fn an_interrupted_run_keeps_the_program_and_its_variables() {
    let mut script = Script::default();
    script.patience = Some(3);
    let lines = ["LET n = 0", "1 LET n = n + 1", "2 GOTO 1", "RUN", "PRINT n", "LIST"];
    let output = transcript(Engine::ALL[0], script, &lines);
    assert_eq!(output, "RUN[interrupted]3\n1 LET n = n + 1\n2 GOTO 1\n");
}
