//! A line of a source with the marks under it, set so that they wrap together on a narrow page.

use crate::text::escape::xml;

/// What stands under the line: the spaces and marks that point into it, and the words after them.
pub(crate) struct Pointer {
    /// Such as `  |    `.
    pub(crate) margin: String,
    pub(crate) marks: String,
    pub(crate) words: String,
}

/// `line` starts with its number and a bar. figures.css lays the rows over each other.
pub(crate) fn draw(line: &str, pointers: &[Pointer]) -> String {
    let mut html = format!(
        "<span class=\"excerpt\" style=\"--rows:{}\"><span>{}\n</span>",
        pointers.len() + 1,
        xml(line)
    );
    for (row, Pointer { margin, marks, words }) in (1..).zip(pointers) {
        let words = match words.as_str() {
            "" => String::new(),
            _ => format!(" <b class=\"words\">{}</b>", xml(words)),
        };
        html += &format!(
            "<span style=\"--row:{row}\">{}<b class=\"marks\">{}</b>{words}\n</span>",
            xml(margin),
            xml(marks)
        );
    }
    html + "</span>"
}
