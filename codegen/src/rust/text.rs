//! The grammar's text inside code, where it must stay text.

use super::layout::{WIDTH, filled, width};

/// A string literal, which Rust and pest read alike.
pub(crate) fn string(text: &str) -> String {
    format!("\"{}\"", text.chars().map(|c| escaped(c, '"')).collect::<String>())
}

/// A character literal, which Rust and pest read alike.
pub(crate) fn character(c: char) -> String {
    format!("'{}'", escaped(c, '\''))
}

fn escaped(c: char, quote: char) -> String {
    match c {
        _ if c == quote || c == '\\' => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        // rustfmt is not consistent about the width of other characters.
        ' '..='~' => c.to_string(),
        _ => format!("\\u{{{:02x}}}", u32::from(c)),
    }
}

/// The text, with an escape for each character that would not show.
pub(crate) fn visible(text: &str) -> String {
    let shown = |c: char| match c {
        '"' | '\'' | '\\' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    text.chars().map(shown).collect()
}

/// A doc comment that shows a line of the grammar.
pub(crate) fn doc(line: &str) -> String {
    const MARGIN: usize = "/// ``".len();
    let line = visible(line);
    if width(&line) + MARGIN <= WIDTH && !line.contains('`') {
        return format!("/// `{line}`\n");
    }
    let longest_run = line.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    let lines = filled(line.split(' ').map(String::from), WIDTH - MARGIN - 2);
    let lines: Vec<&str> = lines.iter().map(|line| line.trim_end()).collect();
    format!("/// {fence}text\n/// {}\n/// {fence}\n", lines.join("\n///     "))
}
