//! Other people's parsers, each in a process of its own so that nothing it does can end the run.

mod command;
mod jsonl;
mod patience;
mod pest;
mod process;
mod reply;

use std::{
    ffi::OsString,
    sync::{Mutex, OnceLock, PoisonError},
    time::Duration,
};

use patience::Patience;
pub(crate) use pest::serve_pest;
pub(super) use process::end_all_processes;
use quartet_harness::{Monitor, Reply};
use tempfile::NamedTempFile;

use crate::{
    system::status::{Error, Result, cause},
    text::escape,
};

/// The most characters of a command that name its parser.
const NAME_LENGTH: usize = 32;

/// The outside parsers that a command line names.
pub(crate) struct Named<'a> {
    pub(crate) commands: &'a [String],
    pub(crate) jsonl_commands: &'a [String],
    pub(crate) pests: &'a [String],
    /// For one input.
    pub(crate) timeout: Duration,
}

pub(crate) struct Outside<'m> {
    name: String,
    words: Vec<OsString>,
    protocol: Protocol,
    patience: Patience,
    monitor: &'m Monitor,
    /// Why the program could not be started, which stops the run.
    failure: OnceLock<String>,
    /// A file that the command names, kept until the run is over.
    _file: Option<NamedTempFile>,
}

enum Protocol {
    /// A process for each input.
    ExitStatus,
    /// A process for each thread. These are the ones not in use.
    Lines(Mutex<Vec<jsonl::Session>>),
}

impl<'m> Outside<'m> {
    pub(crate) fn all(named: &Named<'_>, monitor: &'m Monitor) -> Result<Vec<Self>> {
        let new = |name: &str, words, protocol, file| Self {
            name: escape::shortened(name, NAME_LENGTH).to_string(),
            words,
            protocol,
            patience: Patience::new(named.timeout),
            monitor,
            failure: OnceLock::new(),
            _file: file,
        };
        let lines = || Protocol::Lines(Mutex::default());
        let mut all = Vec::new();
        for command in named.commands {
            all.push(new(command, split(command)?, Protocol::ExitStatus, None));
        }
        for command in named.jsonl_commands {
            all.push(new(command, split(command)?, lines(), None));
        }
        for file_and_rule in named.pests {
            let (words, file) = pest::command(file_and_rule)?;
            all.push(new(file_and_rule, words, lines(), Some(file)));
        }
        let names: Vec<_> = all.iter().map(|parser| parser.name.clone()).collect();
        for (number, parser) in (1..).zip(&mut all) {
            if names.iter().filter(|&name| *name == parser.name).count() > 1 {
                parser.name += &format!(" #{number}");
            }
        }
        Ok(all)
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn ask(&self, input: &str) -> Reply {
        let reply = self.patience.timing(input, |timeout| match &self.protocol {
            Protocol::ExitStatus => command::ask(&self.words, input, timeout),
            Protocol::Lines(idle) => {
                let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
                let session = idle().pop();
                let mut session = session.map_or_else(|| jsonl::Session::start(&self.words), Ok)?;
                let reply = session.ask(input, timeout);
                idle().extend(matches!(reply, Reply::Parsed { .. }).then_some(session));
                Ok(reply)
            }
        });
        reply.unwrap_or_else(|error| {
            self.failure.get_or_init(|| cause(&error));
            self.monitor.stop();
            Reply::Skipped
        })
    }

    pub(crate) fn check_started(&self) -> Result<()> {
        self.failure.get().map_or(Ok(()), |cause| {
            Err(Error::new(format!("cannot start `{}`: {cause}", self.words[0].display())))
        })
    }
}

/// Splits a command into words as a shell would, but expands nothing.
fn split(command: &str) -> Result<Vec<OsString>> {
    match shlex::split(command) {
        None => Err(Error::new(format!("the command `{command}` ends inside a quotation"))),
        Some(words) if words.is_empty() => Err(Error::new("the command is empty")),
        Some(words) => Ok(words.into_iter().map(OsString::from).collect()),
    }
}

/// More output than this for one input is a flood. A tree can be much longer than its text.
fn output_limit(input: &str) -> usize {
    (4 << 20) + 256 * input.len()
}
