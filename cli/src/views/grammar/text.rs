//! The report for a person: the verdict, the productions, the sets, the table and the faults.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{Loop, Role, Symbol};

use super::{
    conflicts,
    layout::{columns, heading, listed, spaced, token},
    report::Report,
};
use crate::text::{
    counted, escape,
    style::{self, Colour},
};

/// A table that would be wider than this is listed row by row.
const WIDEST_TABLE: usize = 160;

pub(crate) fn report(report: &Report<'_>, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        verdict(f, report, colour)?;
        heading(f, colour, "Productions")?;
        productions(f, report)?;
        heading(f, colour, "Sets")?;
        sets(f, report)?;
        heading(f, colour, "LL(1) table")?;
        columns(f, &grid(report).unwrap_or_else(|| table_as_list(report)))?;
        for (title, rows) in faults(report) {
            heading(f, colour, title)?;
            columns(f, &rows)?;
        }
        conflicts::write(f, report, colour)
    })
}

pub(super) fn verdict(f: &mut Formatter<'_>, report: &Report<'_>, colour: Colour) -> fmt::Result {
    let conflicts = counted(report.analysis.conflicts().len(), "conflict");
    let verdict = match (report.analysis.sets().is_ll1(), &report.ambiguity) {
        (true, _) => "The grammar is LL(1).".to_owned(),
        (false, None) => format!("The grammar is not LL(1): it has {conflicts}."),
        (false, Some(_)) => {
            format!("The grammar is not LL(1): it has {conflicts}, and is ambiguous.")
        }
    };
    writeln!(f, "{}", colour.paint(style::BOLD, verdict))?;
    writeln!(
        f,
        "It starts at {}, and has {} and {}.",
        escape::line(report.rule(0)),
        counted(report.rules().len(), "rule"),
        counted(report.bnf().terminals().len() - 1, "terminal"),
    )?;
    // That `;` ends a rule goes without saying.
    let marks = report.reading.marks.iter().filter(|&&mark| mark != (";", Role::Notation));
    let roles = [
        (Role::Notation, "notation"),
        (Role::Terminal, "terminals"),
        (Role::Mixed, "notation in some places and terminals in others"),
    ];
    for (role, words) in roles {
        let marks = marks.clone().filter(|mark| mark.1 == role).map(|mark| mark.0);
        match listed(marks, " ") {
            marks if marks.is_empty() => {}
            marks => writeln!(f, "Outside quotes, these are read as {words}:  {marks}")?,
        }
    }
    if marks.clone().any(|(mark, _)| mark.starts_with(['(', '[', '{'])) {
        writeln!(
            f,
            "`--brackets notation` or `--brackets terminals` overrides this for the brackets."
        )?;
    }
    Ok(())
}

fn productions(f: &mut Formatter<'_>, report: &Report<'_>) -> fmt::Result {
    let bnf = report.bnf();
    let digits = bnf.productions().len().to_string().len();
    let row = |index: usize| {
        let head = bnf.productions()[index].head;
        let nonterminal = &bnf.nonterminals()[head];
        let mut row = vec![
            format!("{:digits$}", index + 1),
            bnf.display_symbol(Symbol::Nonterminal(head)).to_string(),
            format!("→ {}", bnf.display_body(index)),
        ];
        if nonterminal.rule != head && nonterminal.productions.start == index {
            let (part, rule) = (bnf.nonterminal_as_written(head), report.rule(nonterminal.rule));
            row.push(format!("for {part} in {rule}"));
        }
        row
    };
    columns(f, &Vec::from_iter((0..bnf.productions().len()).map(row)))
}

