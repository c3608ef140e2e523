//! Messages for a person, laid out as rustc's are.

mod excerpt;
mod hints;
mod syntax;

use std::{
    fmt::{self, Formatter},
    ops::Range,
};

use anstyle::Style;

use crate::{
    escape,
    input::Source,
    output,
    style::{self, Colour},
};
use excerpt::Excerpt;

/// The most messages that one input gets.
const MOST_SHOWN: usize = 50;

/// A title, the places that it is about, and advice. Any of its text may be a user's.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    level: &'static str,
    style: Style,
    title: String,
    labels: Vec<(Range<usize>, String)>,
    help: Vec<String>,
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
        Self {
            level,
            style,
            title,
            labels: Vec::new(),
            help: Vec::new(),
        }
    }

    /// Underlines these bytes of the source. The first label is the message's place.
    pub(crate) fn label(mut self, bytes: Range<usize>, text: impl Into<String>) -> Self {
        self.labels.push((bytes, text.into()));
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// The message as whole lines, with the lines of `source` that its labels are on.
    pub(crate) fn render(&self, source: &Source, colour: Colour) -> String {
        self.render_from_line(1, source, colour)
    }

    /// Like [`Message::render`], for a source that starts on this line of its file.
    pub(crate) fn render_from_line(
        &self,
        first_line: usize,
        source: &Source,
        colour: Colour,
    ) -> String {
        let excerpt =
            |(bytes, _): &(Range<usize>, String)| Excerpt::new(&source.text, first_line, bytes);
        let excerpts: Vec<_> = self.labels.iter().map(excerpt).collect();
        fmt::from_fn(|f| self.write(f, &source.name, &excerpts, colour)).to_string()
    }

    /// Writes a message without labels to standard error.
    pub(crate) fn report(&self) {
        self.report_in(&Source::default());
    }

    /// Writes the message to standard error.
    pub(crate) fn report_in(&self, source: &Source) {
        output::to_stderr(&self.render(source, Colour::for_stderr()));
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
            writeln!(
                f,
                "{margin}{} {}:{line}:{column}",
                accent("-->"),
                escape::line(name)
            )?;
            writeln!(f, "{margin} {}", accent("|"))?;
        }
        for (index, (excerpt, (_, label))) in excerpts.iter().zip(&self.labels).enumerate() {
            if index == 0 || !excerpt.shows_same_as(&excerpts[index - 1]) {
                let number = colour.paint(style::ACCENT, excerpt.line);
                let row = format!(
                    "{number:>0$} {1} {2}",
                    margin.len(),
                    accent("|"),
                    excerpt.text
                );
                writeln!(f, "{}", row.trim_end_matches(' '))?;
            }
            let (mark, style) = if index == 0 {
                ("^", self.style)
            } else {
                ("-", style::ACCENT)
            };
            let marks = format!("{} {}", mark.repeat(excerpt.width), escape::line(label));
            let indent = " ".repeat(excerpt.indent);
            writeln!(
                f,
                "{margin} {} {indent}{}",
                accent("|"),
                colour.paint(style, marks.trim_end())
            )?;
        }
        self.help.iter().try_for_each(|help| {
            let word = colour.paint(style::BOLD, "help");
            writeln!(f, "{margin} {} {word}: {}", accent("="), escape::line(help))
        })
    }
}

/// Writes an input's first messages to standard error, and counts the rest without making them.
pub(crate) fn report_all(messages: impl ExactSizeIterator<Item = Message>, source: &Source) {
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
        Message::note(format!(
            "{count} errors in {name}: the first {MOST_SHOWN} are shown, and {rest} more not"
        ))
        .report();
    } else if count > 1 {
        Message::note(format!("{count} errors in {name}")).report();
    }
}
