//! Runs the commands that a chapter shows, so that the output under each is the real one.

use std::{
    env, fs,
    io::{self, Read},
    iter,
    process::{Command, Stdio},
};

use super::broken;
use crate::{
    system::status::{Result, Status, cause},
    text::escape::xml,
    views::html::excerpt::{self, Pointer},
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
        html += &highlighted(&output);
    }
    Ok(format!("<pre class=\"session\">{html}</pre>\n"))
}

/// A command's output, with each message's title and carets picked out.
fn highlighted(output: &str) -> String {
    let (mut html, mut lines) = (String::new(), output.lines().peekable());
    while let Some(line) = lines.next() {
        let pointers: Vec<_> =
            iter::from_fn(|| lines.next_if_map(|line| pointer(line).ok_or(line))).collect();
        html += &match pointers[..] {
            [] if line.starts_with("error: ") => format!("<b>{}</b>\n", xml(line)),
            [] => format!("{}\n", xml(line)),
            _ => excerpt::draw(line, &pointers),
        };
    }
    html
}

/// The parts of a line such as `  |   ^^ expected a name`.
fn pointer(line: &str) -> Option<Pointer> {
    let marked = line.trim_start().strip_prefix("| ")?.trim_start();
    let (marks, words) = marked.split_once(' ').unwrap_or((marked, ""));
    marks.starts_with(['^', '-']).then(|| Pointer {
        margin: line[..line.len() - marked.len()].to_owned(),
        marks: marks.to_owned(),
        words: words.to_owned(),
    })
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
