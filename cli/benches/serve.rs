//! How long `quartet serve` takes to answer, from connecting to having read the whole answer.
//!
//! `cargo bench -p quartet --bench serve`

#[path = "../tests/program/serve/client.rs"]
mod client;

use std::time::Instant;

use client::Server;
use quartet_grammars::bundled;
use serde_json::{Value, json};

const ROUNDS: usize = 41;

const PROGRAM: &str = "var n: int;
begin n := 27; while n > 1 do begin write n; n := n / 2 end end";

fn main() {
    let server = Server::start(&[]);
    println!("{ROUNDS} rounds of each question to {}\n", server.address);
    println!("| question | median, ms | slowest, ms |\n| --- | --: | --: |");
    let pl0 = bundled("pl0").expect("it comes with Quartet");
    // A draft costs more, as its conflicts are explained and an ambiguity is searched for.
    let draft = format!("{pl0}\nExp = Exp \"%\" Term ;");
    for (name, grammar, steps, views) in [
        ("pl0", pl0, "", &["rules", "sets", "table", "parse", "code"][..]),
        ("pl0 with left recursion", &draft, "", &["table", "parse"]),
        ("the same, repaired", &draft, "remove-left-recursion left-factor", &["steps"]),
    ] {
        for view in views {
            let question = json!({
                "about": "workbench", "grammar": grammar, "steps": steps, "view": view, "input": PROGRAM,
            });
            time(&server, &format!("{name}: {view}"), &question);
        }
    }
    for view in ["answers", "hand"] {
        let question =
            json!({ "about": "example", "language": "pl0", "view": view, "input": PROGRAM });
        time(&server, &format!("a program in pl0: {view}"), &question);
    }
}

fn time(server: &Server, name: &str, question: &Value) {
    let answer = server.ask(question).to_string();
    assert!(!answer.contains("message error"), "{name}: {answer}");
    let round = |_| {
        let start = Instant::now();
        server.ask(question);
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<_> = (0..ROUNDS).map(round).collect();
    times.sort_by(f64::total_cmp);
    println!("| {name} | {:.1} | {:.1} |", times[ROUNDS / 2], times[ROUNDS - 1]);
}
