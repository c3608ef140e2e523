//! Headings, columns and lists for the report.

use std::{
    borrow::Cow,
    fmt::{self, Display, Formatter},
};

use crate::text::{
    escape,
    style::{self, Colour},
};

/// A wider cell pushes its own row out, rather than widen the column for all.
const WIDEST_COLUMN: usize = 48;

/// The most items of one list that are shown. `--json` has them all.
const MOST_LISTED: usize = 100;

pub(crate) fn heading(f: &mut Formatter<'_>, colour: Colour, title: &str) -> fmt::Result {
    writeln!(f, "\n{}", colour.paint(style::BOLD, title))
}

/// Writes indented rows, with their cells lined up.
pub(crate) fn columns(f: &mut Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            let own = escape::width(cell);
            *width = if own <= WIDEST_COLUMN { own.max(*width) } else { *width };
        }
    }
    rows.iter().try_for_each(|row| {
        let padded = row.iter().zip(&widths).map(|(cell, width)| {
            let padding = width.saturating_sub(escape::width(cell));
            format!("  {}{:padding$}", escape::line(cell), "")
        });
        writeln!(f, "{}", padded.collect::<String>().trim_end())
    })
}

/// The items with `separator` between them, and a count in place of the tail of a long list.
pub(crate) fn listed(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> =
        items.by_ref().take(MOST_LISTED).map(|item| item.to_string()).collect();
    if let more @ 1.. = items.count() {
        shown.push(format!("… and {more} more"));
    }
    shown.join(separator)
}

/// Token names with spaces between them. A name with a space in it is quoted.
pub(super) fn spaced(names: Vec<Cow<'_, str>>) -> String {
    listed(names.iter().map(|name| token(name)), " ")
}

pub(super) fn token(name: &str) -> impl Display {
    fmt::from_fn(move |f| match name.contains(char::is_whitespace) {
        true => write!(f, "\"{name}\""),
        false => f.write_str(name),
    })
}
