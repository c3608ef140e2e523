//! Other people's parsers, each in a process of its own so that nothing it does can end the run.

mod command;
mod cutoff;
mod jsonl;
mod patience;
mod pest;
mod process;
mod reply;
mod value;

use std::{
    ffi::OsString,
    sync::{
        Mutex, OnceLock, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::Duration,
};

pub(crate) use cutoff::Cutoff;
use patience::Patience;
pub(crate) use pest::serve_pest;
pub(super) use process::end_all_processes;
use quartet_harness::Reply;
use tempfile::NamedTempFile;

use crate::{
    system::status::{Error, Result, cause},
    text::{Message, escape},
};

/// The most characters of a command that name its parser.
const NAME_LENGTH: usize = 32;

/// The outside parsers that a command line names.
pub(crate) struct Named<'a> {
    pub(crate) commands: &'a [String],
    pub(crate) jsonl_commands: &'a [String],
    pub(crate) pests: &'a [String],
    /// Whether their values are compared.
    pub(crate) values: bool,
    /// For one input.
    pub(crate) timeout: Duration,
}

pub(crate) struct Outside<'m> {
    name: String,
    words: Vec<OsString>,
    protocol: Protocol,
    patience: Patience,
    values: bool,
    cutoff: &'m Cutoff<'m>,
    /// How many questions got a verdict or a fault, how many were skipped, and how many were still
    /// open when the run ended.
    answered: AtomicU64,
    skipped: AtomicU64,
    abandoned: AtomicU64,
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
    pub(crate) fn all(named: &Named<'_>, cutoff: &'m Cutoff<'m>) -> Result<Vec<Self>> {
        let new = |name: &str, words, protocol, file| Self {
            name: escape::shortened(name, NAME_LENGTH).to_string(),
            words,
            protocol,
            patience: Patience::new(named.timeout),
            values: named.values,
            cutoff,
            answered: 0.into(),
            skipped: 0.into(),
            abandoned: 0.into(),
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
        let has_hung = self.patience.has_hung_on(input);
        let reply = self.patience.timing(input, |timeout| self.exchange(input, timeout));
        let reply = reply.unwrap_or_else(|error| {
            self.failure.get_or_init(|| cause(&error));
            self.cutoff.monitor.stop();
            Reply::Skipped
        });
        // To be cut off is no fault, unless the parser has not said a word in the whole run.
        let is_mute = || {
            self.answered.load(Relaxed) + self.skipped() == 0 && !self.cutoff.monitor.is_stopped()
        };
        let (count, reply) = match reply {
            Reply::Hung if self.cutoff.is_past() && !has_hung && !is_mute() => {
                (&self.abandoned, Reply::Skipped)
            }
            Reply::Hung => return reply,
            Reply::Skipped => (&self.skipped, reply),
            _ => (&self.answered, reply),
        };
        count.fetch_add(1, Relaxed);
        reply
    }

    fn exchange(&self, input: &str, timeout: Duration) -> std::io::Result<Reply> {
        let Protocol::Lines(idle) = &self.protocol else {
            return command::ask(&self.words, input, timeout, self.cutoff);
        };
        let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        let session = idle().pop();
        let mut session =
            session.map_or_else(|| jsonl::Session::start(&self.words, self.values), Ok)?;
        let reply = session.ask(input, timeout, self.cutoff);
        idle().extend(session.is_in_order().then_some(session));
        Ok(reply)
    }

    /// How often the parser had no opinion.
    pub(crate) fn skipped(&self) -> u64 {
        self.skipped.load(Relaxed)
    }

    pub(crate) fn warn_of_silence(&self) {
        let name = &self.name;
        if self.skipped() > 0 && self.answered.load(Relaxed) == 0 {
            Message::warning(format!("`{name}` skipped every input, so nothing was tested"))
                .report();
        } else if self.abandoned.load(Relaxed) > 0 && !self.cutoff.monitor.is_stopped() {
            let title = format!("`{name}` was still at work on an input when the time ran out");
            Message::warning(title).help("a shorter `--timeout` shows whether it hangs").report();
        }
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
