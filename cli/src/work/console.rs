//! What a running program prints to and reads from: pipes, or a terminal with line editing.

use std::{
    collections::VecDeque,
    io::{self, Write},
    sync::atomic::{AtomicBool, Ordering},
};

use quartet_parsers::{Console, EvalError, Failure};
use rustyline::{DefaultEditor, error::ReadlineError};

use crate::{
    system::{
        input::{Limit, Lines},
        output::Output,
        report,
        status::{Error, Result},
    },
    text::{Message, Source, escape},
    work::lang::Lang,
};

/// Set by Ctrl-C, once there is a line editor.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// A program that computes for long still gets its output out after this many polls.
const POLLS_BETWEEN_FLUSHES: u32 = 1 << 20;

/// The most characters that a message shows of a name.
const LONGEST_WORD: usize = 80;

/// Standard input and standard output, as a program or the REPL uses them.
pub(crate) struct Streams<'o> {
    out: &'o mut Output,
    input: Input,
    polls: u32,
    /// Whether a program asked for a line after the last.
    pub(crate) ran_dry: bool,
    /// Why the input could not be read, which [`Console`] has no room to pass on.
    unreadable: Option<Error>,
}

enum Input {
    Plain(Lines),
    /// The editor, and the further lines of a paste.
    Edited(Box<DefaultEditor>, VecDeque<String>),
}

/// What came of asking for a line.
pub(crate) enum Reply {
    Line(String),
    Interrupted,
    End,
}

impl<'o> Streams<'o> {
    pub(crate) fn plain(out: &'o mut Output, limit: Limit) -> Self {
        Self::new(out, Input::Plain(Lines::stdin(limit)))
    }

    /// With line editing and history. From now on Ctrl-C stops the user's program and not ours.
    pub(crate) fn edited(out: &'o mut Output) -> Result<Self> {
        let editor = DefaultEditor::new().map_err(unusable_terminal)?;
        ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))
            .map_err(unusable_terminal)?;
        Ok(Self::new(out, Input::Edited(Box::new(editor), VecDeque::new())))
    }

    fn new(out: &'o mut Output, input: Input) -> Self {
        Self { out, input, polls: 0, ran_dry: false, unreadable: None }
    }

    /// The REPL's next line. Only a terminal sees the prompt, and it keeps the line as history.
    pub(crate) fn command(&mut self, prompt: &str) -> Result<Reply> {
        let reply = self.ask(prompt)?;
        if let (Input::Edited(editor, _), Reply::Line(line)) = (&mut self.input, &reply) {
            editor.add_history_entry(line).map_err(unusable_terminal)?;
        }
        INTERRUPTED.store(false, Ordering::Relaxed);
        Ok(reply)
    }

    /// The number of the line that was read last. On a terminal each line stands alone.
    pub(crate) fn line_number(&self) -> usize {
        match &self.input {
            Input::Plain(lines) => lines.number(),
            Input::Edited(..) => 1,
        }
    }

    fn ask(&mut self, prompt: &str) -> Result<Reply> {
        let line = match &mut self.input {
            Input::Plain(lines) => lines.next(self.out)?.map(String::from),
            Input::Edited(_, pasted) if !pasted.is_empty() => pasted.pop_front(),
            Input::Edited(editor, pasted) => match editor.readline(prompt) {
                Ok(text) => {
                    pasted.extend(text.lines().map(str::to_owned));
                    Some(pasted.pop_front().unwrap_or_default())
                }
                Err(ReadlineError::Interrupted) => return Ok(Reply::Interrupted),
                Err(ReadlineError::Eof) => None,
                Err(error) => return Err(unusable_terminal(error)),
            },
        };
        Ok(line.map_or(Reply::End, Reply::Line))
    }

    /// Tells the user why `source`, which starts on `first_line`, gave no result. A failure of the
    /// streams themselves is an error that ends the command.
    pub(crate) fn report(
        &mut self,
        failure: Failure,
        source: &Source,
        first_line: usize,
        lang: &Lang,
    ) -> Result<()> {
        // The failure is told even if the output is broken, which the last flush will say.
        let _ = self.out.flush();
        let at_span =
            |error: &EvalError| Message::error(brief(&error.message)).label(error.span.range(), "");
        match failure {
            Failure::Syntax(error) => lang
                .explain_with_help(&error, &source.text)
                .starting_on(first_line)
                .report_in(source),
            Failure::Eval(errors) => {
                report::all(
                    errors.iter().map(|error| at_span(error).starting_on(first_line)),
                    source,
                );
            }
            Failure::Io(error) if error.kind() != io::ErrorKind::Interrupted => {
                return Err(self.unreadable.take().unwrap_or(error.into()));
            }
            _ => {
                // The terminal may have echoed `^C`, which this overwrites.
                crate::system::output::to_stderr("\r");
                Message::note("interrupted").report();
            }
        }
        Ok(())
    }
}

impl Console for Streams<'_> {
    fn print(&mut self, text: &str) -> io::Result<()> {
        self.out.write_text(text)
    }

    fn read_line(&mut self, prompt: &str) -> io::Result<Option<String>> {
        if let Input::Plain(_) = self.input {
            self.print(prompt)?;
        }
        match self.ask(prompt) {
            Ok(Reply::Line(line)) => Ok(Some(line)),
            Ok(Reply::End) => {
                self.ran_dry = true;
                Ok(None)
            }
            Ok(Reply::Interrupted) => Err(io::ErrorKind::Interrupted.into()),
            Err(error) => {
                self.unreadable = Some(error);
                Err(io::ErrorKind::InvalidData.into())
            }
        }
    }

    fn warn(&mut self, text: &str) {
        // If the output is broken, the next print or the last flush says so.
        let _ = self.out.flush();
        Message::warning(text).report();
    }

    fn interrupted(&mut self) -> bool {
        self.polls = (self.polls + 1) % POLLS_BETWEEN_FLUSHES;
        if self.polls == 0 {
            let _ = self.out.flush();
        }
        INTERRUPTED.load(Ordering::Relaxed)
    }
}

/// A message quotes names and numbers from the source, which can be of any length.
fn brief(message: &str) -> String {
    let words = message.split(' ').map(|word| escape::shortened(word, LONGEST_WORD).to_string());
    words.collect::<Vec<_>>().join(" ")
}

fn unusable_terminal(error: impl std::error::Error) -> Error {
    Error::new(format!("cannot use the terminal: {error}"))
}
