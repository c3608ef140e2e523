//! Runs the program as a user does, through its arguments and its standard streams.

mod bench;
mod book;
#[cfg(unix)]
mod browser;
mod calls;
mod compare;
mod eval;
mod examples;
mod files;
mod findings;
mod formats;
mod fuzz;
mod generate;
mod grammar;
mod jsonl;
mod memory;
mod messages;
mod new;
mod notations;
mod parse;
mod planted;
mod repair;
mod repl;
mod serve;
mod show;
mod trace;
mod typed;

use std::{
    io::Write,
    process::{Child, Command, Stdio},
    thread,
};

use serde_json::Value;
use tempfile::NamedTempFile;

const ENGINES: [&str; 5] = ["hand", "nom", "chumsky", "pest", "all"];

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    /// Standard output of a run that must have had nothing to complain of.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""));
        self.stdout
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    #[track_caller]
    fn says(self, status: i32, words: &str) -> Self {
        assert!(
            self.status == status && self.stderr.contains(words),
            "wanted {status} and {words:?}: {self:?}"
        );
        self
    }
}

/// Starts `quartet` with the words of `command`, and then `more` as they are.
fn start(command: &str, more: &[&str]) -> Child {
    Command::new(env!("CARGO_BIN_EXE_quartet"))
        .args(command.split_whitespace())
        .args(more)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().expect("killed by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn run_with(command: &str, more: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = start(command, more);
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    thread::scope(|scope| {
        // The program may rightly stop reading.
        scope.spawn(move || stdin.write_all(input).ok());
        finish(child)
    })
}

fn run(command: &str, input: impl AsRef<[u8]>) -> Run {
    run_with(command, &[], input)
}

fn file(contents: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(contents.as_ref()).unwrap();
    file
}

fn path(file: &NamedTempFile) -> &str {
    file.path().to_str().unwrap()
}
