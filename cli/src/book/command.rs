//! Runs the commands that a chapter shows, so that the output under each is the real one.

use std::{
    env, fs,
    io::{self, Read},
    process::{Command, Stdio},
};

use super::broken;
use crate::{
    system::status::{Result, Status, cause},
    text::escape::xml,
};

/// Each line of `commands`, with what it prints in a folder that holds `files`.
pub(super) fn session(
    commands: &str,
    files: &[(String, String)],
    expected: Status,
) -> Result<String> {
    let mut html = String::new();
    for command in commands.lines() {
        let arguments = command.strip_prefix("quartet ").and_then(shlex::split);
        let arguments =
            arguments.ok_or_else(|| broken(format!("`{command}` is not our command")))?;
        let (status, output) = run(&arguments, files).map_err(|error| {
            broken(format!("cannot run `{command}` in a temporary folder: {}", cause(&error)))
        })?;
        if status != Some(expected as i32) {
            return Err(broken(format!("`{command}` ended unexpectedly, having said: {output}")));
        }
        html += &format!("<kbd>{}</kbd>", xml(command));
        html.extend(output.lines().map(highlighted));
    }
    Ok(format!("<pre class=\"session\">{html}</pre>\n"))
}

/// A line of a transcript, with a message's title and its carets picked out.
fn highlighted(line: &str) -> String {
    let carets = line.split_once("| ").filter(|(_, rest)| rest.trim_start().starts_with('^'));
    match carets {
        Some((margin, rest)) => format!("{}| <b>{}</b>\n", xml(margin), xml(rest)),
        None if line.starts_with("error: ") => format!("<b>{}</b>\n", xml(line)),
        None => format!("{}\n", xml(line)),
    }
}

/// This program's exit status, and both its streams as a terminal would mix them.
fn run(arguments: &[String], files: &[(String, String)]) -> io::Result<(Option<i32>, String)> {
    let folder = tempfile::tempdir()?;
    for (name, text) in files {
        fs::write(folder.path().join(name), text)?;
    }
    let (mut reader, writer) = io::pipe()?;
    let mut child = Command::new(env::current_exe()?)
        .args(arguments)
        .current_dir(&folder)
        .env_remove("COLUMNS")
        .stdin(Stdio::null())
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .spawn()?;
    let mut output = String::new();
    reader.read_to_string(&mut output)?;
    Ok((child.wait()?.code(), output))
}
