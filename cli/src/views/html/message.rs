//! Messages in a page, as a terminal shows them.

use super::excerpt::{self, Pointer};
use crate::text::{Level, Line, Message, Placed, Source, escape::xml};

/// The most messages that a page shows of one text.
const MOST_SHOWN: usize = 20;

pub(crate) fn draw(messages: impl IntoIterator<Item = Message>, source: &Source) -> String {
    let block = |message: Message| reworded(&message.placed_in(source), str::to_owned);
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

/// A message whose title and advice are first put through `reword`.
pub(crate) fn reworded(message: &Placed, reword: impl Fn(&str) -> String) -> String {
    let (margin, level) = (message.margin(), message.level.name());
    let (mut html, mut lines) = (String::new(), message.lines().into_iter().peekable());
    while let Some(line) = lines.next() {
        html += &match line {
            Line::Title(title) if message.level == Level::Error => {
                format!("<b>{level}: {}</b>\n", xml(reword(&title)))
            }
            Line::Title(title) => format!("{level}: {}\n", xml(reword(&title))),
            Line::Place(place) => format!("{margin}--&gt; {}\n", xml(place)),
            Line::Gap => format!("{margin} |\n"),
            Line::Source { number, text } => {
                let mut pointers = Vec::new();
                while let Some(Line::Label { indent, marks, text, .. }) =
                    lines.next_if(|line| matches!(line, Line::Label { .. }))
                {
                    pointers.push(Pointer {
                        margin: format!("{margin} | {indent}"),
                        marks,
                        words: text,
                    });
                }
                excerpt::draw(&format!("{number:>0$} | {text}", margin.len()), &pointers)
            }
            Line::Label { .. } => continue,
            Line::Aside { heading, text } => {
                format!("{margin} = {heading}: {}\n", xml(reword(&text)))
            }
        };
    }
    format!("<pre class=\"session message {level}\">{html}</pre>\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_that_looks_like_a_message_is_still_a_source() {
        let message = Message::warning("a <b>").label(0..1, "here ^ there").help("x | ^ y");
        let html = draw([message], &Source::new("f", "^ a | ^ <i>"));
        assert!(html.starts_with("<pre class=\"session message warning\">"), "{html}");
        assert!(html.contains(">1 | ^ a | ^ &lt;i&gt;\n"), "{html}");
        assert!(html.contains(">^</b> <b class=\"words\">here ^ there</b>"), "{html}");
        assert!(html.contains("= help: x | ^ y\n"), "{html}");
    }
}
