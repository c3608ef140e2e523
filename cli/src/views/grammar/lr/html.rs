//! The LR report as a section of a page, for the workbench and for a handout.

use quartet_grammars::{Bnf, Lr, LrClass, LrTable};

use super::{conflict_rows, conflict_title, grid, headline, svg, verdicts};
use crate::{
    text::{
        counted,
        escape::{self, xml},
    },
    views::grammar::{Report, conflicts::MOST_CONFLICTS, html::facts, tables},
};

/// The most items of an automaton that is drawn, and the most cells of a table.
const MOST_ITEMS: usize = 3_000;
const MOST_CELLS: usize = 20_000;

/// The verdicts, and the automaton and table of the class that is `asked` for, or else of the
/// narrowest that the grammar is in.
pub(crate) fn section(report: &Report<'_>, asked: Option<LrClass>) -> String {
    let lr = Lr::new(report.grammar);
    let narrowest = || LrClass::ALL.into_iter().find(|&class| lr.is(class) == Some(true));
    let class = asked.or_else(narrowest).unwrap_or(LrClass::Lalr1);
    let html = format!("<h2>LR</h2>\n<p>{}</p>\n{}", headline(&lr), facts(&verdicts(&lr)));
    let Some(table) = lr.table(class) else { return html };
    html + &automaton(&table, lr.bnf()) + &actions(&table, report) + &conflicts(&table, lr.bnf())
}

fn automaton(table: &LrTable<'_>, bnf: &Bnf) -> String {
    let title = format!("The {} automaton", table.class().title());
    let mut sizes = (0..table.states()).map(|state| table.items(state).len());
    if sizes.try_fold(MOST_ITEMS, usize::checked_sub).is_none() {
        return format!("<h2>{title}</h2>\n<p>It is too large to draw.</p>\n");
    }
    format!(
        "<h2>{title}</h2>\n<p>A box is a state. Its <em>items</em> are the productions that the \
         parser may be in, with • after what it has read. An arrow that ends at a number leads to \
         that state. A state with a conflict has a thick red frame.</p>\n\
         <div class=\"scroll\" role=\"img\" aria-label=\"{title}\">{}</div>\n",
        svg::automaton(table, bnf)
    )
}

fn actions(table: &LrTable<'_>, report: &Report<'_>) -> String {
    let title = format!("<h2>The {} table</h2>\n", table.class().title());
    let Some(grid) = grid(table, report.bnf(), MOST_CELLS) else {
        return title + "<p>It is too large to draw.</p>\n";
    };
    let head = |name: &String| format!("<th>{}</th>", xml(escape::line(name)));
    let cell = |cell: &String| match cell.contains('/') {
        true => format!("<td class=\"conflict\">{cell}</td>"),
        false => format!("<td>{cell}</td>"),
    };
    let row = |row: &Vec<String>| {
        let cells: String = row[1..].iter().map(cell).collect();
        format!("<tr><th scope=\"row\">{}</th>{cells}</tr>\n", row[0])
    };
    format!(
        "{title}<p><code>s4</code> says to shift the token and go to state 4, and <code>r2</code> to \
         reduce by production 2. Under a rule stands the state to go to after a reduction.</p>\n\
         <div class=\"ll1\">{}<div class=\"scroll\"><table><thead><tr><td></td>{}</tr></thead>\n\
         <tbody>{}</tbody></table></div></div>\n",
        tables::productions(report),
        String::from_iter(grid[0][1..].iter().map(head)),
        String::from_iter(grid[1..].iter().map(row)),
    )
}

fn conflicts(table: &LrTable<'_>, bnf: &Bnf) -> String {
    let (mut all, mut html) = (table.conflicts(), String::new());
    for (index, conflict) in all.by_ref().take(MOST_CONFLICTS).enumerate() {
        let (kind, rows) =
            (conflict_title(&conflict), facts(&conflict_rows(table, &conflict, bnf)));
        html += &format!("<section><h3>Conflict {}: {kind}</h3>{rows}</section>\n", index + 1);
    }
    let more = match all.count() {
        _ if html.is_empty() => return html,
        0 => String::new(),
        more => format!("<p>That leaves out {}.</p>\n", counted(more, "conflict")),
    };
    let title = table.class().title();
    format!("<h2>{title} conflicts</h2>\n<div class=\"conflicts\">{html}</div>\n{more}")
}
