//! A message that has found its lines in the source, ready for a terminal or a page.

use anstyle::Style;

use super::excerpt::Excerpt;
use crate::text::{
    escape,
    style::{self, Colour},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Error,
    Warning,
    Note,
}

impl Level {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }

    fn style(self) -> Style {
        match self {
            Self::Error => style::ERROR,
            Self::Warning => style::WARNING,
            Self::Note => style::ACCENT,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Placed {
    pub(crate) level: Level,
    pub(super) title: String,
    pub(super) file: String,
    pub(super) labels: Vec<(Excerpt, String)>,
    /// The line with its fix made, and the mark under what is new in it.
    pub(super) mended: Option<(Excerpt, &'static str)>,
    pub(super) asides: Vec<(&'static str, String)>,
}

/// One line of a message. Its text has no control characters.
pub(crate) enum Line {
    Title(String),
    /// `FILE:LINE:COLUMN`
    Place(String),
    Gap,
    Source {
        number: usize,
        text: String,
    },
    /// What stands under a line of the source. Only the first label has carets.
    Label {
        indent: String,
        marks: String,
        text: String,
        is_first: bool,
    },
    Aside {
        heading: &'static str,
        text: String,
    },
}

impl Placed {
    /// As many spaces as the longest line number has digits.
    pub(crate) fn margin(&self) -> String {
        let last_line = self.labels.iter().map(|(excerpt, _)| excerpt.line).max();
        " ".repeat(last_line.unwrap_or(0).to_string().len())
    }

    pub(crate) fn lines(&self) -> Vec<Line> {
        let safe = |text: &str| escape::line(text).to_string();
        let mut lines = vec![Line::Title(safe(&self.title))];
        if let Some((Excerpt { line, column, .. }, _)) = self.labels.first() {
            lines.extend([Line::Place(format!("{}:{line}:{column}", safe(&self.file))), Line::Gap]);
        }
        for (index, (excerpt, label)) in self.labels.iter().enumerate() {
            let is_first = index == 0;
            if is_first || !excerpt.shows_same_as(&self.labels[index - 1].0) {
                lines.push(Line::Source { number: excerpt.line, text: excerpt.text.clone() });
            }
            let marks = if is_first { "^" } else { "-" }.repeat(excerpt.width);
            let indent = " ".repeat(excerpt.indent);
            lines.push(Line::Label { indent, marks, text: safe(label), is_first });
        }
        if let Some((Excerpt { line, text, indent, width, .. }, mark)) = &self.mended {
            lines.extend([Line::Gap, Line::Source { number: *line, text: text.clone() }]);
            let (indent, marks) = (" ".repeat(*indent), mark.repeat(*width));
            let label = Line::Label { indent, marks, text: String::new(), is_first: false };
            lines.extend((!mark.is_empty()).then_some(label));
        }
        let aside = |&(heading, ref text): &(&'static str, String)| Line::Aside {
            heading,
            text: safe(text),
        };
        lines.extend(self.asides.iter().map(aside));
        lines
    }

    /// The message as whole lines for a terminal.
    pub(crate) fn render(&self, colour: Colour) -> String {
        let (margin, own) = (self.margin(), self.level.style());
        let [arrow, bar, equals] = ["-->", "|", "="].map(|sign| colour.paint(style::ACCENT, sign));
        let written = |line: Line| match line {
            Line::Title(title) => {
                let level = colour.paint(own, self.level.name());
                format!("{level}: {}\n", colour.paint(style::BOLD, title))
            }
            Line::Place(place) => format!("{margin}{arrow} {place}\n"),
            Line::Gap => format!("{margin} {bar}\n"),
            Line::Source { number, text } => {
                let number = colour.paint(style::ACCENT, number);
                let row = format!("{number:>0$} {bar} {text}", margin.len());
                format!("{}\n", row.trim_end_matches(' '))
            }
            Line::Label { indent, marks, text, is_first } => {
                let (style, label) =
                    (if is_first { own } else { style::ACCENT }, marks + " " + &text);
                format!("{margin} {bar} {indent}{}\n", colour.paint(style, label.trim_end()))
            }
            Line::Aside { heading, text } => {
                format!("{margin} {equals} {}: {text}\n", colour.paint(style::BOLD, heading))
            }
        };
        self.lines().into_iter().map(written).collect()
    }
}
