//! `--pest`: this program again, interpreting a pest grammar as a `--jsonl-command`.

use std::{
    env, fs,
    io::{self, Write},
    path::Path,
};

use quartet_grammars::ErrorKind;
use quartet_harness::{Program, Protocol};
use quartet_pest_reader::Interpreter;
use serde_json::json;
use tempfile::NamedTempFile;

use crate::{
    system::{
        input::Limit,
        output::Output,
        status::{Error, Result, Status, cause},
    },
    text::{Message, Source, nearest},
};

/// Checks `FILE:RULE`, and gives the program that serves it, with the copy of FILE that it reads.
pub(super) fn program(file_and_rule: &str) -> Result<(Program, NamedTempFile)> {
    let (file, rule) = file_and_rule.rsplit_once(':').ok_or_else(|| {
        Error::new(format!("`--pest` needs a start rule too, as in `{file_and_rule}:RULE`"))
    })?;
    let source = Source::read(Path::new(file), Limit::default())?;
    let pest = interpreter(&source)?;
    let names = || pest.rules();
    if !names().any(|name| name == rule) {
        let help = match nearest(rule, names()) {
            Some(name) => format!("did you mean `{name}`?"),
            None if names().next().is_none() => "pest finds no rule in it".into(),
            None => format!("its rules are {}", names().collect::<Vec<_>>().join(", ")),
        };
        return Err(Message::error(format!("{file} has no rule `{rule}`")).help(help).into());
    }
    let prepare = || -> io::Result<_> {
        let copy = NamedTempFile::with_prefix("quartet-")?;
        fs::write(&copy, &source.text)?;
        let arguments = ["serve-pest".as_ref(), copy.path().as_os_str(), rule.as_ref()];
        let this = env::current_exe()?;
        Ok((Program::with_arguments(Protocol::JsonLines, file_and_rule, this, arguments), copy))
    };
    prepare().map_err(|error| Error::new(format!("cannot run {file}: {}", cause(&error))))
}

/// Gives only the verdict: pest's own offsets and rule names are not the contract's.
pub(crate) fn serve_pest(file: &Path, rule: &str, out: &mut Output) -> Result {
    let pest = interpreter(&Source::read(file, Limit::default())?)?;
    for line in io::stdin().lines().map_while(io::Result::ok) {
        let input: String = serde_json::from_str(&line).map_err(|e| Error::new(e.to_string()))?;
        let error = pest.parse(rule, &input).err().map(|error| match error.kind {
            ErrorKind::TooAmbiguous => json!({ "message": "it backtracks too much to finish" }),
            _ => json!({ "message": error.to_string() }),
        });
        writeln!(out, "{}", json!({ "errors": error.as_slice() }))?;
        out.flush()?;
    }
    Ok(Status::Done)
}

fn interpreter(source: &Source) -> Result<Interpreter> {
    Interpreter::new(&source.text).map_err(|error| {
        Error::located(&Message::error(error.message).label(error.span.range(), ""), source)
    })
}
