//! Keeping a user's text as text, in a terminal, XML, HTML and DOT.

use std::fmt::{self, Display, Formatter, Write};

use unicode_width::UnicodeWidthStr;

/// One line that is safe to show: line ends, tabs and other unprintable characters are escaped.
pub(crate) fn line(text: impl Display) -> impl Display {
    replacing(text, is_unprintable, backslashed)
}

/// Like [`line()`], but LF and tab stay. The escapes are JSON's, so JSON keeps its meaning.
pub(crate) fn lines(text: impl Display) -> impl Display {
    let special = |c| is_unprintable(c) && !matches!(c, '\n' | '\t');
    replacing(text, special, backslashed)
}

/// Text for an element or a quoted attribute of XML or HTML. What XML forbids is backslashed.
pub(crate) fn xml(text: impl Display) -> impl Display {
    let special = |c| matches!(c, '<' | '>' | '&' | '"' | '\'');
    replacing(lines(text), special, |c, f| {
        f.write_str(match c {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' => "&quot;",
            _ => "&#39;",
        })
    })
}

/// Text for a quoted label of Graphviz, which expands both `\N` and `&lt;`.
pub(crate) fn dot(text: impl Display) -> impl Display {
    let special = |c| matches!(c, '"' | '\\' | '&');
    replacing(line(text), special, |c, f| match c {
        '&' => f.write_str("&amp;"),
        _ => write!(f, "\\{c}"),
    })
}

/// A JSON string in printable ASCII, which no reader's encoding or idea of a line end can spoil.
pub(crate) fn json_ascii(text: &str) -> impl Display {
    let special = |c: char| !matches!(c, ' '..='~') || matches!(c, '"' | '\\');
    let escaped = replacing(text, special, |c, f| match c {
        '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default()),
        '\u{8}' => f.write_str("\\b"),
        '\u{c}' => f.write_str("\\f"),
        _ => c.encode_utf16(&mut [0; 2]).iter().try_for_each(|unit| write!(f, "\\u{unit:04x}")),
    });
    fmt::from_fn(move |f| write!(f, "\"{escaped}\""))
}

/// The start of `text`, with `…` in place of whatever follows its first `limit` characters.
pub(crate) fn shortened(text: &str, limit: usize) -> impl Display {
    fmt::from_fn(move |f| match text.char_indices().nth(limit) {
        Some((end, _)) => write!(f, "{}…", &text[..end]),
        None => f.write_str(text),
    })
}

/// The terminal columns that [`line()`] gives to `text`. It is measured whole, as several
/// characters can make one emoji.
pub(crate) fn width(text: &str) -> usize {
    if text.contains(is_unprintable) { line(text).to_string().width() } else { text.width() }
}

/// Controls, and the characters that hide or reorder text.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

type Replace = fn(char, &mut Formatter<'_>) -> fmt::Result;

fn backslashed(c: char, f: &mut Formatter<'_>) -> fmt::Result {
    match c {
        '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default()),
        _ => write!(f, "\\u{:04x}", u32::from(c)),
    }
}

fn replacing(text: impl Display, special: fn(char) -> bool, replace: Replace) -> impl Display {
    fmt::from_fn(move |out| write!(Replacer { out, special, replace }, "{text}"))
}

struct Replacer<'r, 'f> {
    out: &'r mut Formatter<'f>,
    special: fn(char) -> bool,
    replace: Replace,
}

impl Write for Replacer<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut written = 0;
        for (at, c) in text.char_indices().filter(|&(_, c)| (self.special)(c)) {
            self.out.write_str(&text[written..at])?;
            (self.replace)(c, self.out)?;
            written = at + c.len_utf8();
        }
        self.out.write_str(&text[written..])
    }
}
