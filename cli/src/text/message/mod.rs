//! Messages for a person, laid out as rustc's are.
//!
//! `annotate-snippets` 0.12 draws the same layout, but misplaces a caret after an emoji of several
//! characters, takes a lone CR for no line end, and lets the controls from U+0080 reach the terminal.

mod excerpt;

use std::{
    fmt::{self, Formatter},
    ops::Range,
};

use anstyle::Style;

use crate::text::{
    escape,
    source::Source,
    style::{self, Colour},
};
use excerpt::Excerpt;

/// A title, the places that it is about, and advice. Any of its text may be a user's.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    level: &'static str,
    style: Style,
    title: String,
    labels: Vec<(Range<usize>, String)>,
    /// Lines such as `help: …`, below the source.
    asides: Vec<(&'static str, String)>,
    first_line: usize,
}

impl Message {
    pub(crate) fn error(title: impl Into<String>) -> Self {
        Self::new("error", style::ERROR, title.into())
    }

    pub(crate) fn warning(title: impl Into<String>) -> Self {
        Self::new("warning", style::WARNING, title.into())
    }

    pub(crate) fn note(title: impl Into<String>) -> Self {
        Self::new("note", style::ACCENT, title.into())
    }

    fn new(level: &'static str, style: Style, title: String) -> Self {
        Self { level, style, title, labels: Vec::new(), asides: Vec::new(), first_line: 1 }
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
        Self::new(self.level, self.style, place.unwrap_or_default() + &self.title)
    }

    /// The message as whole lines, with the lines of `source` that its labels are on.
    pub(crate) fn render(&self, source: &Source, colour: Colour) -> String {
        let excerpt = |(bytes, _): &(Range<usize>, String)| {
            Excerpt::new(&source.text, self.first_line, bytes)
        };
        let excerpts: Vec<_> = self.labels.iter().map(excerpt).collect();
        fmt::from_fn(|f| self.write(f, &source.name, &excerpts, colour)).to_string()
    }

    fn write(
        &self,
        f: &mut Formatter<'_>,
        name: &str,
        excerpts: &[Excerpt],
        colour: Colour,
    ) -> fmt::Result {
        let title = colour.paint(style::BOLD, escape::line(&self.title));
        writeln!(f, "{}: {title}", colour.paint(self.style, self.level))?;
        let last_line = excerpts.iter().map(|excerpt| excerpt.line).max();
        let margin = " ".repeat(last_line.unwrap_or(0).to_string().len());
        let accent = |text| colour.paint(style::ACCENT, text);
        if let Some(Excerpt { line, column, .. }) = excerpts.first() {
            writeln!(f, "{margin}{} {}:{line}:{column}", accent("-->"), escape::line(name))?;
            writeln!(f, "{margin} {}", accent("|"))?;
        }
        for (index, (excerpt, (_, label))) in excerpts.iter().zip(&self.labels).enumerate() {
            if index == 0 || !excerpt.shows_same_as(&excerpts[index - 1]) {
                let number = colour.paint(style::ACCENT, excerpt.line);
                let row = format!("{number:>0$} {1} {2}", margin.len(), accent("|"), excerpt.text);
                writeln!(f, "{}", row.trim_end_matches(' '))?;
            }
            let (mark, style) = if index == 0 { ("^", self.style) } else { ("-", style::ACCENT) };
            let marks = format!("{} {}", mark.repeat(excerpt.width), escape::line(label));
            let indent = " ".repeat(excerpt.indent);
            writeln!(
                f,
                "{margin} {} {indent}{}",
                accent("|"),
                colour.paint(style, marks.trim_end())
            )?;
        }
        self.asides.iter().try_for_each(|(heading, text)| {
            let word = colour.paint(style::BOLD, heading);
            writeln!(f, "{margin} {} {word}: {}", accent("="), escape::line(text))
        })
    }
}
