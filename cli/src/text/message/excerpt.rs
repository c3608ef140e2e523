//! The line of a source that a message shows, and where its carets go.

use std::ops::Range;

use crate::text::escape;

/// A line is shown whole up to this many characters; of a longer one, a window of this many.
const WINDOW: usize = 100;

/// The characters that a window shows before the carets, where the line has enough after them.
const LEAD: usize = 40;

#[derive(Debug)]
pub(super) struct Excerpt {
    pub(super) line: usize,
    /// Counted in characters, from 1.
    pub(super) column: usize,
    /// Safe for a terminal.
    pub(super) text: String,
    /// The terminal columns before the carets.
    pub(super) indent: usize,
    /// The number of carets. They stop at the end of the line.
    pub(super) width: usize,
}

impl Excerpt {
    pub(super) fn new(source: &str, first_line: usize, bytes: &Range<usize>) -> Self {
        let at = source.floor_char_boundary(bytes.start);
        let line_start = source[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let before = &source[line_start..at];
        let column = before.chars().count() + 1;
        let after = first_chars(&source[at..], WINDOW + 1);
        let after = after.split(['\n', '\r']).next().unwrap_or_default();

        let room_before = WINDOW.saturating_sub(after.chars().count()).max(LEAD);
        let shown_before = last_chars(before, room_before);
        let shown_after = first_chars(after, WINDOW - shown_before.chars().count());
        let marked = &shown_after[..shown_after.floor_char_boundary(bytes.len())];
        let ellipsis = |shown: &str, all: &str| if shown.len() < all.len() { "…" } else { "" };
        let lead = format!("{}{}", ellipsis(shown_before, before), printable(shown_before));
        Self {
            line: first_line + count_line_ends(&source[..line_start]),
            column,
            text: format!("{lead}{}{}", printable(shown_after), ellipsis(shown_after, after)),
            indent: escape::width(&lead),
            width: escape::width(&printable(marked)).max(1),
        }
    }

    pub(super) fn shows_same_as(&self, other: &Self) -> bool {
        self.line == other.line && self.text == other.text
    }
}

/// LF, CRLF and CR each end one line.
fn count_line_ends(text: &str) -> usize {
    let count = |end| text.bytes().filter(|&byte| byte == end).count();
    match count(b'\r') {
        0 => count(b'\n'),
        returns => returns + count(b'\n') - text.matches("\r\n").count(),
    }
}

fn printable(text: &str) -> String {
    escape::line(text.replace('\t', "    ")).to_string()
}

fn first_chars(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

fn last_chars(text: &str, count: usize) -> &str {
    let start = text.char_indices().rev().take(count).last();
    start.map_or("", |(start, _)| &text[start..])
}
