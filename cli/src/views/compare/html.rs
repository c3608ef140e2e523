//! One comparison as a part of a page.

use quartet_harness::Verdict;

use super::{Results, Row, text};
use crate::{
    text::escape::{self, xml},
    views::html::trees::{picture, side_by_side},
};

pub(crate) fn one(results: &Results<'_>, row: &Row) -> String {
    let safe = |text: String| xml(escape::line(text)).to_string();
    let class = match row.verdict {
        Ok(Verdict::Same) => " class=\"verdict good\"",
        Ok(Verdict::Undecided { .. }) => "",
        _ => " class=\"verdict bad\"",
    };
    let mut html = format!("<p{class}>{}</p>\n", safe(text::headline(results, row)));
    html.extend(text::details(results, row).into_iter().map(|it| format!("<p>{}</p>\n", safe(it))));
    if let Ok(Verdict::Different(found)) = &row.verdict {
        let (title, input) = (text::input_title(found), safe(text::shown(&found.input)));
        html += &format!("<p>{title}: <code>{input}</code></p>\n");
        let trees = text::trees(results, row, found).into_iter();
        html += &side_by_side(trees.map(|(title, tree)| picture(&safe(title), tree)));
    }
    html
}
