//! Other people's parsers, each in a process of its own so that nothing it does can end the run.

mod command;
mod jsonl;
mod patience;
mod process;
mod reply;
mod value;
mod words;

use std::{
    error::Error,
    ffi::OsString,
    fmt, io, mem,
    sync::Mutex,
    time::{Duration, Instant},
};

use jsonl::Session;
use patience::Patience;
use process::lock;

use crate::{
    Harness, Reply,
    clock::Clock,
    judge::{Apart, Conduct},
    text::shortened,
};

/// The most characters of a command that name its parser.
const NAME_LENGTH: usize = 32;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// How a [`Program`] is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    /// It starts for each input, which is on its standard input and in the file that replaces each
    /// `{}` among its arguments. Exit status 0 accepts.
    ExitStatus,
    /// It reads one JSON string a line, and answers each with one line of JSON.
    JsonLines,
}

/// A parser that runs as another process. A crash, a hang or a flood of output is a finding.
///
/// ```no_run
/// use quartet_grammars::Grammar;
/// use quartet_harness::{Harness, Program, Protocol, Search};
///
/// let grammar = Grammar::read(&std::fs::read_to_string("toml.abnf")?)?;
/// let adapter = Program::new(Protocol::JsonLines, "python3 adapter.py")?;
/// Harness::new(&grammar)?.program(&adapter).run(&Search::cases(10_000)).assert_agreement();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Program {
    name: String,
    words: Vec<OsString>,
    protocol: Protocol,
    patience: Patience,
    values: bool,
    /// Each thread needs a process. These are the ones not in use.
    idle: Mutex<Vec<Session>>,
    conduct: Mutex<Conduct>,
}

/// Why a command could not be split into words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CommandError(String);

impl Program {
    /// The command is split into words as by a shell, but no shell runs it. A backslash that has
    /// nothing to escape stays, as in a Windows path.
    pub fn new(protocol: Protocol, command: &str) -> Result<Self, CommandError> {
        let unclosed = || CommandError(format!("the command `{command}` ends inside a quotation"));
        match &words::split(command).ok_or_else(unclosed)?[..] {
            [] => Err(CommandError("the command is empty".to_owned())),
            [program, arguments @ ..] => {
                Ok(Self::with_arguments(protocol, command, program, arguments))
            }
        }
    }

    /// A program whose words are already apart. Reports call it by the start of `name`.
    pub fn with_arguments(
        protocol: Protocol,
        name: &str,
        program: impl Into<OsString>,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into);
        Self {
            name: shortened(name, NAME_LENGTH),
            words: [program.into()].into_iter().chain(arguments).collect(),
            protocol,
            patience: Patience::new(DEFAULT_TIMEOUT),
            values: false,
            idle: Mutex::default(),
            conduct: Mutex::default(),
        }
    }

    /// What reports and the findings file call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Gives it another name.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Says how long it may take over one input. The default is five seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { patience: Patience::new(timeout), ..self }
    }

    /// Says whether the `value` of its replies is read, to be compared with other parsers' values.
    #[must_use]
    pub fn values(self, values: bool) -> Self {
        Self { values, ..self }
    }

    /// Ends the processes of every program, and lets no more start. This is for a signal handler
    /// that is about to exit without dropping anything.
    pub fn end_all() {
        process::end_all();
    }

    fn exchange(&self, input: &str, timeout: Duration, clock: Clock<'_>) -> io::Result<Reply> {
        if self.protocol == Protocol::ExitStatus {
            return command::ask(&self.words, input, timeout, clock);
        }
        let session = lock(&self.idle).pop();
        let mut session = session.map_or_else(|| Session::start(&self.words, self.values), Ok)?;
        let reply = session.ask(input, timeout, clock);
        lock(&self.idle).extend(session.is_in_order().then_some(session));
        Ok(reply)
    }
}

impl Apart for Program {
    fn ask(&self, input: &str, clock: Clock<'_>) -> Reply {
        let (has_hung, start) = (self.patience.has_hung_on(input), Instant::now());
        let reply = self.patience.timing(input, |timeout| self.exchange(input, timeout, clock));
        let mut conduct = lock(&self.conduct);
        // To be cut off is no fault, unless the parser has not said a word in the whole run.
        let is_mute = conduct.answered + conduct.skipped == 0 && !clock.monitor.is_stopped();
        match reply {
            Err(error) => {
                let program = self.words[0].display();
                conduct.start_error = Some(format!("cannot start `{program}`: {}", cause(&error)));
                clock.monitor.stop();
                Reply::Skipped
            }
            Ok(Reply::Hung) if clock.is_late() && !has_hung && !is_mute => {
                conduct.abandoned += u64::from(self.patience.is_unusual(start.elapsed()));
                Reply::Skipped
            }
            Ok(reply) => {
                conduct.skipped += u64::from(reply == Reply::Skipped);
                conduct.answered += u64::from(!matches!(reply, Reply::Skipped | Reply::Hung));
                reply
            }
        }
    }

    fn restart(&self) {
        let sessions = mem::take(&mut *lock(&self.idle));
        if let Some(input) = sessions.into_iter().filter_map(Session::end).last() {
            lock(&self.conduct).out_of_step = Some(input);
        }
    }

    fn conduct(&self) -> &Mutex<Conduct> {
        &self.conduct
    }
}

impl<'p> Harness<'p> {
    /// Adds a parser that runs as another process. It is held to as much as its replies say, and
    /// gets no input that is nested deeper than [`MAX_DEPTH`](quartet_grammars::MAX_DEPTH).
    pub fn program(self, program: &'p Program) -> Self {
        self.apart(&program.name, program)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("words", &self.words).finish_non_exhaustive()
    }
}

impl fmt::Display for CommandError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for CommandError {}

fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

/// More output than this for one input is a flood. A tree can be much longer than its text.
fn output_limit(input: &str) -> usize {
    (4 << 20) + 256 * input.len()
}
