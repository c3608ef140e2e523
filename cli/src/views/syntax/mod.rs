//! Putting a syntax error into words.

mod cure;
mod found;
mod hints;
mod slips;

use std::{borrow::Cow, ops::Range};

pub(crate) use cure::Cure;
use found::{Found, MOST_QUOTED};
use quartet_grammars::{
    ErrorKind, Grammar, MAX_DEPTH, Reference, SyntaxError, Terminal, TerminalKind, TokenKind,
};

use crate::text::{Message, escape};

/// The most tokens that a message lists as expected.
const MOST_LISTED: usize = 20;

/// What `error` says about `text`, and for an error of recovery, what was assumed. `id` names
/// the language, if it is one of ours.
pub(crate) fn explain(
    error: &SyntaxError,
    text: &str,
    reference: &Reference,
    id: Option<&str>,
) -> Message {
    let terminals = reference.grammar().terminals();
    let found = Found::at(error.at, text, reference);
    let (what, expected) = (found.describe(), list(&error.expected, terminals));
    let skipped_to = error
        .skipped
        .map(|span| format!("skipped to {}", Found::at(span.end(), text, reference).describe()));
    let mismatch = format!("expected {expected}, found {what}");
    let (title, label) = match error.kind {
        ErrorKind::Unexpected => {
            (format!("unexpected {}", found.noun()), format!("expected {expected}"))
        }
        ErrorKind::TooDeep => (
            format!("nested deeper than {MAX_DEPTH} levels"),
            format!("level {} starts here", MAX_DEPTH + 1),
        ),
        ErrorKind::TooAmbiguous => return gave_up(found.bytes),
        ErrorKind::Missing => (mismatch, format!("{expected} is missing here")),
        ErrorKind::Extra => (mismatch, format!("skipped, as {expected} comes next")),
        ErrorKind::Replaced => (mismatch, format!("taken to be {expected}")),
        ErrorKind::CannotStart => {
            (mismatch, skipped_to.unwrap_or("something is missing here".to_owned()))
        }
        ErrorKind::CannotFollow if !error.expected.is_empty() => {
            (mismatch, skipped_to.unwrap_or_default())
        }
        ErrorKind::CannotFollow => {
            (format!("{what} cannot follow what is before it"), skipped_to.unwrap_or_default())
        }
        _ => return Message::error(error.to_string()),
    };
    let bytes = match (error.kind, error.skipped) {
        (_, Some(skipped)) => skipped.range(),
        (ErrorKind::Missing, None) => found.bytes.start..found.bytes.start,
        _ => found.bytes.clone(),
    };
    let message = Message::error(title).label(bytes, label);
    hints::add(message, error, &found, text, reference.grammar(), id)
}

/// The input may well be valid, so the advice is about the grammar.
fn gave_up(place: Range<usize>) -> Message {
    Message::error("the grammar has too many ways to read this input")
        .label(place, "the parser gave up here, with no error so far")
        .help("`E = E op E` can group a long chain in very many ways; write `E = T { op T }`")
        .help("if it is a pest grammar, look for alternatives that start alike, and write that start once")
        .help("`quartet grammar` shows the rules at fault")
}

/// That the character at `offset` starts no token.
pub(crate) fn invalid_token(
    offset: usize,
    text: &str,
    grammar: &Grammar,
    id: Option<&str>,
) -> Message {
    let bytes = offset..text.ceil_char_boundary(offset + 1);
    let found = Found { kind: TokenKind::Invalid, text: &text[bytes.clone()], bytes };
    let message =
        Message::error(format!("{} starts no token", found.noun())).label(found.bytes.clone(), "");
    let error = SyntaxError::new(ErrorKind::Unexpected, offset);
    hints::add(message, &error, &found, text, grammar, id)
}

/// Token names as a phrase: "`(`, a number or the end of the input".
fn list(names: &[Cow<'static, str>], terminals: &[Terminal]) -> String {
    let mut phrases: Vec<_> =
        names.iter().take(MOST_LISTED).map(|name| phrase(name, terminals)).collect();
    phrases.sort_by_key(|phrase| (phrase.starts_with("the "), !phrase.starts_with('`')));
    if names.len() > MOST_LISTED {
        phrases.push(format!("{} more", names.len() - MOST_LISTED));
    }
    match phrases.split_last() {
        None => "nothing that any input could have".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

/// A token as a message names it: "`;`" or "a number".
pub(super) fn phrase(name: &str, terminals: &[Terminal]) -> String {
    let terminal = terminals.iter().find(|terminal| name.starts_with('<') && terminal.name == name);
    let class = name.trim_start_matches('<').trim_end_matches('>');
    match terminal.map(|terminal| &terminal.kind) {
        Some(TerminalKind::End) => "the end of input".to_owned(),
        Some(TerminalKind::Pattern(_)) if class.starts_with(['a', 'e', 'i', 'o']) => {
            format!("an {class}")
        }
        Some(TerminalKind::Pattern(_)) => format!("a {class}"),
        _ => format!("`{}`", escape::shortened(name, MOST_QUOTED)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Source, style::Colour};

    #[test]
    fn a_last_line_end_is_named_only_if_it_is_all_that_is_wrong() {
        let grammar = Grammar::read(r#"S = "a" "b" ; %characters ;"#).unwrap();
        let reference = Reference::new(&grammar).unwrap();
        for (text, is_named) in [("ab\n", true), ("ab\r\n", true), ("a\n", false), ("ab\nc", false)]
        {
            let message = explain(&reference.check(text).unwrap_err(), text, &reference, None);
            let shown = message.render(&Source::new("in", text), Colour::Off);
            assert_eq!(shown.contains("its last line end"), is_named, "{shown}");
        }
    }

    #[test]
    fn giving_up_has_a_place_an_excerpt_and_advice() {
        let reference = Reference::new(&Grammar::read("E -> E + E | n").unwrap()).unwrap();
        let (source, error) =
            (Source::new("in", "n + n"), SyntaxError::new(ErrorKind::TooAmbiguous, 2));
        let shown = explain(&error, &source.text, &reference, None).render(&source, Colour::Off);
        for part in ["in:1:3", "1 | n + n", "^ the parser gave up", "write `E = T { op T }`"] {
            assert!(shown.contains(part), "{shown}");
        }
    }
}
