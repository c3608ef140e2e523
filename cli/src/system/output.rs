//! Standard output and standard error, which `println!` would panic on once they are closed.

use std::{
    env,
    fmt::Display,
    io::{self, BufWriter, IsTerminal, Stdout, Write},
};

use crate::text::{escape, style::Colour};

/// Standard output: buffered into a pipe or a file, and prompt on a terminal.
pub(crate) struct Output {
    writer: BufWriter<Stdout>,
    is_terminal: bool,
}

impl Output {
    pub(crate) fn stdout() -> Self {
        let is_terminal = io::stdout().is_terminal();
        // With no buffer here, what is left is the standard library's, which ends at each line.
        let capacity = if is_terminal { 0 } else { 64 << 10 };
        Self { writer: BufWriter::with_capacity(capacity, io::stdout()), is_terminal }
    }

    pub(crate) fn colour(&self) -> Colour {
        colour_of(self.writer.get_ref())
    }

    /// Writes something that holds a user's text: exactly, unless a terminal would obey it.
    pub(crate) fn write_text(&mut self, text: impl Display) -> io::Result<()> {
        if self.is_terminal {
            write!(self.writer, "{}", escape::lines(text))
        } else {
            write!(self.writer, "{text}")
        }
    }

    /// Writes `value` as one line of JSON.
    pub(crate) fn write_json(&mut self, value: &impl serde::Serialize) -> io::Result<()> {
        if self.is_terminal {
            self.write_text(serde_json::to_string(value)?)?;
        } else {
            serde_json::to_writer(&mut self.writer, value)?;
        }
        self.writer.write_all(b"\n")
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn stderr_colour() -> Colour {
    colour_of(&io::stderr())
}

fn colour_of(stream: &impl IsTerminal) -> Colour {
    let refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|term| term == "dumb");
    if stream.is_terminal() && !refused { Colour::On } else { Colour::Off }
}
