//! Colour: whether to use it, and the styles that the commands share.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const ERROR: Style = AnsiColor::Red.on_default().bold();
pub(crate) const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const ACCENT: Style = AnsiColor::Blue.on_default().bold();
pub(crate) const TOKEN: Style = AnsiColor::Green.on_default();

/// Whether text gets a terminal's colour codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    On,
    Off,
}

impl Colour {
    /// `text` in `style`. A width, as in `{:10}`, pads the text and not the codes round it.
    pub(crate) fn paint(self, style: Style, text: impl Display) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Off => text.fmt(f),
            Self::On => {
                write!(f, "{style}")?;
                text.fmt(f)?;
                write!(f, "{style:#}")
            }
        })
    }
}
