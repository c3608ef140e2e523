use std::io::{BufRead, BufReader};

use serde_json::json;

use crate::*;

#[test]
fn each_line_is_answered_and_a_malformed_one_stops_nothing() {
    let input = [r#""1+2""#, "1+2", r#""\ufeff1""#, "", r#""\ud800""#, r#""1\r\n)""#].join("\n");
    let output = run("parse arith --jsonl", input).output();
    let answers: Vec<Value> =
        output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let error = |index: usize, key: &str| &answers[index]["errors"][0][key];
    assert_eq!(answers.len(), 5);
    assert_eq!(answers[0], json!({"tree": "(+ 1 2)", "errors": []}));
    assert_eq!(error(1, "message"), "line 2 is not a JSON string");
    assert_eq!((error(2, "kind"), error(2, "at")), (&json!("unexpected"), &json!(0)));
    assert_eq!(error(3, "kind"), "bad-line");
    assert_eq!(error(4, "at"), 3);
}

#[test]
fn an_answer_comes_before_the_next_line_is_waited_for() {
    let mut child = start("parse arith --jsonl --recover", &[]);
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    // The first write ends part of the way through the second line.
    for (sent, tree) in [("\"1\"\n\"(2", "1"), ("\"\r", "2"), ("\n\"3\"\n", "3")] {
        stdin.write_all(sent.as_bytes()).unwrap();
        let answer: Value = serde_json::from_str(&answers.next().unwrap().unwrap()).unwrap();
        assert_eq!(answer["tree"], tree);
    }
    drop(stdin);
    assert!(answers.next().is_none());
    assert_eq!(finish(child).status, 0);
}
