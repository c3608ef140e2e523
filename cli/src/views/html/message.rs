//! Messages in a page, as a terminal shows them.

use crate::text::{Message, Source, escape::xml, style::Colour};

/// The most messages that a page shows of one text.
const MOST_SHOWN: usize = 20;

pub(crate) fn draw(messages: impl IntoIterator<Item = Message>, source: &Source) -> String {
    let block = |message: Message| rendered(&message.render(source, Colour::Off));
    let mut messages = messages.into_iter();
    let mut html: String = messages.by_ref().take(MOST_SHOWN).map(block).collect();
    if let more @ 1.. = messages.count() {
        html += &block(Message::note(format!("and {more} more")));
    }
    html
}

/// A message that points at no text.
pub(crate) fn alone(message: Message) -> String {
    draw([message], &Source::default())
}

/// A message that is text already.
pub(crate) fn rendered(text: &str) -> String {
    let level = ["warning", "note"].into_iter().find(|level| text.starts_with(level));
    let lines: String = text.lines().map(wrapping).collect();
    format!("<pre class=\"session message {}\">{lines}</pre>\n", level.unwrap_or("error"))
}

/// A line of the source must stay over its carets, but words can wrap.
fn wrapping(line: &str) -> String {
    let is_excerpt =
        line.trim_start().trim_start_matches(char::is_numeric).trim_start().starts_with('|');
    match line.split_once("^ ").filter(|_| line.trim_start().starts_with('|')) {
        Some((carets, label)) => {
            let carets = marked(&format!("{carets}^"));
            format!("{} <b class=\"words\">{}</b>\n", carets.trim_end(), xml(label))
        }
        None if is_excerpt => marked(line),
        None => format!("<span class=\"words\">{}</span>", marked(line)),
    }
}

/// A line of output, with a message's title and its carets picked out.
pub(crate) fn marked(line: &str) -> String {
    let carets = line.split_once("| ").filter(|(_, rest)| rest.trim_start().starts_with('^'));
    match carets {
        Some((margin, rest)) => format!("{}| <b>{}</b>\n", xml(margin), xml(rest)),
        None if line.starts_with("error: ") => format!("<b>{}</b>\n", xml(line)),
        None => format!("{}\n", xml(line)),
    }
}
