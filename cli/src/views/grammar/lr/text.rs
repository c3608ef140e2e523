//! The LR report for a terminal.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{Bnf, Lr, LrClass, LrTable, Symbol};

use super::{
    action, conflict_rows, conflict_title, grid, headline, item, most_telling, tokens, verdicts,
};
use crate::{
    text::{
        counted, escape,
        style::{self, Colour},
    },
    views::grammar::{
        conflicts::MOST_CONFLICTS,
        layout::{columns, heading, listed, token},
    },
};

/// The most states that are listed, and the most conflicts if no class is asked for.
const MOST_STATES: usize = 1_000;
const FEW_CONFLICTS: usize = 10;

/// A table with more columns is listed row by row.
const MOST_COLUMNS: usize = 30;

/// The verdicts, and all about the class that is `asked` for.
pub(crate) fn report(lr: &Lr, asked: Option<LrClass>, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        writeln!(f, "{}", colour.paint(style::BOLD, headline(lr)))?;
        columns(f, &verdicts(lr))?;
        let Some(table) = asked.or_else(|| most_telling(lr)).and_then(|it| lr.table(it)) else {
            return Ok(());
        };
        if asked.is_some() {
            states(f, &table, lr.bnf(), colour)?;
        }
        let (title, mut conflicts) = (table.class().title(), table.conflicts());
        let most = if asked.is_some() { MOST_CONFLICTS } else { FEW_CONFLICTS };
        for (index, conflict) in conflicts.by_ref().take(most).enumerate() {
            heading(
                f,
                colour,
                &format!("{title} conflict {}: {}", index + 1, conflict_title(&conflict)),
            )?;
            columns(f, &conflict_rows(&table, &conflict, lr.bnf()))?;
        }
        match conflicts.count() {
            0 => Ok(()),
            more => writeln!(
                f,
                "\n… and {more} more. `--lr={} --json` has them all.",
                table.class().name()
            ),
        }
    })
}

fn states(f: &mut Formatter<'_>, table: &LrTable<'_>, bnf: &Bnf, colour: Colour) -> fmt::Result {
    heading(f, colour, "Productions")?;
    let production = |index: usize| {
        let head = bnf.display_symbol(Symbol::Nonterminal(bnf.productions()[index].head));
        vec![(index + 1).to_string(), head.to_string(), format!("→ {}", bnf.display_body(index))]
    };
    columns(f, &Vec::from_iter((0..bnf.productions().len()).map(production)))?;
    let shown = 0..table.states().min(MOST_STATES);
    for state in shown.clone() {
        heading(f, colour, &format!("State {state}"))?;
        let items = table.items(state);
        columns(
            f,
            &Vec::from_iter(items.iter().map(|it| vec![item(it, bnf), tokens(&it.lookahead, bnf)])),
        )?;
    }
    if let more @ 1.. = table.states() - shown.end {
        writeln!(f, "\n… and {} more, which `--json` has.", counted(more, "state"))?;
    }
    heading(f, colour, &format!("{} table", table.class().title()))?;
    if let Some(mut grid) = grid(table, bnf, MOST_COLUMNS * shown.end) {
        grid[1..]
            .iter_mut()
            .flatten()
            .filter(|cell| cell.is_empty())
            .for_each(|cell| cell.push('·'));
        return columns(f, &grid);
    }
    shown.into_iter().try_for_each(|state| {
        let row = table.row(state).into_iter();
        let actions =
            row.map(|(it, all)| (Symbol::Terminal(it), listed(all.iter().map(action), "/")));
        let gotos = table.steps(state).filter(|it| it.0.terminal().is_none());
        let cells = actions.chain(gotos.map(|(symbol, next)| (symbol, next.to_string())));
        let cells =
            listed(cells.map(|(it, cell)| format!("{} {cell}", token(bnf.name(it)))), ",  ");
        writeln!(f, "  {state}:  {}", escape::line(cells))
    })
}
