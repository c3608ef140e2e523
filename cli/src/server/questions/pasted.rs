//! Several ANTLR grammars in one text, as when a lexer is pasted under its parser.

use std::{collections::HashMap, ops::Range};

use quartet_grammars::Grammar;

/// The main grammar, and those that it needs by name. In the first, the others have become blanks,
/// so that a place in it is the same place in `text`. Any other text comes back as it is.
pub(super) fn split(text: &str) -> (String, HashMap<String, String>) {
    let parts = parts(text);
    let needed: Vec<_> =
        parts.iter().flat_map(|(_, bytes)| Grammar::imports(&text[bytes.clone()])).collect();
    let (mut main, mut imports) = (text.to_owned(), HashMap::new());
    for (name, bytes) in parts.into_iter().filter(|(name, _)| needed.iter().any(|it| it == name)) {
        main.replace_range(bytes.clone(), &" ".repeat(bytes.len()));
        imports.insert(name.to_owned(), text[bytes].to_owned());
    }
    (main, imports)
}

/// Each grammar's name and bytes. It runs from its heading to the next.
fn parts(text: &str) -> Vec<(&str, Range<usize>)> {
    let (mut parts, mut at) = (Vec::<(_, Range<usize>)>::new(), 0);
    for line in text.split_inclusive('\n') {
        let heading = line.split(';').next().unwrap_or_default().split_whitespace();
        if let ["grammar", name] | ["lexer" | "parser", "grammar", name] =
            Vec::from_iter(heading)[..]
        {
            if let Some((_, before)) = parts.last_mut() {
                before.end = at;
            }
            parts.push((name, at..text.len()));
        }
        at += line.len();
    }
    parts
}
