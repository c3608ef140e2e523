//! The limits on the size of an input, and on the memory for parsing it.

use std::{
    fmt::Display,
    io::{Read, Take},
};

use quartet_grammars::Span;

use crate::{
    system::{memory, status::Result},
    text::Message,
};

const UNITS: [(&str, usize); 3] = [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)];

const USUAL_INPUT: usize = 64 << 20;

/// The `--max-input` and `--max-memory` options.
#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct Limit {
    /// Refuse a larger input (bytes, or a number with K, M or G)
    #[arg(long, value_name = "SIZE", default_value = "64M", value_parser = parse_size)]
    max_input: usize,

    /// Refuse an input that may need more memory [default: 3.5G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_memory: Option<usize>,
}

impl Default for Limit {
    fn default() -> Self {
        Self { max_input: USUAL_INPUT, max_memory: None }
    }
}

impl Limit {
    /// What offsets can count to, whatever the option says.
    pub(super) const HIGHEST: Self = Self { max_input: Span::MAX_OFFSET, max_memory: None };

    /// The bytes that a parse may use. Whoever raises the size limit, or `has_chosen` an engine, is
    /// taken to know what that costs, and is held only to the system's limit.
    pub(crate) fn memory(self, has_chosen: bool) -> usize {
        let is_unusual = has_chosen || self.max_input > USUAL_INPUT;
        memory::allowed(self.max_memory, if is_unusual { usize::MAX } else { memory::USUAL })
    }

    fn bytes(self) -> usize {
        self.max_input.min(Span::MAX_OFFSET)
    }

    /// Stops `reader` one byte past the limit, which is enough for [`Limit::check`] to refuse.
    pub(super) fn guard<R: Read>(self, reader: R) -> Take<R> {
        reader.take(self.bytes() as u64 + 1)
    }

    pub(super) fn check(self, name: impl Display, size: usize) -> Result<()> {
        let limit = self.bytes();
        if size <= limit {
            return Ok(());
        }
        let whole = |&(_, unit): &(&str, usize)| limit > 0 && limit.is_multiple_of(unit);
        let (symbol, unit) = UNITS.into_iter().find(whole).unwrap_or(("bytes", 1));
        let mut message =
            Message::error(format!("{name} is over the limit of {} {symbol}", limit / unit));
        if limit < Span::MAX_OFFSET {
            message = message.help(
                "`--max-input SIZE` raises the limit; a parse needs many times SIZE in memory",
            );
        }
        Err(message.into())
    }
}

/// Reads `4096`, `64K`, `1.5 MB` or `2GiB`. Every unit is a power of 1024.
pub(crate) fn parse_size(text: &str) -> std::result::Result<usize, String> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = match text[number.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => Some(1),
        "k" | "kb" | "kib" => Some(1 << 10),
        "m" | "mb" | "mib" => Some(1 << 20),
        "g" | "gb" | "gib" => Some(1 << 30),
        _ => None,
    };
    match (number.trim().parse::<f64>(), unit) {
        (Ok(number), Some(unit)) if number >= 0.0 => Ok((number * f64::from(unit)) as usize),
        _ => Err("a size is a number of bytes, or a number with K, M or G".to_owned()),
    }
}
