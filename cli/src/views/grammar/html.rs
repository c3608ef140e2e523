//! The report in sections of a page, for the workbench and for a handout.

use std::fmt;

use quartet_grammars::Warning;

use super::{
    conflicts::{self, MOST_CONFLICTS},
    report::Report,
    tables, text,
};
use crate::{
    text::{
        Message, Source, counted,
        escape::{self, xml},
        style::Colour,
    },
    views::{
        highlight::Syntax,
        html::{
            code,
            controls::{self, Page},
            grammar::{self, Links},
            message, trees,
        },
    },
};

/// Whether the grammar is LL(1), and how its `source` was read.
pub(crate) fn verdict(
    report: &Report<'_>,
    source: &Source,
    is_transformed: bool,
    page: Page,
) -> String {
    let text = fmt::from_fn(|f| text::verdict(f, report, Colour::Off)).to_string();
    let (headline, rest) = text.split_once('\n').unwrap_or((&text, ""));
    let is_sound =
        report.analysis.left_recursion().is_empty() && !report.analysis.unproductive().contains(&0);
    let class = if is_sound && report.analysis.sets().is_ll1() { "good" } else { "bad" };
    let headline = match headline.strip_prefix("The grammar") {
        Some(predicate) if is_transformed => format!("The result{predicate}"),
        _ => headline.to_owned(),
    };
    let warning = |it: &Warning| {
        let title = Some(page.reworded(&it.message)).filter(|title| !title.is_empty())?;
        Some(Message::warning(title).label(it.span.range(), ""))
    };
    let warnings = message::draw(report.reading.warnings.iter().filter_map(warning), source);
    let (headline, rest) = (xml(page.reworded(&headline)), paragraphs(rest, page));
    format!("<p class=\"verdict {class}\">{headline}</p>\n{rest}{warnings}")
}

/// The grammar in our own notation, and its railroad diagrams.
pub(crate) fn rules(report: &Report<'_>) -> String {
    format!(
        "<h2>The rules</h2>\n<p>This is the grammar as Quartet understands it. Terminals are in \
         quotes.</p>\n{}<h2>Railroad diagrams</h2>\n<p>Any path from left to right is a way to \
         match the rule. Round boxes are tokens, and square ones are rules.</p>\n{}",
        code::captioned(
            "In Quartet’s notation",
            Syntax::Ebnf,
            report.grammar.to_string().trim_end()
        ),
        grammar::railroads(report.grammar, Links::ToDiagrams)
    )
}

/// FIRST and FOLLOW, and the rules that are of no use or that loop.
pub(crate) fn sets(report: &Report<'_>) -> String {
    let mut html = format!(
        "<h2>FIRST and FOLLOW</h2>\n<p>FIRST holds the tokens that can start a rule, and ε if it \
         can match nothing. FOLLOW holds those that can come straight after it.</p>\n{}",
        tables::sets(report)
    );
    for (title, rows) in text::faults(report) {
        html += &format!("<h2>{}</h2>\n{}", xml(title), facts(&rows));
    }
    html
}

/// The LL(1) table, and for a grammar that has conflicts, what they are and what cures them.
pub(crate) fn table(report: &Report<'_>) -> String {
    let table = tables::table(report).unwrap_or_else(|| {
        format!(
            "<p>This table is too large to draw, so it is listed.</p>\n<div class=\"ll1\">{}{}</div>",
            tables::productions(report),
            facts(&text::table_as_list(report))
        )
    });
    let conflicts = if report.analysis.sets().is_ll1() { String::new() } else { conflicts(report) };
    format!(
        "<h2>The LL(1) table</h2>\n<p>A cell says which production to take for a rule, given the \
         next token. A cell that holds two is a conflict, and is marked.</p>\n{table}{conflicts}"
    )
}

fn conflicts(report: &Report<'_>) -> String {
    let all = report.analysis.conflicts();
    let mut html = "<h2>Conflicts</h2>\n<div class=\"conflicts\">".to_owned();
    for (index, conflict) in all.iter().enumerate().take(MOST_CONFLICTS) {
        let mut rows = conflicts::rows(report, conflict);
        for cure in rows.iter_mut().filter(|row| row[0] == "try").flatten() {
            *cure = controls::named(cure).unwrap_or(cure.clone());
        }
        let (kind, rows) = (conflict.kind.name(), facts(&rows));
        html += &format!("<section><h3>Conflict {}: {kind}</h3>{rows}</section>\n", index + 1);
    }
    html += "</div>\n";
    if let more @ 1.. = all.len().saturating_sub(MOST_CONFLICTS) {
        html += &format!("<p>That leaves out {}.</p>\n", counted(more, "conflict"));
    }
    let ambiguity = report.ambiguity.as_ref().map_or_else(
        || "<p>None found. The search is bounded, so there may still be one.</p>\n".to_owned(),
        trees::ambiguity,
    );
    let cures =
        paragraphs(&fmt::from_fn(|f| conflicts::cures(f, report)).to_string(), Page::Handout);
    html + &format!("<h2>Ambiguity</h2>\n{ambiguity}<h2>Cure</h2>\n{cures}")
}

/// Rows of the text report, as a table.
pub(super) fn facts(rows: &[Vec<String>]) -> String {
    let cell = |cell: &String| format!("<td>{}</td>", xml(escape::line(cell)));
    let row = |row: &Vec<String>| format!("<tr>{}</tr>\n", String::from_iter(row.iter().map(cell)));
    let rows: String = rows.iter().map(row).collect();
    format!("<div class=\"scroll facts\"><table>{rows}</table></div>\n")
}

/// Lines of the text report.
fn paragraphs(text: &str, page: Page) -> String {
    let lines = text.lines().map(|line| page.reworded(line.trim())).filter(|line| !line.is_empty());
    lines.map(|line| format!("<p>{}</p>\n", xml(line))).collect()
}
