//! `quartet trace`.

use super::*;

/// Each line with its runs of spaces as one.
fn rows(trace: &str) -> Vec<String> {
    trace.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn precedence_shows_the_levels_that_it_compares() {
    let rows = rows(&run("trace precedence", "odd = 2 * n + 1").output());
    let comparisons: Vec<_> = rows.iter().filter(|row| row.contains("level")).collect();
    let wanted = [
        "= │ level 1 is above floor 0: takes the operator",
        "* │ │ level 3 is above floor 1: takes the operator",
        "+ │ │ │ level 2 is not above floor 3: leaves the operator",
        "+ │ │ level 2 is above floor 1: takes the operator",
    ];
    assert_eq!(comparisons, wanted);
    assert_eq!(rows[rows.len() - 2], "<end> └ returns (= odd (+ (* 2 n) 1))");
}

#[test]
fn the_table_takes_the_productions_of_the_leftmost_derivation() {
    let trace = run("trace tuple --engine table", "((a,a),a)").output();
    let actions = trace.lines().filter_map(|line| line.rsplit("  ").next());
    let numbers: String = actions.filter_map(|action| action.strip_prefix('(')?.get(..1)).collect();
    assert_eq!(numbers, "12512632643264");
    let rows = rows(&trace);
    assert_eq!(rows[3], r#"ElList ")" <end> (a,a),a) (2) ElList = Element Tail"#);
    assert_eq!(rows.last().unwrap(), "<end> <end> accept");
}

#[test]
fn a_trace_goes_up_to_the_error_and_ends_with_its_message() {
    for engine in ["hand", "table"] {
        for text in ["(1 + 2 3)", "1 + é", "", &"(".repeat(100_000)] {
            let traced = run(&format!("trace arith --engine {engine}"), text);
            assert_eq!((traced.status, traced.stderr), (1, run("parse arith", text).stderr));
            assert!(traced.stdout.contains("fail") || text.len() > 256, "{}", traced.stdout);
        }
    }
}

#[test]
fn lines_stay_short_however_long_or_deep_the_input() {
    let deep = format!("{}1{}", "(".repeat(256), ")".repeat(256));
    let long = format!("({}a)", "a,".repeat(3000));
    let chain = format!("{}1", "1+".repeat(3000));
    let wide = format!("1{}+{}", " ".repeat(50_000), "9".repeat(50_000));
    for (id, text) in [("relation", deep), ("tuple", long), ("arith", chain), ("arith", wide)] {
        for engine in ["hand", "table"] {
            let trace = run(&format!("trace {id} --engine {engine}"), &text).output();
            assert!(trace.lines().all(|line| line.chars().count() < 180), "{id} by {engine}");
            assert!(trace.lines().count() < 20 * text.len());
        }
    }
}

#[test]
fn control_characters_are_shown_and_not_obeyed() {
    for engine in ["hand", "table"] {
        let trace =
            run(&format!("trace basic --engine {engine}"), "1 PRINT \"\x1b[2J\"\r\n").output();
        assert!(trace.contains(r#""\u001b[2J""#) && !trace.contains(['\x1b', '\r']), "{trace}");
    }
}

#[test]
fn a_grammar_file_is_traced_by_its_table() {
    let grammar = file(r#"S = "<script>" S | ;"#);
    let trace = run_with("trace", &[path(&grammar)], "<script>").output();
    assert_eq!(
        rows(&trace)[1..3],
        [
            r#"S <end> <script> (1) S = "<script>" S"#,
            r#""<script>" S <end> <script> match "<script>""#
        ]
    );
    run_with("trace --engine hand", &[path(&grammar)], "").says(2, "only a grammar");
    run("trace arith-draft", "1").says(2, "not LL(1)");
    run("trace arith --engine nom", "1").says(2, "hand, table");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let input = file(format!("{}1", "1+".repeat(20_000)));
    for engine in ["hand", "table"] {
        let mut child = start("trace arith --engine", &[engine, path(&input)]);
        drop(child.stdout.take());
        assert_eq!(finish(child).output(), "");
    }
}
