//! The published benchmark results in the book.

use quartet_benches::{Chart, Results};

use crate::text::escape::xml;

/// The machine that they were measured on, and then every chart.
pub(crate) fn draw() -> String {
    let results = Results::published();
    let figure = |Chart { title, caption, svg, .. }: Chart| {
        format!(
            "<h3>{}</h3>\n<p>{}</p>\n<figure class=\"scroll chart\">{svg}</figure>\n",
            xml(title),
            xml(caption)
        )
    };
    let figures: String = results.charts().into_iter().map(figure).collect();
    format!("<p>Measured on {}.</p>\n{figures}", xml(&results.machine))
}
