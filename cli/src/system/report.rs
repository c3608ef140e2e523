//! Writing messages to standard error.

use super::output;
use crate::text::{Message, Source};

/// The most messages that one input gets.
pub(crate) const MOST_SHOWN: usize = 50;

/// The most messages that reading a file, or a transformation, gets.
const MOST_REMARKS: usize = 20;

/// The most warnings about a grammar that a command with another subject shows.
const MOST_BRIEF: usize = 3;

impl Message {
    /// Writes a message without labels to standard error.
    pub(crate) fn report(&self) {
        self.report_in(&Source::default());
    }

    /// Writes the message to standard error.
    pub(crate) fn report_in(&self, source: &Source) {
        output::to_stderr(&self.render(source, output::stderr_colour()));
    }
}

/// Writes an input's first messages to standard error, and counts the rest without making them.
pub(crate) fn all(messages: impl ExactSizeIterator<Item = Message>, source: &Source) {
    let count = messages.len();
    for message in messages.take(MOST_SHOWN) {
        message.report_in(source);
        if count > 1 {
            output::to_stderr("\n");
        }
    }
    let name = &source.name;
    if count > MOST_SHOWN {
        let rest = count - MOST_SHOWN;
        Message::note(format!("{count} errors in {name}: the {MOST_SHOWN} above, and {rest} more"))
            .report();
    } else if count > 1 {
        Message::note(format!("{count} errors in {name}")).report();
    }
}

/// Writes the first of some warnings and notes, and counts the rest.
pub(crate) fn some(mut messages: impl Iterator<Item = Message>, source: &Source) {
    messages.by_ref().take(MOST_REMARKS).for_each(|message| message.report_in(source));
    if let more @ 1.. = messages.count() {
        Message::note(format!("and {more} more")).report();
    }
}

/// Writes the first of a grammar's warnings, a line each, and counts the rest.
pub(crate) fn briefly(mut warnings: impl Iterator<Item = Message>, grammar: &Source) {
    warnings.by_ref().take(MOST_BRIEF).for_each(|warning| warning.in_one_line(grammar).report());
    if let more @ 1.. = warnings.count() {
        Message::note(format!("and {more} more, which `quartet grammar` shows")).report();
    }
}
