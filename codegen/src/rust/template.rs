//! The fixed text of a file, less the helpers that its grammar does not need.
//!
//! Lines between `#if WORD` and `#end` are kept if the file's code has that word, where a method's
//! name counts with its dot. `#if !WORD` is the opposite. `$name` stands for a part that is filled
//! in; a line that is only such a part goes if the part is empty.

use std::collections::HashSet;

/// `flags` count as words of the code.
pub(crate) fn fill(template: &str, parts: &[(&str, &str)], flags: &[&str]) -> String {
    let mut known: HashSet<String> = flags.iter().map(|&flag| flag.to_owned()).collect();
    // One helper may call another.
    loop {
        let (text, count) = (fill_once(template, parts, &known), known.len());
        known.extend(words(&text));
        if known.len() == count {
            return text;
        }
    }
}

fn fill_once(template: &str, parts: &[(&str, &str)], known: &HashSet<String>) -> String {
    let (mut text, mut conditions) = (String::new(), Vec::new());
    for line in template.lines() {
        if let Some(word) = line.strip_prefix("#if ") {
            conditions.push(known.contains(word.trim_start_matches('!')) != word.starts_with('!'));
        } else if line == "#end" {
            conditions.pop();
        } else if !conditions.contains(&false) {
            let mut pieces = line.split('$');
            let mut filled = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                let found =
                    parts.iter().find_map(|(name, part)| Some((part, piece.strip_prefix(name)?)));
                filled += &found
                    .map_or(format!("${piece}"), |(part, rest)| part.trim_end().to_owned() + rest);
            }
            let is_second_gap = filled.is_empty() && text.ends_with("\n\n");
            if !is_second_gap && (line.is_empty() || !filled.is_empty()) {
                text += &(filled + "\n");
            }
        }
    }
    text.trim_end().to_owned() + "\n"
}

/// The names in some Rust, outside its comments, strings and characters.
pub(crate) fn words(code: &str) -> HashSet<String> {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let (mut words, mut rest) = (HashSet::new(), code);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let is_character = after.starts_with('\\') || after.chars().nth(1) == Some('\'');
        let length = match first {
            '/' if after.starts_with('/') => after.find('\n').unwrap_or(after.len()),
            '"' => quoted(after, first),
            '\'' if is_character => quoted(after, first),
            _ if first == '.' || is_in_word(first) => {
                let length = after.find(|c| !is_in_word(c)).unwrap_or(after.len());
                words.insert(rest[..=length].to_owned());
                length
            }
            _ => 0,
        };
        rest = &after[length..];
    }
    words
}

/// The length of the rest of a literal, with its closing quote.
fn quoted(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let closes = |c| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        c == quote && !was_escaped
    };
    text.find(closes).map_or(text.len(), |at| at + 1)
}
