//! `--pest`: this program again, interpreting a pest grammar as a `--jsonl-command`.

use std::{
    env, fs,
    io::{self, Write},
    path::Path,
};

use pest::error::InputLocation;
use pest_meta::optimizer::OptimizedRule;
use quartet_harness::{Program, Protocol};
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
    let rules = rules(&source)?;
    let names = || rules.iter().map(|rule| rule.name.as_str());
    if !names().any(|name| name == rule) {
        let help = match nearest(rule, names()) {
            Some(name) => format!("did you mean `{name}`?"),
            None if rules.is_empty() => {
                "pest finds no rule in it; a comment ends only at LF".into()
            }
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
    let machine = pest_vm::Vm::new(rules(&Source::read(file, Limit::default())?)?);
    for line in io::stdin().lines().map_while(io::Result::ok) {
        let input: String = serde_json::from_str(&line).map_err(|e| Error::new(e.to_string()))?;
        let error = machine.parse(rule, &input).err();
        let error = error.map(|error| json!({ "message": error.variant.message() }));
        writeln!(out, "{}", json!({ "errors": error.as_slice() }))?;
        out.flush()?;
    }
    Ok(Status::Done)
}

fn rules(source: &Source) -> Result<Vec<OptimizedRule>> {
    let errors = match pest_meta::parse_and_optimize(&source.text) {
        Ok((_, rules)) => return Ok(rules),
        Err(errors) => errors.into_iter().take(1),
    };
    let message = errors.fold(Message::error("pest cannot use this grammar"), |message, error| {
        let (start, end) = match error.location {
            InputLocation::Pos(at) => (at, at),
            InputLocation::Span(span) => span,
        };
        let error = error.renamed_rules(pest_meta::parser::rename_meta_rule);
        message.label(start..end, error.variant.message())
    });
    Err(Error::located(&message, source))
}
