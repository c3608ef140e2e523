//! Messages in a page, as a terminal shows them.

use crate::text::{Level, Line, Message, Placed, Source, escape::xml};

/// The most messages that a page shows of one text.
const MOST_SHOWN: usize = 20;

pub(crate) fn draw(messages: impl IntoIterator<Item = Message>, source: &Source) -> String {
    let block = |message: Message| placed(&message.placed_in(source));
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

/// A line of the source must stay over its carets, but words can wrap.
pub(crate) fn placed(message: &Placed) -> String {
    let (margin, level) = (message.margin(), message.level.name());
    let words = |html: String| format!("<span class=\"words\">{html}\n</span>");
    let written = |line: Line| match line {
        Line::Title(title) if message.level == Level::Error => {
            words(format!("<b>{level}: {}</b>", xml(title)))
        }
        Line::Title(title) => words(format!("{level}: {}", xml(title))),
        Line::Place(place) => words(format!("{margin}--&gt; {}", xml(place))),
        Line::Gap => format!("{margin} |\n"),
        Line::Source { number, text } => format!("{number:>0$} | {1}\n", margin.len(), xml(text)),
        Line::Label { indent, marks, text, .. } if text.is_empty() => {
            format!("{margin} | <b>{indent}{marks}</b>\n")
        }
        Line::Label { indent, marks, text, .. } => {
            format!("{margin} | <b>{indent}{marks}</b> <b class=\"words\">{}</b>\n", xml(text))
        }
        Line::Aside { heading, text } => words(format!("{margin} = {heading}: {}", xml(text))),
    };
    let lines: String = message.lines().into_iter().map(written).collect();
    format!("<pre class=\"session message {level}\">{lines}</pre>\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_that_looks_like_a_message_is_still_a_source() {
        let message = Message::warning("a <b>").label(0..1, "here ^ there").help("x | ^ y");
        let html = draw([message], &Source::new("f", "^ a | ^ <i>"));
        assert!(html.starts_with("<pre class=\"session message warning\">"), "{html}");
        assert!(html.contains("\n1 | ^ a | ^ &lt;i&gt;\n"), "{html}");
        assert!(html.contains("<b>^</b> <b class=\"words\">here ^ there</b>"), "{html}");
        assert!(html.contains("= help: x | ^ y\n"), "{html}");
    }
}
