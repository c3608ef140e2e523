//! How a command ends: an exit status, or an error that stopped it.

use std::{io, process::ExitCode};

use crate::{
    system::output,
    text::{Message, Placed, Source},
};

/// What every command returns.
pub(crate) type Result<T = Status> = std::result::Result<T, Error>;

/// The program's exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Done = 0,
    /// The input has an error, or `fuzz` found a disagreement.
    Rejected = 1,
    /// A wrong call or an unreadable file.
    Misuse = 2,
    /// `parse` saw the engines disagree.
    Disagreement = 3,
}

impl Status {
    /// This verdict, which stands even if the reader of the output went before it was all
    /// `printed`. Any other failure to print is an error.
    pub(crate) fn despite(self, printed: std::result::Result<(), impl Into<Error>>) -> Result {
        match printed.map_err(Into::into) {
            Err(error) if !error.is_closed_pipe() => Err(error),
            _ => Ok(self),
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why a command could not do its job. It ends the program with [`Status::Misuse`].
#[derive(Debug)]
pub(crate) enum Error {
    Message(Box<Placed>),
    /// Standard output could not be written. `?` on an [`io::Error`] means this, so give any other
    /// I/O error a message that names its file.
    Output(io::Error),
}

impl Error {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Message::error(title).into()
    }

    /// An error whose message points into `source`.
    pub(crate) fn located(message: &Message, source: &Source) -> Self {
        Self::Message(message.placed_in(source).into())
    }

    fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }

    /// Tells the user, unless all that happened is that the reader of our output has gone.
    pub(crate) fn report(self) -> Status {
        match self {
            _ if self.is_closed_pipe() => return Status::Done,
            Self::Message(placed) => output::to_stderr(&placed.render(output::stderr_colour())),
            Self::Output(error) => {
                Message::error(format!("cannot write the output: {}", cause(&error))).report();
            }
        }
        Status::Misuse
    }
}

impl From<Message> for Error {
    fn from(message: Message) -> Self {
        Self::located(&message, &Source::default())
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// An I/O error in a few lower-case words, without the system's number for it.
pub(crate) fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".to_owned(),
        _ => {
            let text = error.to_string();
            let words = text.split(" (os error").next().unwrap_or_default();
            words.to_lowercase()
        }
    }
}
