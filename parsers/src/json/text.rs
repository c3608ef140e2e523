//! From a string token to its text, and back. An engine has matched the token already, so nothing
//! here can fail, and every engine pays the same for it.

use std::fmt::{self, Write};

use crate::{Arena, token::Lexeme};

/// The text of a string token that has no escape. It is borrowed from the source.
#[inline(always)]
pub(super) fn unquote(token: Lexeme<'_>) -> Lexeme<'_> {
    Lexeme { text: &token.text[1..token.text.len() - 1], ..token }
}

/// The text of a string token that has escapes.
pub(super) fn unescape<'a>(arena: &'a Arena, token: Lexeme<'a>) -> Lexeme<'a> {
    let mut rest = unquote(token).text;
    // No escape is shorter than what it stands for.
    let mut text = arena.string(rest.len());
    while let Some(backslash) = memchr::memchr(b'\\', rest.as_bytes()) {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        // Text in other scripts is often escaped throughout.
        while rest.starts_with('\\') {
            let (character, length) = escape(rest.as_bytes());
            text.push(character);
            rest = &rest[length..];
        }
    }
    text.push_str(rest);
    Lexeme { text: text.into_bump_str(), ..token }
}

/// The character that the escape at the front of `text` stands for, and the escape's length.
fn escape(text: &[u8]) -> (char, usize) {
    match text[1] {
        b'b' => ('\u{8}', 2),
        b'f' => ('\u{c}', 2),
        b'n' => ('\n', 2),
        b'r' => ('\r', 2),
        b't' => ('\t', 2),
        b'u' => {
            let units = [text, &text[6..]].into_iter().map_while(code_unit);
            let decoded = char::decode_utf16(units).next().and_then(Result::ok);
            let character = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
            (character, 6 * character.len_utf16())
        }
        itself => (char::from(itself), 2),
    }
}

/// The value of a `\uXXXX` at the front of `text`.
fn code_unit(text: &[u8]) -> Option<u16> {
    let digits = text.strip_prefix(b"\\u")?.first_chunk::<4>()?;
    digits
        .iter()
        .try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)? as u16))
}

/// Shows a text as a JSON string, with only the escapes that it needs.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut rest = self.0;
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..0x20)) {
            f.write_str(&rest[..at])?;
            match rest.as_bytes()[at] {
                b'"' => f.write_str("\\\""),
                b'\\' => f.write_str("\\\\"),
                0x08 => f.write_str("\\b"),
                0x0c => f.write_str("\\f"),
                b'\n' => f.write_str("\\n"),
                b'\r' => f.write_str("\\r"),
                b'\t' => f.write_str("\\t"),
                control => write!(f, "\\u{control:04x}"),
            }?;
            rest = &rest[at + 1..];
        }
        f.write_str(rest)?;
        f.write_char('"')
    }
}
