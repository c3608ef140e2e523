//! Highlighted lines as a picture of a terminal, for a slide or a README.

use std::fmt::{self, Display};

use crate::{
    text::escape,
    views::highlight::{Class, Line},
};

// In pixels. A monospaced character is 0.6 of its font's size wide, or near enough to stretch.
const FONT_SIZE: usize = 15;
const CHARACTER_WIDTH: usize = 9;
const LINE_HEIGHT: usize = 21;
const MARGIN: usize = 24;

const STYLE: &str = "text{white-space:pre}.plain{fill:#e6edf3}.comment{fill:#8b949e}\
    .keyword{fill:#ff9e8f}.literal{fill:#9be9a8}.type{fill:#79d4ff}.function{fill:#d2b4ff}\
    .heading{fill:#ffd479;font-weight:bold}";

pub(crate) fn svg(lines: &[Line]) -> impl Display {
    let width = lines.iter().map(Line::width).max().unwrap_or(0) * CHARACTER_WIDTH + 2 * MARGIN;
    let height = lines.len() * LINE_HEIGHT + 2 * MARGIN;
    fmt::from_fn(move |f| {
        writeln!(
            f,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-size=\"{FONT_SIZE}\" xml:space=\"preserve\" \
             font-family=\"Menlo, 'DejaVu Sans Mono', 'Liberation Mono', Consolas, monospace\">\n\
             <style>{STYLE}</style>\n\
             <rect width=\"100%\" height=\"100%\" rx=\"10\" fill=\"#161b22\"/>"
        )?;
        for (row, line) in lines.iter().enumerate().filter(|(_, line)| line.width() > 0) {
            let (y, length) =
                (MARGIN + FONT_SIZE + row * LINE_HEIGHT, line.width() * CHARACTER_WIDTH);
            write!(f, r#"<text class="plain" x="{MARGIN}" y="{y}" textLength="{length}">"#)?;
            line.runs().try_for_each(|(text, class)| match class {
                Class::Plain => escape::xml(text).fmt(f),
                _ => write!(f, r#"<tspan class="{}">{}</tspan>"#, class.name(), escape::xml(text)),
            })?;
            writeln!(f, "</text>")?;
        }
        writeln!(f, "</svg>")
    })
}
