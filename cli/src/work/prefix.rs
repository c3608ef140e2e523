//! `--prefix`: reading a sentence off the front of a longer text.

use quartet_grammars::{ErrorKind, SyntaxError};

use crate::text::{Message, escape};

/// The most characters that a note quotes of what is left over.
const LONGEST_QUOTE: usize = 60;

/// Where the rest begins, if the only fault of the text before `error` is that more follows it.
pub(crate) fn rest_start(error: &SyntaxError) -> Option<usize> {
    let could_end = error.expected.iter().any(|name| name == "<end>");
    (error.kind == ErrorKind::Unexpected && could_end).then_some(error.at)
}

/// Tells a person what was left over, if anything was.
pub(crate) fn note_rest(rest: &str) {
    if !rest.is_empty() {
        let quote = escape::shortened(rest.trim_end_matches(['\r', '\n']), LONGEST_QUOTE);
        Message::note(format!("left over: `{quote}`")).report();
    }
}
