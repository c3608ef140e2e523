//! Inputs and answers, made fit to show.

use std::fmt::Write;

/// The most characters that are shown of an input.
const LONGEST_INPUT: usize = 200;

/// The start of `text`, with `…` in place of whatever follows its first `limit` characters.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A JSON string, in which only the characters that are `plain` stand for themselves.
pub(crate) fn json_string(text: &str, plain: impl Fn(char) -> bool) -> String {
    let mut json = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => json.extend(character.escape_default()),
            '\u{8}' => json.push_str("\\b"),
            '\u{c}' => json.push_str("\\f"),
            _ if plain(character) => json.push(character),
            _ => character.encode_utf16(&mut [0; 2]).iter().for_each(|unit| {
                let _ = write!(json, "\\u{unit:04x}");
            }),
        }
    }
    json + "\""
}

/// An input in quotes, cut short if it is long.
pub(crate) fn shown(input: &str) -> String {
    let is_visible = |c: char| c.is_ascii_graphic() || c == ' ' || c.escape_debug().len() == 1;
    let quoted = json_string(&shortened(input, LONGEST_INPUT), is_visible);
    match input.chars().nth(LONGEST_INPUT) {
        Some(_) => format!("{quoted} ({} bytes)", input.len()),
        None => quoted,
    }
}
