//! Messages for a person, laid out as rustc's are.
//!
//! `annotate-snippets` 0.12 draws the same layout, but misplaces a caret after an emoji of several
//! characters, takes a lone CR for no line end, and lets the controls from U+0080 reach the terminal.

mod excerpt;
mod placed;

use std::ops::Range;

use crate::text::{source::Source, style::Colour};
use excerpt::Excerpt;
pub(crate) use placed::{Level, Line, Placed};

/// A title, the places that it is about, and advice. Any of its text may be a user's.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    level: Level,
    title: String,
    labels: Vec<(Range<usize>, String)>,
    /// Some bytes of the source, and a better text for them.
    mended: Option<(Range<usize>, String)>,
    /// Lines such as `help: …`, below the source.
    asides: Vec<(&'static str, String)>,
    first_line: usize,
}

impl Message {
    pub(crate) fn error(title: impl Into<String>) -> Self {
        Self::new(Level::Error, title.into())
    }

    pub(crate) fn warning(title: impl Into<String>) -> Self {
        Self::new(Level::Warning, title.into())
    }

    pub(crate) fn note(title: impl Into<String>) -> Self {
        Self::new(Level::Note, title.into())
    }

    fn new(level: Level, title: String) -> Self {
        Self { level, title, labels: Vec::new(), mended: None, asides: Vec::new(), first_line: 1 }
    }

    /// Underlines these bytes of the source. The first label is the message's place.
    pub(crate) fn label(mut self, bytes: Range<usize>, text: impl Into<String>) -> Self {
        self.labels.push((bytes, text.into()));
        self
    }

    pub(crate) fn help(self, text: impl Into<String>) -> Self {
        self.aside("help", text)
    }

    pub(crate) fn aside(mut self, heading: &'static str, text: impl Into<String>) -> Self {
        self.asides.push((heading, text.into()));
        self
    }

    /// Shows the line as it would be with `text` in the place of these bytes.
    pub(crate) fn mended(mut self, bytes: Range<usize>, text: &str) -> Self {
        self.mended = Some((bytes, text.into()));
        self
    }

    pub(crate) fn has_asides(&self) -> bool {
        !self.asides.is_empty()
    }

    pub(crate) fn with_asides_of(mut self, other: Self) -> Self {
        self.asides.extend(other.asides);
        self
    }

    /// For a source that is part of a longer text, and starts on this line of it.
    pub(crate) fn starting_on(mut self, first_line: usize) -> Self {
        self.first_line = first_line;
        self
    }

    /// The title alone, after the place of the first label.
    pub(crate) fn in_one_line(self, source: &Source) -> Self {
        let place = self
            .labels
            .first()
            .map(|(bytes, _)| Excerpt::new(&source.text, self.first_line, bytes));
        let place =
            place.map(|Excerpt { line, column, .. }| format!("{}:{line}:{column}: ", source.name));
        Self::new(self.level, place.unwrap_or_default() + &self.title)
    }

    /// The message with the lines of `source` that its labels are on.
    pub(crate) fn placed_in(&self, source: &Source) -> Placed {
        let shown = |(bytes, label): &(Range<usize>, String)| {
            (Excerpt::new(&source.text, self.first_line, bytes), label.clone())
        };
        let mended = |(bytes, text): &(Range<usize>, String)| {
            let whole = [&source.text[..bytes.start], text, &source.text[bytes.end..]].concat();
            let start = bytes.start + text.len() - text.trim_start_matches(' ').len();
            let mark = if text.trim().is_empty() {
                ""
            } else if bytes.is_empty() {
                "+"
            } else {
                "~"
            };
            (
                Excerpt::new(
                    &whole,
                    self.first_line,
                    &(start..start + text.trim_matches(' ').len()),
                ),
                mark,
            )
        };
        Placed {
            mended: self.mended.as_ref().map(mended),
            level: self.level,
            title: self.title.clone(),
            file: source.name.clone(),
            labels: self.labels.iter().map(shown).collect(),
            asides: self.asides.clone(),
        }
    }

    /// The message as whole lines for a terminal.
    pub(crate) fn render(&self, source: &Source, colour: Colour) -> String {
        self.placed_in(source).render(colour)
    }
}
