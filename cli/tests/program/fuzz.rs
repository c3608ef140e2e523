//! `quartet fuzz`, on the engines and on outside parsers.

use std::fs;

use serde_json::{Value, json};

use crate::{Run, file, path, run, run_with};

const QUARTET: &str = env!("CARGO_BIN_EXE_quartet");

const LISTS: &str = r#"List = "[" [ n { "," n } ] "]" ; n = /[0-9]+/ ;"#;

fn fuzz(options: &str, more: &[&str]) -> Run {
    run_with(&format!("fuzz --no-save --json --seed 1 {options}"), more, "")
}

/// Each disagreement's fault and input.
fn found(run: &Run) -> Value {
    let all = run.json()["disagreements"].as_array().unwrap().clone();
    assert_eq!(run.status, i32::from(!all.is_empty()), "{run:?}");
    all.iter().map(|one| json!([one["fault"], one["input"]])).collect()
}

fn pest_for_lists(items: &str) -> String {
    let lexical = r#"n = @{ ASCII_DIGIT+ } WHITESPACE = _{ " " | "\t" | "\r" | "\n" }"#;
    format!(r#"list = {{ SOI ~ "[" ~ ({items})? ~ "]" ~ EOI }} {lexical}"#)
}

#[test]
fn cases_count_for_each_language_and_shards_split_them() {
    let counts = |options: &str| {
        let results = fuzz(&format!("arith tuple --cases 301 {options}"), &[]).json();
        assert_eq!((&results["seed"], &results["disagreements"]), (&json!(1), &json!([])));
        ["cases", "valid", "bytes"].map(|key| results[key].as_u64().unwrap())
    };
    let (whole, first, second) = (counts("--jobs 3"), counts("--shard 1/2"), counts("--shard 2/2"));
    assert_eq!(whole[0], 602);
    assert_eq!(whole, [0, 1, 2].map(|key| first[key] + second[key]));
}

#[test]
fn an_exhaustive_run_reports_the_length_reached() {
    assert_eq!(fuzz("tuple --exhaustive 6", &[]).json()["languages"][0]["exhausted"], 6);
}

#[test]
fn wrong_calls() {
    fuzz("arith --cases 5 --time 1s", &[]).says(2, "cannot be used with");
    fuzz("arith --shard 0/2", &[]).says(2, "from 1 to N");
    fuzz("arith --time soon", &[]).says(2, "such as 30s");
    fuzz("arith --time 0.002ms", &[]).says(2, "nothing was tested");
    fuzz("--command true", &[]).says(2, "exactly one LANG");
    fuzz("arith-draft", &[]).says(2, "no parser to test");
    fuzz("arith-draft --recover --command true", &[]).says(2, "LL(1)");
    fuzz("arith --command", &["'unclosed"]).says(2, "inside a quotation");
    for option in ["--command", "--jsonl-command"] {
        let refused = fuzz(&format!("arith {option} no-such-parser"), &[]);
        assert_eq!(refused.says(2, "cannot start `no-such-parser`").stdout, "");
    }
}

#[test]
fn this_program_is_a_sound_outside_parser() {
    let parse = format!("'{QUARTET}' parse arith --engine hand");
    for (options, command) in [
        ("--cases 1000 --jsonl-command", format!("{parse} --jsonl")),
        ("--cases 20 --command", parse.clone()),
        ("--cases 20 --command", format!("{parse} {{}}")),
        (
            "--cases 500 --recover --jsonl-command",
            format!("'{QUARTET}' parse arith --jsonl --recover"),
        ),
    ] {
        assert_eq!(found(&fuzz(&format!("arith {options}"), &[&command])), json!([]));
    }
}

#[test]
fn a_pest_grammar_is_held_to_a_grammar_file() {
    let grammar = file(LISTS);
    let with = |pest: &str, rule: &str| {
        let pest = file(pest);
        fuzz("--cases 1000", &[path(&grammar), "--pest", &format!("{}:{rule}", path(&pest))])
    };
    let sound = pest_for_lists(r#"n ~ ("," ~ n)*"#);
    assert_eq!(found(&with(&sound, "list")), json!([]));
    let lenient = with(&pest_for_lists(r#"n ~ ("," ~ n)* ~ ","?"#), "list");
    assert_eq!(found(&lenient), json!([["accepts-invalid", "[0,]"]]));
    with(&sound, "lsit").says(2, "did you mean `list`?");
    with("list = { missing }", "list").says(2, "rule missing is undefined");
}

#[test]
fn findings_are_saved_replayed_and_repeated() {
    let (grammar, saved) = (file(LISTS), file(""));
    let pest = file(pest_for_lists(r#"n ~ ("," ~ n)* ~ ","?"#));
    let pest = format!("{}:list", path(&pest));
    let with = |options: &str| {
        run_with(options, &[path(&grammar), "--pest", &pest, "--findings", path(&saved)], "")
    };
    let first = with("fuzz --cases 1000 --seed 1").says(1, "saved to");
    let stored: Value = serde_json::from_slice(&fs::read(path(&saved)).unwrap()).unwrap();
    assert_eq!((&stored["version"], &stored["findings"][0]["input"]), (&json!(1), &json!("[0,]")));
    assert_eq!(found(&with("fuzz --json --cases 0")), json!([["accepts-invalid", "[0,]"]]));

    let repeat = first.stdout.lines().find_map(|line| line.trim().strip_prefix("repeat")).unwrap();
    let words = shlex::split(repeat).unwrap();
    let again = run_with("", &words[1..].iter().map(String::as_str).collect::<Vec<_>>(), "");
    assert!(again.status == 1 && again.stdout.contains(r#""[0,]""#), "{again:?}");

    for (text, complaint) in
        [(r#"{"version": 2}"#, "format version 2"), ("notes", "no file of findings")]
    {
        fs::write(path(&saved), text).unwrap();
        with("fuzz --cases 1000").says(2, complaint);
        assert_eq!(fs::read_to_string(path(&saved)).unwrap(), text);
    }
}

#[test]
fn a_person_sees_a_table() {
    let shown = run("fuzz tuple --no-save --cases 1200 --seed 1", "").output();
    let rows: Vec<Vec<_>> = shown.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(rows[0][..4], ["language", "cases", "valid", "disagreements"]);
    assert_eq!([rows[1][0], rows[1][1], rows[1][3], rows[1][4]], ["tuple", "1,200", "0", "6/6"]);
}

#[cfg(unix)]
mod misbehaviour {
    use std::{
        sync::{Arc, atomic::AtomicBool},
        thread,
        time::Duration,
    };

    use rustix::process::{Pid, Signal, kill_process};

    use super::*;
    use crate::{finish, start};

    fn eventually(mut holds: impl FnMut() -> bool) -> bool {
        (0..2000).any(|_| {
            thread::sleep(Duration::from_millis(10));
            holds()
        })
    }

    /// A process that is dead but not yet reaped still has an id.
    fn is_running(id: &str) -> bool {
        let state =
            std::process::Command::new("ps").args(["-o", "stat=", "-p", id]).output().unwrap();
        state.stdout.trim_ascii().first().is_some_and(|&letter| letter != b'Z')
    }

    #[test]
    fn each_kind_is_a_finding_and_the_run_goes_on() {
        for (option, script, fault) in [
            ("--command", "kill -SEGV $$", "crash"),
            ("--command", "exit 101", "crash"),
            ("--command", "yes", "flood"),
            ("--command", "yes >&2", "flood"),
            ("--jsonl-command", "read line; exit 3", "crash"),
            ("--jsonl-command", "cat /dev/zero", "flood"),
            ("--jsonl-command", "yes >&2", "flood"),
            ("--jsonl-command", "cat", "malformed"),
            ("--jsonl-command", r#"while read line; do echo {\"tree\":null}; done"#, "malformed"),
        ] {
            let run =
                fuzz("tuple --cases 6 --timeout 60s", &[option, &format!("sh -c '{script}'")]);
            assert_eq!(
                (found(&run), &run.json()["cases"]),
                (json!([[fault, ""]]), &json!(6)),
                "{script}"
            );
        }
    }

    #[test]
    fn a_hang_is_a_finding_and_leaves_no_process() {
        for option in ["--command", "--jsonl-command"] {
            let ids = file("");
            let command = format!("sh -c 'sleep 600 & echo $! $$ >> {}; wait'", path(&ids));
            let run = fuzz("tuple --cases 4 --timeout 300ms", &[option, &command]);
            assert_eq!(found(&run), json!([["hang", ""]]));
            let ids = fs::read_to_string(path(&ids)).unwrap();
            assert!(
                !ids.is_empty() && eventually(|| !ids.split_whitespace().any(is_running)),
                "{ids}"
            );
        }
    }

    /// Every verdict is right, but the third is given once more when the fourth is due.
    #[test]
    fn a_parser_that_falls_out_of_step_is_not_blamed_for_its_verdicts() {
        let script = file(
            r#"count=0
            while read -r line; do
                count=$((count + 1))
                [ "$line" = '"a"' ] && reply='{"errors": []}' || reply='{"errors": [{}]}'
                if [ $count -gt 3 ]; then echo "$last"; else echo "$reply"; fi
                last=$reply
            done
            if [ $count -gt 3 ]; then echo "$last"; fi"#,
        );
        let (grammar, command) =
            (file(r#"S = "a" ; %characters ;"#), format!("sh {}", path(&script)));
        let run = fuzz("--cases 40 --jobs 1", &[path(&grammar), "--jsonl-command", &command]);
        let faults =
            found(&run).as_array().unwrap().iter().map(|it| it[0].clone()).collect::<Value>();
        assert_eq!(faults, json!(["malformed"]));
    }

    #[test]
    fn a_signal_prints_the_results_so_far() {
        [Signal::INT, Signal::HUP].into_iter().for_each(stop_by);
    }

    fn stop_by(signal: Signal) {
        let log = file("");
        let command = format!("sh -c 'tee {} | {QUARTET} parse arith --jsonl'", path(&log));
        // Under `nohup` the program would inherit an order to ignore SIGHUP, but not from a handler.
        let hung_up = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(signal_hook::consts::SIGHUP, hung_up).unwrap();
        let child =
            start("fuzz arith --no-save --json --time 1h --jobs 1", &["--jsonl-command", &command]);
        assert!(eventually(|| fs::metadata(path(&log)).unwrap().len() > 0));
        kill_process(Pid::from_child(&child), signal).unwrap();
        let run = finish(child);
        assert_eq!((found(&run), &run.json()["interrupted"]), (json!([]), &json!(true)));
        assert_ne!(run.json()["cases"], 0);
    }
}
