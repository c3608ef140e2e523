//! From bytes as people save them to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::legacy;
use crate::{
    system::status::{Error, Result},
    text::{Message, Source},
};

/// How much of a file is looked at to guess what it is.
const SAMPLE: usize = 8 << 10;

/// The first bytes of the binary files that are most often given by mistake.
const SIGNATURES: [(&[u8], &str); 8] = [
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive or an Office document"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"\x1f\x8b\x08", "compressed with gzip"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"\x7fELF", "a compiled program"),
    (b"\xca\xfe\xba\xbe", "a compiled program"),
];

/// Decodes the file `name`. Clean UTF-8 is not copied, and a guess gets a note on standard error.
pub(super) fn decode(bytes: Vec<u8>, name: &str) -> Result<String> {
    if let Some(text) = utf32(&bytes) {
        return Ok(text);
    }
    if let Some((encoding, mark)) = sniff(&bytes, name)? {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return text.map(String::from).ok_or_else(|| damaged(name, encoding, &bytes[mark..]));
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
        let (text, encoding) = legacy::read(error.as_bytes(), legacy::guess(error.as_bytes()));
        legacy::note(name, encoding);
        text.into_owned()
    }))
}

/// The encoding that the start of a file gives away, if any, and the length of its byte-order
/// mark. A binary file is an error.
pub(super) fn sniff(bytes: &[u8], name: &str) -> Result<Option<(&'static Encoding, usize)>> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let found = Encoding::for_bom(sample)
        .or_else(|| is_utf16(sample, u16::from_le_bytes).then_some((UTF_16LE, 0)))
        .or_else(|| is_utf16(sample, u16::from_be_bytes).then_some((UTF_16BE, 0)));
    match binary_kind(sample) {
        Some(what) if found.is_none() => {
            Err(Error::new(format!("cannot read {name}: it is {what}, not text")))
        }
        _ => Ok(found),
    }
}

/// Without a mark, it takes a clear majority of ASCII: `123` and a NUL is just a faulty input.
fn is_utf16(sample: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, odd_byte) = sample.as_chunks();
    let units = || pairs.iter().copied().map(unit);
    let ascii = units().filter(|unit| matches!(unit, 9 | 10 | 13 | 32..127)).count();
    odd_byte.is_empty()
        && ascii >= 2
        && ascii * 3 >= pairs.len() * 2
        && units().all(|unit| unit != 0)
}

/// UTF-32 with a mark, whose little-endian form would otherwise pass for UTF-16.
fn utf32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    let (mark, units) = units.split_first()?;
    let orders: [fn([u8; 4]) -> u32; 2] = [u32::from_le_bytes, u32::from_be_bytes];
    let order = orders.into_iter().find(|order| order(*mark) == 0xfeff)?;
    units.iter().map(|&unit| char::from_u32(order(unit))).collect()
}

/// A stray control character is a mistake for the parser to point at. Many are a binary file.
fn binary_kind(sample: &[u8]) -> Option<&'static str> {
    let signed = SIGNATURES.iter().find(|(start, _)| sample.starts_with(start));
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=26 | 28..=31)).count();
    let noisy = controls >= 4 && controls * 20 >= sample.len();
    signed.map(|&(_, what)| what).or(noisy.then_some("a binary file"))
}

fn damaged(name: &str, encoding: &'static Encoding, bytes: &[u8]) -> Error {
    let text = encoding.decode_without_bom_handling(bytes).0;
    let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let family = if encoding == UTF_8 { "UTF-8" } else { "UTF-16" };
    let message =
        Message::error(format!("cannot read {name}: it starts as {family}, but is damaged"))
            .label(at..at, format!("not {family}"));
    Error::located(&message, &Source::new(name, text))
}
