//! A process for each input, which accepts by exiting 0.

use std::{
    ffi::OsString,
    io::{self, Write},
    time::{Duration, Instant},
};

use tempfile::NamedTempFile;

use super::{
    output_limit,
    process::{Drain, Process, obituary},
};
use crate::{Reply, ReportedError, clock::Clock};

/// The exit status of a Rust program that has panicked.
const PANICKED: i32 = 101;

pub(super) fn ask(
    words: &[OsString],
    input: &str,
    timeout: Duration,
    clock: Clock<'_>,
) -> io::Result<Reply> {
    // At the start of a file this is a byte-order mark, which a sound program may well drop.
    if input.starts_with('\u{feff}') {
        return Ok(Reply::Skipped);
    }
    // With a file for standard input, nothing blocks if the program doesn't read.
    let mut file = NamedTempFile::with_prefix("quartet-")?;
    file.write_all(input.as_bytes())?;
    let path = file.path().to_string_lossy();
    let fill = |word: &OsString| word.to_string_lossy().replace("{}", &path).into();
    let words: Vec<OsString> = words.iter().map(fill).collect();

    let (stdin, (reader, stdout)) = (file.reopen()?, io::pipe()?);
    let stderr = stdout.try_clone()?;
    let mut process = Process::start(&words, |command| {
        command.stdin(stdin).stdout(stdout).stderr(stderr);
    })?;
    let output = Drain::new(reader)?;
    let floods = || output.bytes() > output_limit(input);
    let status = process.wait(Instant::now() + timeout, || floods() || clock.is_late());
    drop(process);
    // The file's name is random, and would make each message a new one.
    let obituary = |status| obituary(status, &output).replace(&*path, "{}");
    Ok(match status {
        _ if floods() => Reply::Flooded,
        None => Reply::Hung,
        Some(status) if status.success() => Reply::verdict(true),
        Some(status) if status.code().is_none_or(|code| code == PANICKED) => {
            Reply::Crashed(obituary(status))
        }
        Some(status) => {
            let error = ReportedError { message: Some(obituary(status)), ..Default::default() };
            Reply::Parsed { tree: None, errors: vec![error] }
        }
    })
}
