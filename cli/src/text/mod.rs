//! Text for a person, wherever it ends up: escapes, colours and messages. Nothing here does I/O.

pub(crate) mod escape;
mod message;
mod source;
pub(crate) mod style;
mod words;

pub(crate) use message::{Level, Line, Message, Placed};
pub(crate) use source::Source;
pub(crate) use words::{counted, grouped, nearest, quoted, size};
