//! The one place where files and standard input are read.

mod decode;
mod legacy;
mod limit;
mod lines;

use std::{
    fs::File,
    io::{self, IsTerminal, Read},
    path::{Path, PathBuf},
};

pub(crate) use limit::{Limit, parse_size};
pub(crate) use lines::Lines;

use crate::{
    system::status::{Error, Result, cause},
    text::{Message, Source, escape, quoted},
};

/// What messages call standard input.
pub(crate) const STDIN: &str = "<stdin>";

/// The most characters that a message quotes of what was given for a file.
const LONGEST_NAME: usize = 200;

/// The INPUT of a command.
#[derive(Debug, clap::Args)]
pub(crate) struct InputArgs {
    /// A file; `-` or nothing for standard input
    #[arg(value_name = "INPUT")]
    file: Option<PathBuf>,

    /// Take this text as the input
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "file")]
    text: Option<String>,

    #[command(flatten)]
    pub(crate) limit: Limit,
}

impl InputArgs {
    pub(crate) fn read(&self) -> Result<Source> {
        match &self.text {
            Some(text) => {
                self.limit.check("the text", text.len())?;
                Ok(Source::new("<text>", text))
            }
            None => Source::read(self.path()?, self.limit),
        }
    }

    /// Whether the command line names an input, if only as `-`.
    pub(crate) fn is_given(&self) -> bool {
        self.file.is_some() || self.text.is_some()
    }

    /// The file, or `-`. What names no file and does not look like a name was meant as the text.
    fn path(&self) -> Result<&Path> {
        let path = self.file.as_deref().unwrap_or(Path::new("-"));
        match path.metadata() {
            Err(error) if path != Path::new("-") && !has_extension(path) => {
                let name = escape::shortened(&path.to_string_lossy(), LONGEST_NAME).to_string();
                let message = Message::error(format!("cannot read {name}: {}", cause(&error)));
                let quoted = quoted(&name);
                Err(message.help(format!("to give the text itself, write `-e {quoted}`")).into())
            }
            _ => Ok(path),
        }
    }

    /// The file or standard input, a line at a time.
    pub(crate) fn lines(&self) -> Result<Lines> {
        let Some(path) = self.file.as_deref().filter(|&path| path != Path::new("-")) else {
            return Ok(Lines::stdin(self.limit));
        };
        Ok(Lines::new(Box::new(open(path)?), path.display().to_string(), self.limit))
    }
}

impl Source {
    /// Reads and decodes a file, or standard input if `path` is `-`.
    pub(crate) fn read(path: &Path, limit: Limit) -> Result<Self> {
        if path == Path::new("-") {
            if io::stdin().is_terminal() {
                Message::note("reading from the terminal; end the input with Ctrl-D").report();
            }
            return Self::read_from(io::stdin(), STDIN.to_owned(), 0, limit);
        }
        let (file, name) = (open(path)?, path.display().to_string());
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Self::read_from(file, name, size.try_into().unwrap_or(usize::MAX), limit)
    }

    /// `size` is what the system says, which is 0 for a pipe or a device.
    fn read_from(reader: impl Read, name: String, size: usize, limit: Limit) -> Result<Self> {
        limit.check(&name, size)?;
        let mut bytes = Vec::with_capacity(size);
        let read = limit.guard(reader).read_to_end(&mut bytes);
        read.map_err(|error| unreadable(&name, &error))?;
        limit.check(&name, bytes.len())?;
        let text = decode::decode(bytes, &name)?;
        Limit::HIGHEST.check(&name, text.len())?;
        Ok(Self { name, text })
    }
}

/// True of `a.pl0`, but not of `1.5` or `f(a.b)`.
fn has_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    extension.starts_with(char::is_alphabetic) && extension.chars().all(char::is_alphanumeric)
}

fn open(path: &Path) -> Result<File> {
    let file =
        if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    file.map_err(|error| unreadable(&path.display().to_string(), &error))
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    Error::new(format!("cannot read {name}: {}", cause(error)))
}
