//! The grammar's text inside code, where it must stay text.

use proc_macro2::TokenStream;
use quote::quote;

/// Lines of comments and of pest's rules are broken to fit this.
pub(crate) const WIDTH: usize = 92;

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

/// The lines of a doc comment that shows a line of the grammar.
pub(crate) fn doc_lines(line: &str) -> Vec<String> {
    let line = visible(line);
    if line.chars().count() + 2 <= WIDTH && !line.contains('`') {
        return vec![format!(" `{line}`")];
    }
    let longest_run = line.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    let indented = |(index, line): (usize, String)| {
        format!(" {}{}", if index == 0 { "" } else { "    " }, line.trim_end())
    };
    let lines =
        filled(line.split(' ').map(String::from), WIDTH - 4).into_iter().enumerate().map(indented);
    [format!(" {fence}text")].into_iter().chain(lines).chain([format!(" {fence}")]).collect()
}

pub(crate) fn doc(line: &str) -> TokenStream {
    let lines = doc_lines(line);
    quote!(#(#[doc = #lines])*)
}

/// Lines with as many words as fit.
pub(crate) fn filled(words: impl IntoIterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.extend([" ", &word])
            }
            _ => lines.push(word),
        }
    }
    lines
}