fn sets(f: &mut Formatter<'_>, report: &Report<'_>) -> fmt::Result {
    let sets = report.analysis.sets();
    let row = |index: usize| {
        let nullable = if sets.is_nullable(index) { "yes" } else { "no" };
        let [first, follow] =
            [sets.first(index), sets.follow(index)].map(|set| spaced(report.set(set)));
        vec![report.rule(index).into(), nullable.into(), first, follow]
    };
    let mut rows = vec![["", "nullable", "FIRST", "FOLLOW"].map(String::from).to_vec()];
    rows.extend((0..report.bnf().nonterminals().len()).map(row));
    columns(f, &rows)
}

/// The table as on the blackboard, without its empty columns; `None` if that is too wide.
fn grid(report: &Report<'_>) -> Option<Vec<Vec<String>>> {
    let bnf = report.bnf();
    let count = Some(bnf.terminals().len()).filter(|&count| count <= WIDEST_TABLE / 2)?;
    let rows = Vec::from_iter((0..bnf.nonterminals().len()).map(|row| report.analysis.row(row)));
    // `<end>` goes last.
    let used =
        (1..count).chain([0]).filter(|column| rows.iter().any(|row| row.contains_key(column)));
    let used: Vec<usize> = used.collect();
    let header = used.iter().map(|&column| token(report.token(column)).to_string());
    let mut grid = vec![Vec::from_iter([String::new()].into_iter().chain(header))];
    for (index, row) in rows.iter().enumerate() {
        let cell = |column| row.get(column).map_or("·".into(), |cell| numbers(cell, "/"));
        grid.push([report.rule(index).into()].into_iter().chain(used.iter().map(cell)).collect());
    }
    let widest = |column: usize| grid.iter().map(|row| escape::width(&row[column]) + 2).max();
    ((0..=used.len()).filter_map(widest).sum::<usize>() <= WIDEST_TABLE).then_some(grid)
}

pub(super) fn table_as_list(report: &Report<'_>) -> Vec<Vec<String>> {
    let rows = report.bnf().productions().iter().enumerate().map(|(index, production)| {
        let tokens = spaced(report.set(report.analysis.sets().predict(index)));
        vec![report.rule(production.head).into(), (index + 1).to_string(), tokens]
    });
    [["", "takes", "on"].map(String::from).to_vec()].into_iter().chain(rows).collect()
}

fn numbers(productions: &[usize], separator: &str) -> String {
    listed(productions.iter().map(|index| index + 1), separator)
}

/// Each kind of fault that the grammar has: a title, and rows.
pub(super) fn faults(report: &Report<'_>) -> Vec<(&'static str, Vec<Vec<String>>)> {
    let mut faults = Vec::new();
    let analysis = &report.analysis;
    let symbols = [
        ("Undefined, and so read as terminals", report.tokens(analysis.undefined())),
        ("Unreachable from the start", report.rule_names(analysis.unreachable())),
        ("Unproductive: these derive no sentence", report.rule_names(analysis.unproductive())),
    ];
    for (title, names) in symbols.into_iter().filter(|(_, names)| !names.is_empty()) {
        faults.push((title, vec![vec![listed(names, ", ")]]));
    }
    let loops = [
        ("Cycles: these derive just themselves", analysis.cycles()),
        ("Left recursion", analysis.left_recursion()),
    ];
    for (title, loops) in loops.into_iter().filter(|(_, loops)| !loops.is_empty()) {
        faults.push((title, loops.iter().map(|path| path_of(report, path)).collect()));
    }
    faults
}

fn path_of(report: &Report<'_>, path: &Loop) -> Vec<String> {
    let bnf = report.bnf();
    let rules = path.rules(bnf);
    let steps = if rules.is_empty() {
        let helper = bnf.productions()[path.productions[0]].head;
        let rule = report.rule(bnf.nonterminals()[helper].rule);
        format!("{} in {rule} repeats what can be empty", bnf.nonterminal_as_written(helper))
    } else {
        listed(rules.iter().chain(&rules[..1]).map(|&rule| report.rule(rule)), " → ")
    };
    let plural = if path.productions.len() == 1 { "" } else { "s" };
    vec![steps, format!("by production{plural} {}", numbers(&path.productions, ", "))]
}
