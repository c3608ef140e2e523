//! The outside parsers that a command line names.

use std::time::Duration;

use quartet_harness::{Program, Protocol, Report};
use tempfile::NamedTempFile;

use super::pest;
use crate::{
    system::status::{Error, Result},
    text::Message,
};

pub(crate) struct Named<'a> {
    pub(crate) commands: &'a [String],
    pub(crate) jsonl_commands: &'a [String],
    pub(crate) pests: &'a [String],
    /// Whether their values are compared.
    pub(crate) values: bool,
    /// For one input.
    pub(crate) timeout: Duration,
}

pub(crate) struct Programs {
    pub(crate) all: Vec<Program>,
    /// Files that their commands name, kept until the run is over.
    _files: Vec<NamedTempFile>,
}

impl Programs {
    pub(crate) fn new(named: &Named<'_>) -> Result<Self> {
        let (mut all, mut files) = (Vec::new(), Vec::new());
        for (protocol, commands) in
            [(Protocol::ExitStatus, named.commands), (Protocol::JsonLines, named.jsonl_commands)]
        {
            for command in commands {
                all.push(Program::new(protocol, command).map_err(|e| Error::new(e.to_string()))?);
            }
        }
        for file_and_rule in named.pests {
            let (program, file) = pest::program(file_and_rule)?;
            all.push(program);
            files.push(file);
        }
        let names: Vec<_> = all.iter().map(|program| program.name().to_owned()).collect();
        let all = all.into_iter().zip(&names).zip(1..).map(|((program, name), number)| {
            let program = program.timeout(named.timeout).values(named.values);
            let has_namesake = names.iter().filter(|&other| other == name).count() > 1;
            if has_namesake { program.named(format!("{name} #{number}")) } else { program }
        });
        Ok(Self { all: all.collect(), _files: files })
    }
}

pub(crate) fn check_started(report: &Report) -> Result<()> {
    let error = report.parsers.iter().find_map(|parser| parser.start_error.as_ref());
    error.map_or(Ok(()), |error| Err(Error::new(error.clone())))
}

pub(crate) fn warn_of_silence(report: &Report, interrupted: bool) {
    for parser in &report.parsers {
        let name = &parser.name;
        if parser.skipped_all {
            Message::warning(format!("`{name}` skipped every input, so nothing was tested"))
                .report();
        } else if parser.cut_off && !interrupted {
            let title = format!("`{name}` was still at work on an input when the time ran out");
            Message::warning(title).help("a shorter `--timeout` shows whether it hangs").report();
        }
    }
}
