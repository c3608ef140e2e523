//! The sets and the LL(1) table as HTML.

use std::{collections::HashMap, ops::Range};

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

/// How many characters fit across A4 or Letter with wide margins, in the letters of a printed table,
/// and how many a cell's padding and border take.
const PAPER_WIDTH: usize = 92;
const PADDING: usize = 2;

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
    let grid = Grid::new(report, &columns);
    let abbreviated = |name: &str| match escape::shortened(name, LONGEST_HEADING).to_string() {
        short if short == name => xml(name).to_string(),
        short => format!("<abbr title=\"{}\">{}</abbr>", xml(name), xml(short)),
    };
    let whole = grid.draw(0..columns.len(), abbreviated);
    // Paper neither scrolls nor shows what an abbreviation stands for.
    let parts = grid.parts_for_paper();
    let mut on_paper = String::new();
    if parts.len() > 1 || grid.headings.iter().any(|it| it.chars().count() > LONGEST_HEADING) {
        for (number, part) in (1..).zip(&parts) {
            on_paper += &format!(
                "<figure class=\"on-paper\"><figcaption>The LL(1) table, part {number} of {}</figcaption>{}</figure>\n",
                parts.len(),
                grid.draw(part.clone(), |name| xml(name).to_string())
            );
        }
    }
    let productions = productions(report);
    Some(format!(
        "<div class=\"ll1\">{on_paper}<div class=\"scroll\">{whole}</div>{productions}</div>\n"
    ))
}

/// The LL(1) table.
struct Grid<'g> {
    report: &'g Report<'g>,
    headings: Vec<String>,
    /// The productions in each cell of each row.
    rows: Vec<Vec<Vec<usize>>>,
}

impl<'g> Grid<'g> {
    fn new(report: &'g Report<'g>, columns: &[Vec<usize>]) -> Self {
        let heading = |column: &Vec<usize>| {
            escape::line(listed(report.tokens(column).iter().map(|name| token(name)), " "))
                .to_string()
        };
        let row = |row| {
            let filled = report.analysis.row(row);
            columns.iter().map(|it| filled.get(&it[0]).cloned().unwrap_or_default()).collect()
        };
        let (headings, rows) = (columns.iter().map(heading), report.rows().map(row));
        Self { report, headings: headings.collect(), rows: rows.collect() }
    }

    /// These columns, with the HTML that `heading` gives for each one's name.
    fn draw(&self, columns: Range<usize>, heading: impl Fn(&str) -> String) -> String {
        let number = |&index: &usize| {
            let title = production(self.report, index);
            format!("<abbr title=\"{}\">{}</abbr>", xml(escape::shortened(&title, 200)), index + 1)
        };
        let cell = |productions: &Vec<usize>| {
            let class = if productions.len() > 1 { " class=\"conflict\"" } else { "" };
            format!("<td{class}>{}</td>", listed(productions.iter().map(number), " "))
        };
        let row = |(index, cells): (usize, &Vec<Vec<usize>>)| {
            let cells: String = cells[columns.clone()].iter().map(cell).collect();
            format!("<tr>{}{cells}</tr>\n", row_heading(self.report, index))
        };
        let headings = self.headings[columns.clone()].iter();
        format!(
            "<table><thead><tr><td></td>{}</tr></thead>\n<tbody>{}</tbody></table>",
            headings.map(|name| format!("<th>{}</th>", heading(name))).collect::<String>(),
            self.rows.iter().enumerate().map(row).collect::<String>()
        )
    }

    /// The columns, in runs that each fit across a page beside the names of the rules. On paper, a
    /// cell that is longer than [`LONGEST_HEADING`] wraps.
    fn parts_for_paper(&self) -> Vec<Range<usize>> {
        let padded = |widest: Option<usize>| widest.unwrap_or(0).min(LONGEST_HEADING) + PADDING;
        let names =
            padded(self.report.rows().map(|row| escape::width(self.report.rule(row))).max());
        let digits = self.report.productions().len().to_string().len();
        let (mut parts, mut room) = (Vec::<Range<usize>>::new(), 0);
        for (column, heading) in self.headings.iter().enumerate() {
            let cells =
                self.rows.iter().map(|row| (row[column].len() * (digits + 1)).saturating_sub(1));
            let width = padded(cells.chain([escape::width(heading)]).max());
            match parts.last_mut() {
                Some(part) if width <= room => part.end += 1,
                _ => {
                    parts.push(column..column + 1);
                    room = PAPER_WIDTH - names;
                }
            }
            room -= width;
        }
        parts
    }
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
