//! Putting a fix into words.

use quartet_grammars::{Cause, Fix, Reference, Span, SyntaxError, TerminalKind};

use super::syntax::phrase;
use crate::text::{Message, escape};

/// The most characters that a message quotes.
const MOST_QUOTED: usize = 30;

/// A fix, with the texts that it is about.
struct Wording<'w> {
    fix: &'w Fix,
    source: &'w str,
    reference: &'w Reference,
}

/// The whole message for a mistake. `plain` is what would be said of its error with no fix at hand.
pub(crate) fn explain(
    plain: Message,
    error: &SyntaxError,
    fix: Option<&Fix>,
    source: &str,
    reference: &Reference,
) -> Message {
    let Some(fix) = fix else {
        return match error.skipped {
            Some(_) => {
                plain.aside("note", "the search found no small fix here, so the parser skips ahead")
            }
            None => plain,
        };
    };
    let wording = Wording { fix, source, reference };
    let (old, new) = (wording.old(), wording.added());
    let (title, label) = match fix.cause {
        Cause::Missing => (format!("missing {new}"), format!("add {new}")),
        Cause::Extra => (format!("unexpected {old}"), "remove this".to_owned()),
        Cause::Misspelt => (format!("unexpected {old}"), format!("did you mean {new}?")),
        Cause::Broken => (wording.what_is_broken().to_owned(), wording.mending()),
        _ => (format!("expected {new}, found {old}"), format!("use {new}")),
    };
    let mut message = Message::error(title).label(wording.place().range(), label);
    if let Some(opener) = fix.opener {
        message = message
            .label(opener.range(), format!("to close this {}", quoted(&source[opener.range()])));
    }
    message.mended(fix.span.range(), &fix.text).with_asides_of(plain)
}

/// Adds the fix to the message for a plain error, which is at `at`.
pub(crate) fn add_help(
    message: Message,
    at: usize,
    fix: &Fix,
    source: &str,
    reference: &Reference,
) -> Message {
    // A help about a token's spelling says the same, and says why.
    if message.has_asides() && matches!(fix.cause, Cause::Misspelt | Cause::Broken) {
        return message;
    }
    let wording = Wording { fix, source, reference };
    let (old, new, place) = (wording.old(), wording.added(), wording.place());
    let is_elsewhere = place.start() != at;
    let before = if is_elsewhere && place.start() < at { " before it" } else { "" };
    message.help(match fix.cause {
        Cause::Missing => format!("add {new} {}", wording.beside()),
        Cause::Extra => format!("remove the {old}{before}"),
        Cause::Misspelt if is_elsewhere => format!("did you mean {new}, where it says {old}?"),
        Cause::Misspelt => format!("did you mean {new}?"),
        Cause::Broken if fix.span.is_empty() => {
            format!("{} {}", wording.mending(), wording.beside())
        }
        _ => format!("use {new} in place of the {old}{before}"),
    })
}

impl Wording<'_> {
    /// The fix's span, without a space that goes with a removed word.
    fn place(&self) -> Span {
        let old = &self.source[self.fix.span.range()];
        let spare = usize::from(old.starts_with(' ') && old.len() > 1);
        Span::new(self.fix.span.start() + spare, self.fix.span.end())
    }

    fn old(&self) -> String {
        quoted(&self.source[self.place().range()])
    }

    /// "`;`", "a number", or "something like `:= 0`".
    fn added(&self) -> String {
        let (grammar, text) = (self.reference.grammar(), &self.fix.text);
        let tokens = Vec::from_iter(self.fix.terminals.iter().map(|&it| &grammar.terminals()[it]));
        let has_class = tokens.iter().any(|token| token.kind != TerminalKind::Literal);
        match tokens[..] {
            _ if !has_class || text.trim().is_empty() => quoted(text),
            [class] if class.name.starts_with('<') => phrase(&class.name, grammar.terminals()),
            _ => format!("something like {}", quoted(text)),
        }
    }

    /// Where an insertion goes: "at the end of the line", "after `x`" or "before `x`".
    fn beside(&self) -> String {
        let (before, after) = self.source.split_at(self.fix.span.start());
        let word = |text: Option<&str>| text.map(quoted).unwrap_or_default();
        let last = before
            .split_whitespace()
            .next_back()
            .filter(|_| !before.ends_with(char::is_whitespace));
        let last = last
            .map(|word| &word[word.ceil_char_boundary(word.len().saturating_sub(MOST_QUOTED))..]);
        match (after.trim_start(), last) {
            ("", _) => "at the end".to_owned(),
            (_, Some(_)) if after.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']) => {
                format!("at the end of the line, after {}", word(last))
            }
            (_, Some(_)) => format!("after {}", word(last)),
            (after, None) => format!("before {}", word(after.split_whitespace().next())),
        }
    }

    fn what_is_broken(&self) -> &'static str {
        match self.fix.text.as_str() {
            "\\" => "a backslash that starts no escape",
            _ if self.fix.span.is_empty() => "a string or a comment that lacks one of its ends",
            _ => "malformed token",
        }
    }

    fn mending(&self) -> String {
        match self.fix.text.as_str() {
            "" => "remove this".to_owned(),
            text if self.fix.span.is_empty() => format!("add {}", quoted(text)),
            text => format!("use {}", quoted(text)),
        }
    }
}

fn quoted(text: &str) -> String {
    match text.trim() {
        "" if text.contains(['\n', '\r']) => "a line end".to_owned(),
        "" => "a space".to_owned(),
        text => format!("`{}`", escape::shortened(text, MOST_QUOTED)),
    }
}
