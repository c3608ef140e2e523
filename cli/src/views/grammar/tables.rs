//! The sets and the LL(1) table as HTML.

use std::collections::HashMap;

use quartet_grammars::{END, Symbol, TerminalSet};

use super::{
    layout::{listed, token},
    report::Report,
};
use crate::{
    text::escape::{self, xml},
    views::{highlight::Syntax, html::code},
};

/// The most cells of a table that is drawn.
const MOST_CELLS: usize = 20_000;

/// The most characters of a column's heading.
const LONGEST_HEADING: usize = 24;

/// FIRST and FOLLOW of each nonterminal, with ε in the FIRST of one that can match nothing.
pub(crate) fn sets(report: &Report<'_>) -> String {
    let sets = report.analysis.sets();
    let tokens = |set: &TerminalSet| {
        let names = report.set(set);
        listed(
            names.iter().map(|name| format!("<code>{}</code>", xml(escape::line(token(name))))),
            " ",
        )
    };
    let row = |index| {
        let (first, follow) = (tokens(sets.first(index)), tokens(sets.follow(index)));
        let empty = if sets.is_nullable(index) { " ε" } else { "" };
        format!("<tr>{}<td>{first}{empty}</td><td>{follow}</td></tr>\n", row_heading(report, index))
    };
    let rows: String = report.rows().map(row).collect();
    format!(
        "<div class=\"scroll sets\"><table><thead><tr><td></td><th>FIRST</th><th>FOLLOW</th></tr></thead>\n\
         <tbody>{rows}</tbody></table></div>\n"
    )
}

/// The numbered productions, and the LL(1) table, in which a cell that holds two is marked.
/// `None` if that is too large.
pub(crate) fn table(report: &Report<'_>) -> Option<String> {
    let columns =
        Some(columns(report)).filter(|it| it.len() * report.rows().len() <= MOST_CELLS)?;
    let number = |&index: &usize| {
        let title = production(report, index);
        format!("<abbr title=\"{}\">{}</abbr>", xml(escape::shortened(&title, 200)), index + 1)
    };
    let row = |row| {
        let filled = report.analysis.row(row);
        let cell = |column: &Vec<usize>| {
            let productions = filled.get(&column[0]).map_or(&[][..], Vec::as_slice);
            let class = if productions.len() > 1 { " class=\"conflict\"" } else { "" };
            format!("<td{class}>{}</td>", listed(productions.iter().map(number), " "))
        };
        let cells: String = columns.iter().map(cell).collect();
        format!("<tr>{}{cells}</tr>\n", row_heading(report, row))
    };
    let heading = |column: &Vec<usize>| {
        let names = escape::line(listed(report.tokens(column).iter().map(|name| token(name)), " "))
            .to_string();
        match escape::shortened(&names, LONGEST_HEADING).to_string() {
            short if short == names => format!("<th>{}</th>", xml(&names)),
            short => format!("<th><abbr title=\"{}\">{}</abbr></th>", xml(&names), xml(short)),
        }
    };
    let headings: String = columns.iter().map(heading).collect();
    let rows: String = report.rows().map(row).collect();
    Some(format!(
        "<div class=\"ll1\">{}<div class=\"scroll\"><table><thead><tr><td></td>{headings}</tr></thead>\n\
         <tbody>{rows}</tbody></table></div></div>\n",
        productions(report)
    ))
}

/// The terminals of each column. Characters that no rule tells apart share one.
fn columns(report: &Report<'_>) -> Vec<Vec<usize>> {
    let (mut columns, mut with_cells) = (Vec::new(), HashMap::new());
    for terminal in 1..report.bnf().terminals().len() {
        let mut column = columns.len();
        if report.grammar.is_over_characters() {
            let takes = |&index: &usize| report.analysis.sets().predict(index).contains(terminal);
            column = *with_cells
                .entry(Vec::from_iter(report.productions().filter(takes)))
                .or_insert(column);
        }
        columns.resize(columns.len().max(column + 1), Vec::new());
        columns[column].push(terminal);
    }
    // `<end>` is the first terminal, and reads best as the last column.
    columns.push(vec![END]);
    columns
}

/// The productions, under the numbers that the table knows them by.
pub(super) fn productions(report: &Report<'_>) -> String {
    let digits = report.productions().len().to_string().len().max(2);
    let numbered = |index| format!("{:digits$}  {}", index + 1, production(report, index));
    code::plain(Syntax::Ebnf, &Vec::from_iter(report.productions().map(numbered)).join("\n"))
}

fn production(report: &Report<'_>, index: usize) -> String {
    let bnf = report.bnf();
    let head = bnf.display_symbol(Symbol::Nonterminal(bnf.productions()[index].head));
    format!("{head} = {}", bnf.display_body(index))
}

fn row_heading(report: &Report<'_>, nonterminal: usize) -> String {
    format!("<th scope=\"row\">{}</th>", xml(report.rule(nonterminal)))
}
