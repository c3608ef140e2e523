//! The report for a person: the verdict, the productions, the sets, the table and the faults.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{Loop, Notation, Role, Symbol};

use super::{
    conflicts,
    layout::{columns, heading, listed, spaced, token},
    precedence,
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
    writeln!(f, "{}", colour.paint(style::BOLD, escape::line(headline(report))))?;
    let (start, rules) = (escape::line(report.rule(0)), counted(report.rules().len(), "rule"));
    match report.grammar.is_over_characters() {
        true => writeln!(f, "It starts at {start}, has {rules}, and is over characters.")?,
        false => {
            let terminals = counted(report.bnf().terminals().len() - 1, "terminal");
            writeln!(f, "It starts at {start}, and has {rules} and {terminals}.")?;
        }
    }
    match report.reading.notation {
        Notation::Quartet => return Ok(()),
        Notation::Typed => {}
        exact => writeln!(f, "It is read as `--notation {}`.", exact.name())?,
    }
    for caveat in report.grammar.caveats() {
        writeln!(f, "This report leaves out that {}.", escape::line(&caveat.message))?;
    }
    for convention in &report.reading.conventions {
        writeln!(f, "When an input is parsed, {}.", escape::line(convention))?;
    }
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

/// Whether the grammar is LL(1), and what matters more than that.
fn headline(report: &Report<'_>) -> String {
    let (analysis, start) = (&report.analysis, report.rule(0));
    let mut faults = Vec::new();
    faults.extend((!analysis.left_recursion().is_empty()).then_some("left-recursive"));
    faults.extend(report.ambiguity.is_some().then_some("ambiguous"));
    let (conflicts, faults) =
        (counted(analysis.conflicts().len(), "conflict"), faults.join(" and "));
    let mut headline = match (analysis.sets().is_ll1(), faults.is_empty()) {
        (true, true) => "The grammar is LL(1).".to_owned(),
        (true, false) => format!("The grammar's table has no conflict, but it is {faults}."),
        (false, true) => format!("The grammar is not LL(1): it has {conflicts}."),
        (false, false) => format!("The grammar is not LL(1): it has {conflicts}, and is {faults}."),
    };
    if analysis.unproductive().contains(&0) {
        headline += &format!(" Its language is empty: {start} derives no sentence.");
    }
    let (all, unreachable) = (report.rules().len(), analysis.unreachable().len());
    if unreachable * 2 > all {
        let reached = all - unreachable;
        headline += &format!(
            " {start} comes to only {reached} of its {all} rules; `--start` chooses another."
        );
    }
    headline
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
    columns(f, &Vec::from_iter(report.productions().map(row)))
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
    rows.extend(report.rows().map(row));
    columns(f, &rows)
}

/// The table as on the blackboard, without its empty columns; `None` if that is too wide.
fn grid(report: &Report<'_>) -> Option<Vec<Vec<String>>> {
    let bnf = report.bnf();
    let count = Some(bnf.terminals().len()).filter(|&count| count <= WIDEST_TABLE / 2)?;
    let rows = Vec::from_iter(report.rows().map(|row| report.analysis.row(row)));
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
    let rows = report.productions().map(|index| {
        let tokens = spaced(report.set(report.analysis.sets().predict(index)));
        vec![
            report.rule(report.bnf().productions()[index].head).into(),
            (index + 1).to_string(),
            tokens,
        ]
    });
    [["", "takes", "on"].map(String::from).to_vec()].into_iter().chain(rows).collect()
}

fn numbers(productions: &[usize], separator: &str) -> String {
    listed(productions.iter().map(|index| index + 1), separator)
}

/// Each kind of fault that the grammar has, and what its precedence settles: a title, and rows.
pub(super) fn faults(report: &Report<'_>) -> Vec<(&'static str, Vec<Vec<String>>)> {
    let mut faults = Vec::new();
    let analysis = &report.analysis;
    let symbols = [
        ("Undefined, and so read as terminals", listed(report.tokens(analysis.undefined()), ", ")),
        ("Unreachable from the start", listed(report.rule_names(analysis.unreachable()), ", ")),
        (
            "Unproductive: these derive no sentence",
            listed(report.rule_names(analysis.unproductive()), ", "),
        ),
    ];
    for (title, names) in symbols.into_iter().filter(|(_, names)| !names.is_empty()) {
        faults.push((title, vec![vec![names]]));
    }
    let loops = [
        ("Cycles: these derive just themselves", analysis.cycles()),
        ("Left recursion", analysis.left_recursion()),
    ];
    for (title, loops) in loops.into_iter().filter(|(_, loops)| !loops.is_empty()) {
        faults.push((title, loops.iter().map(|path| path_of(report, path)).collect()));
    }
    faults.extend(
        Some(("Settled by precedence", precedence::rows(report))).filter(|it| !it.1.is_empty()),
    );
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
