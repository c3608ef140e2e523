//! `quartet fuzz` over several runs: the findings file, accepted causes, real files and rewrites.

use std::{
    fs,
    process::{Command, Stdio},
};

use quartet_grammars::{Grammar, Reference};
use quartet_harness::{FindingsFile, Harness, Reply, Search};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{Run, finish};

const QUARTET: &str = env!("CARGO_BIN_EXE_quartet");

/// As the first release wrote it.
const RELEASED: &str = include_str!("../fixtures/findings-0.1.0.json");

const SOUND: &str = r#"n ~ ("," ~ n)*"#;
const LAST_COMMA: &str = r#"n ~ ("," ~ n)* ~ ","?"#;

/// A folder with a grammar of lists, in which `fuzz` is run.
struct Project(TempDir);

impl Project {
    fn new(items: &str) -> Self {
        let project = Self(TempDir::new().unwrap());
        project.write("g.ebnf", r#"List = "[" [ n { "," n } ] "]" ; n = /[0-9]+/ ;"#);
        project.parser("p.pest", items);
        project
    }

    fn parser(&self, name: &str, items: &str) {
        let lexical = r#"n = @{ ASCII_DIGIT+ } WHITESPACE = _{ " " | "\t" | "\r" | "\n" }"#;
        self.write(name, &format!(r#"list = {{ SOI ~ "[" ~ ({items})? ~ "]" ~ EOI }} {lexical}"#));
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, words: &str, more: &[&str]) -> Run {
        finish(self.command(QUARTET).args(words.split(' ')).args(more).spawn().unwrap())
    }

    fn fuzz(&self, options: &str) -> Run {
        self.run(&format!("fuzz g.ebnf --pest p.pest:list --json {options}"), &[])
    }
}

fn inputs(run: &Run) -> Value {
    run.json()["disagreements"].as_array().unwrap().iter().map(|one| one["input"].clone()).collect()
}

#[test]
fn an_accepted_cause_is_counted_until_it_is_mended() {
    let project = Project::new(LAST_COMMA);
    project.fuzz("--cases 600 --seed 1 --accept").says(0, "accepted in quartet-findings.json");
    let stored = project.read("quartet-findings.json");
    assert!(stored.contains(r#""reason": """#), "{stored}");

    let later = project.fuzz("--cases 600 --seed 2");
    assert!(later.status == 0 && later.json()["known"].as_u64() > Some(0), "{later:?}");
    project.parser("p.pest", &format!(r#"","? ~ {LAST_COMMA}"#));
    let worse = project.fuzz("--cases 600 --seed 3 --findings quartet-findings.json");
    assert_eq!((worse.status, inputs(&worse)), (1, json!(["[,0]"])));
    project.parser("p.pest", SOUND);
    let mended = project.fuzz("--cases 10");
    assert_eq!((mended.status, &mended.json()["languages"][0]["mended"]), (0, &json!(["[0,]"])));
}

#[test]
fn a_file_of_the_first_release_is_replayed_and_kept() {
    let project = Project::new(LAST_COMMA);
    project.write("quartet-findings.json", RELEASED);
    project.write("tuple.pest", include_str!("../../../harness/examples/outside/tuple.pest"));
    let replayed = project.run("fuzz tuple --pest tuple.pest:file --cases 0 --json", &[]);
    assert_eq!(inputs(&replayed), json!(["(a,)"]));
    project.fuzz("--cases 600 --seed 1").says(1, "saved to");
    let [old, new] = [RELEASED, &project.read("quartet-findings.json")]
        .map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_eq!((&new["version"], &new["findings"][3]["input"]), (&json!(1), &json!("[0,]")));
    for (index, entry) in old["findings"].as_array().unwrap().iter().enumerate() {
        for (key, value) in entry.as_object().unwrap() {
            assert_eq!(&new["findings"][index][key], value);
        }
    }
}

#[test]
fn saving_keeps_what_a_person_wrote_and_knows_the_grammar_by_any_path() {
    let project = Project::new(LAST_COMMA);
    let notes =
        [r#""z": 1.10"#, r#""ticket": 123456789012345678901234567890"#, r#""reason": "ok""#];
    let entry =
        format!(r#"{{"language": "./g.ebnf", "input": "[0,]", {}, {}}}"#, notes[1], notes[2]);
    let text = format!(r#"{{{}, "version": 1, "findings": [{entry}]}}"#, notes[0]);
    project.write("quartet-findings.json", &text);
    assert_eq!(inputs(&project.fuzz("--cases 0 --accept")), json!(["[0,]"]));
    let stored = project.read("quartet-findings.json");
    assert!(notes.map(|note| stored.find(note).unwrap()).is_sorted(), "{stored}");
    assert_eq!((stored.matches("g.ebnf").count(), project.fuzz("--cases 0").status), (1, 0));
}

#[test]
fn the_findings_of_shards_are_brought_together() {
    let project = Project::new(&format!(r#"","? ~ {LAST_COMMA}"#));
    for shard in 1..=2 {
        project.write(&format!("{shard}.json"), "");
        project.fuzz(&format!("--cases 600 --shard {shard}/2 --findings {shard}.json"));
    }
    assert_eq!(inputs(&project.fuzz("--cases 0 --replay 1.json 2.json")), json!(["[0,]", "[,0]"]));
    project.fuzz("--cases 0 --replay 3.json").says(2, "no such file");
}

#[test]
fn real_files_are_the_first_cases() {
    let project = Project::new(r#"!"31415" ~ n ~ ("," ~ n)*"#);
    fs::create_dir_all(project.0.path().join("real/deeper")).unwrap();
    project.fuzz("--corpus real").says(2, "real has no file to use");
    project.write("real/deeper/a.txt", "[ 314159, 2 ]\n");
    fs::write(project.0.path().join("real/b.txt"), b"[\xff]").unwrap();
    let run = project.fuzz("--cases 1 --corpus real").says(1, "b.txt is not UTF-8");
    assert_eq!(inputs(&run), json!(["[31415]"]));
}

#[test]
fn compared_parsers_are_held_to_each_other_alone() {
    let project = Project::new(LAST_COMMA);
    project.fuzz("--compare").says(2, "two parsers");
    project.parser("same.pest", LAST_COMMA);
    assert_eq!(project.fuzz("--cases 400 --seed 1 --compare --pest same.pest:list").status, 0);
    project.parser("new.pest", SOUND);
    let run = project.fuzz("--cases 600 --seed 1 --compare --pest new.pest:list");
    assert_eq!(
        (inputs(&run), &run.json()["disagreements"][0]["fault"]),
        (json!(["[0,]"]), &json!("verdict"))
    );
}

#[test]
fn a_test_reads_the_file_that_the_command_wrote() {
    let project = Project::new(LAST_COMMA);
    assert_eq!(project.fuzz("--cases 600 --seed 1 --accept").status, 0);
    let at = |name: &str| project.0.path().join(name);
    let file = FindingsFile::read(at("quartet-findings.json")).unwrap();
    let grammar = Grammar::read(&project.read("g.ebnf")).unwrap();
    let sound = Reference::new(&grammar).unwrap();
    let search = Search::cases(300).findings(&file, at("g.ebnf").to_str().unwrap());
    let run = |last_comma: &str, search: &Search| {
        let is_mended = |text: &str| sound.check(&text.replacen(last_comma, "0]", 1)).is_ok();
        Harness::new(&grammar)
            .unwrap()
            .outside("ours", |it| Reply::verdict(is_mended(it)))
            .run(search)
    };
    let shown = run("0,]", &Search::cases(0).replay(["[0,]"])).to_string();
    assert!(shown.ends_with(r#"passes     "[0]""#), "{shown}");
    run("0,]", &search).assert_agreement();
    assert_eq!(run("0]", &search).mended_findings, ["[0,]"]);
}

#[test]
fn an_entry_can_accept_by_the_message() {
    let project = Project::new(r#"!"1" ~ n ~ ("," ~ n)?"#);
    let with = |pattern: &str| {
        let entry = json!({
            "language": "g.ebnf", "input": "[1]", "fault": "rejects-valid", "accepted": true,
            "message_pattern": pattern,
        });
        project.write(
            "quartet-findings.json",
            &json!({"version": 1, "findings": [entry]}).to_string(),
        );
        project.write(
            "more.json",
            r#"{"version": 1, "findings": [{"language": "g.ebnf", "input": "[0,0,0]"}]}"#,
        );
        project.fuzz("--cases 0 --replay more.json")
    };
    assert_eq!([with("expected").status, with("^too large").status], [0, 1]);
    with("(").says(1, "no regular expression");
}

#[test]
fn each_of_several_parsers_has_a_row() {
    let project = Project::new(LAST_COMMA);
    project.parser("q.pest", SOUND);
    let run = project.run("fuzz g.ebnf --pest p.pest:list --pest q.pest:list --cases 600", &[]);
    let row = |name| run.stdout.lines().find(|line| line.starts_with(name)).unwrap();
    assert!(row("p.pest:list").ends_with(" 1") && row("q.pest:list").ends_with(" 0"), "{run:?}");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn answering(reply: &str) -> String {
        format!("sh -c 'while read -r line; do echo \"$0\"; done' '{reply}'")
    }

    #[test]
    fn values_are_compared_and_a_skip_is_not() {
        let project = Project::new(SOUND);
        let compare = |second: &str| {
            let first = answering(r#"{"errors": [], "value": {"a": 1, "b": 2}}"#);
            let parsers = ["--jsonl-command", &first, "--jsonl-command", &answering(second)];
            project.run("fuzz g.ebnf --compare --cases 5 --json --no-save", &parsers)
        };
        assert_eq!(compare(r#"{"errors": [], "value": {"b": 2.0, "a": 1}}"#).status, 0);
        let differing = compare(r#"{"errors": [], "value": null}"#).json();
        assert_eq!(differing["disagreements"][0]["fault"], "value");
        assert_eq!(
            compare(r#"{"skip": true}"#).says(0, "skipped every input").json()["skipped"],
            5
        );
    }

    #[test]
    fn saving_keeps_links_and_modes() {
        let project = Project::new(LAST_COMMA);
        let at = |name: &str| project.0.path().join(name);
        let set_mode = |mode| fs::set_permissions(at("real.json"), PermissionsExt::from_mode(mode));
        symlink("real.json", at("quartet-findings.json")).unwrap();
        project.fuzz("--cases 600 --seed 1").says(1, "saved to");
        set_mode(0o440).unwrap();
        let before = project.read("real.json");
        project.fuzz("--cases 0 --accept").says(2, "read-only");
        assert_eq!(project.read("real.json"), before);

        set_mode(0o640).unwrap();
        project.fuzz("--cases 0").says(1, "saved to");
        assert_eq!(fs::metadata(at("real.json")).unwrap().permissions().mode() & 0o777, 0o640);
        fs::hard_link(at("real.json"), at("twin.json")).unwrap();
        project.fuzz("--cases 0 --accept").says(0, "accepted");
        assert!(at("quartet-findings.json").is_symlink() && project.read("twin.json") != before);
    }

    #[test]
    fn a_closed_pipe_is_no_success() {
        let (project, (reader, writer)) = (Project::new(LAST_COMMA), std::io::pipe().unwrap());
        drop(reader);
        let mut fuzz = project.command(QUARTET);
        fuzz.args(["fuzz", "g.ebnf", "--pest", "p.pest:list", "--only", r#""[0,]""#]);
        assert_eq!(finish(fuzz.stdout(writer).spawn().unwrap()).status, 1);
    }

    #[test]
    fn the_repeat_line_runs_in_a_plain_shell() {
        let project = Project::new(SOUND);
        let parser = "sh -c 'printf %s \"$0\" > said\nexit 1' '\u{1b}\t\\ é'";
        let run = project.run("fuzz g.ebnf --cases 1 --json --no-save", &["--command", parser]);
        let line = run.json()["disagreements"][0]["command"].as_str().unwrap().to_owned();
        assert!(!line.contains(char::is_control) && !line.contains("$'"), "{line}");
        project.write("said", "");
        let line = line.replacen("quartet", QUARTET, 1);
        assert_eq!(finish(project.command("sh").args(["-c", &line]).spawn().unwrap()).status, 1);
        assert_eq!(project.read("said"), "\u{1b}\t\\ é");
    }

    /// The test would take an hour if the run waited for the timeout.
    #[test]
    fn a_silent_parser_does_not_outlast_the_time() {
        let options = "fuzz g.ebnf --time 2s --timeout 1h --json --no-save --jsonl-command";
        let run = Project::new(SOUND).run(options, &["sleep 3600"]);
        assert_eq!((run.status, &run.json()["disagreements"][0]["fault"]), (1, &json!("hang")));
    }
}
