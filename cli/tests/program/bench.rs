//! `quartet bench`. What is checked is the form of its answer, never a time.

use crate::run;

#[test]
fn each_engine_gets_a_row_and_json_gets_a_yardstick() {
    let run = run("bench json -", "\u{feff}[1, \"é\"]");
    assert_eq!(run.status, 0, "{run:?}");
    assert!(run.stdout.starts_with("<stdin>: 9 bytes, "), "{run:?}");
    let rows: Vec<Vec<_>> =
        run.stdout.lines().skip(2).map(|line| line.split_whitespace().collect()).collect();
    let names: Vec<_> = rows.iter().map(|row| row[0]).collect();
    assert_eq!(names, ["hand", "nom", "chumsky", "pest", "serde_json"]);
    assert_eq!(rows[0][4], "1.00");
    assert!(rows.iter().all(|row| row[3].parse::<f64>().is_ok() && row[5].starts_with('±')));
}

#[test]
fn an_input_with_an_error_is_not_timed() {
    let run = run("bench arith -", "1 + + 2").says(1, "<stdin>:1:5").says(1, "nothing was timed");
    assert_eq!(run.stdout, "");
}

#[test]
fn a_wrong_call_names_its_cause() {
    run("bench arith-draft", "").says(2, "only a grammar");
    run("bench arith no-such-file", "").says(2, "there is no such file");
}
