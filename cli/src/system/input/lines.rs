//! Reading a line at a time, for commands that answer before their input has ended.

use std::{
    borrow::Cow,
    io::{self, Read, Write},
    ops::Range,
};

use encoding_rs::{Decoder, Encoding, UTF_8};

use super::{Limit, STDIN, decode, legacy, unreadable};
use crate::system::status::Result;

const CHUNK: usize = 64 << 10;

/// The lines of a stream, decoded as a file's would be. LF, CRLF and CR each end one.
pub(crate) struct Lines {
    reader: Box<dyn Read>,
    name: String,
    /// Holds for each line, since the stream may go on for ever.
    limit: Limit,
    chunk: Box<[u8]>,
    buffer: Vec<u8>,
    /// Where in the buffer the next line starts.
    start: usize,
    /// How many lines have been handed out.
    number: usize,
    utf16: Option<Decoder>,
    /// An LF that comes next is the second half of a line end.
    after_cr: bool,
    /// What the last line that was not UTF-8 was read as.
    legacy: Option<&'static Encoding>,
}

impl Lines {
    pub(crate) fn stdin(limit: Limit) -> Self {
        Self::new(Box::new(io::stdin()), STDIN.to_owned(), limit)
    }

    pub(super) fn new(reader: Box<dyn Read>, name: String, limit: Limit) -> Self {
        Self {
            reader,
            name,
            limit,
            chunk: vec![0; CHUNK].into(),
            buffer: Vec::new(),
            start: 0,
            number: 0,
            utf16: None,
            after_cr: false,
            legacy: None,
        }
    }

    /// The number of the line that was read last.
    pub(crate) fn number(&self) -> usize {
        self.number
    }

    /// The next line, without its end. `out` is flushed if, and only if, this may have to wait.
    pub(crate) fn next(&mut self, out: &mut impl Write) -> Result<Option<Cow<'_, str>>> {
        let Some(line) = self.find_line(out)? else {
            return Ok(None);
        };
        self.number += 1;
        let bytes = &self.buffer[line.clone()];
        if let Ok(text) = str::from_utf8(bytes) {
            return Ok(Some(text.into()));
        }
        // The whole lines that have come since are further evidence.
        let guess = || {
            let last_end = self.buffer.iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
            legacy::guess(&self.buffer[line.start..last_end.max(line.end)])
        };
        let (text, encoding) = legacy::read(bytes, self.legacy.unwrap_or_else(guess));
        if self.legacy.replace(encoding) != Some(encoding) {
            legacy::note(&self.name, encoding);
        }
        Ok(Some(text))
    }

    fn find_line(&mut self, out: &mut impl Write) -> Result<Option<Range<usize>>> {
        let mut length = 0;
        loop {
            if self.after_cr && self.start < self.buffer.len() {
                self.start += usize::from(self.buffer[self.start] == b'\n');
                self.after_cr = false;
            }
            let unseen = &self.buffer[self.start + length..];
            let end = unseen.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            length += end.unwrap_or(unseen.len());
            let name = format_args!("line {} of {}", self.number + 1, self.name);
            self.limit.check(name, length)?;
            if end.is_none() {
                out.flush()?;
                if self.fill()? {
                    continue;
                }
            }
            let line = self.start..self.start + length;
            self.after_cr = self.buffer.get(line.end) == Some(&b'\r');
            self.start = self.buffer.len().min(line.end + 1);
            return Ok((end.is_some() || length > 0).then_some(line));
        }
    }

    /// Adds to the buffer what the stream has ready. False at its end.
    fn fill(&mut self) -> Result<bool> {
        let is_first = self.number == 0 && self.buffer.is_empty() && self.utf16.is_none();
        let count = self.read_chunk(is_first).map_err(|error| unreadable(&self.name, &error))?;
        let mut bytes = &self.chunk[..count];
        if is_first && let Some((encoding, mark)) = decode::sniff(bytes, &self.name)? {
            self.utf16 = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
            bytes = &bytes[mark..];
        }
        self.buffer.drain(..std::mem::take(&mut self.start));
        match &mut self.utf16 {
            Some(decoder) => {
                // Two bytes make at most three, and a few may be left over from the last chunk.
                let mut text = String::with_capacity(2 * bytes.len() + 16);
                let _ = decoder.decode_to_string(bytes, &mut text, false);
                self.buffer.extend_from_slice(text.as_bytes());
            }
            None => self.buffer.extend_from_slice(bytes),
        }
        Ok(count > 0)
    }

    /// The first chunk must not stop in the middle of a byte-order mark.
    fn read_chunk(&mut self, is_first: bool) -> io::Result<usize> {
        let mut count = 0;
        loop {
            match self.reader.read(&mut self.chunk[count..]) {
                Ok(0) => return Ok(count),
                Ok(more) => count += more,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            }
            if !(is_first && matches!(self.chunk[..count], [0xef | 0xfe | 0xff] | [0xef, 0xbb])) {
                return Ok(count);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Hands out one byte at a time, as a slow pipe may.
    struct Trickle(std::vec::IntoIter<u8>);

    impl Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(self.0.next().map(|byte| buffer[0] = byte).iter().count())
        }
    }

    #[test]
    fn lines_are_the_same_wherever_the_reads_end() {
        let text = "\u{feff}é\r\n\rb\n\n𝄞";
        let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [Vec::from(text), utf16] {
            let reader = Box::new(Trickle(bytes.into_iter()));
            let mut lines = Lines::new(reader, String::new(), Limit::default());
            let next = || lines.next(&mut io::sink()).unwrap().map(Cow::into_owned);
            assert_eq!(Vec::from_iter(std::iter::from_fn(next)), ["é", "", "b", "", "𝄞"]);
        }
    }
}
