//! The results, for a person.

use std::fmt::{self, Display, Formatter};

use anstyle::Style;
use quartet_harness::{Fault, Finding, Row, Share};

use super::{LangResult, Results};
use crate::text::{
    escape, grouped,
    style::{self, Colour},
};

/// A longer input is repeated by way of the whole run.
const LONGEST_INPUT: usize = 2000;

pub(crate) fn report(results: &Results<'_>, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        for lang in &results.languages {
            for finding in &lang.report.findings {
                write_finding(results, lang, finding, ("", style::ERROR), colour, f)?;
            }
            for finding in &lang.report.unsettled {
                write_finding(results, lang, finding, ("set apart: ", style::BOLD), colour, f)?;
            }
        }
        write_table(results, colour, f)?;
        for lang in results.languages.iter().filter(|_| results.rows_for_parsers) {
            write_parsers(lang, colour, f)?;
        }
        write_summary(results, colour, f)?;
        results.languages.iter().try_for_each(|lang| write_remarks(lang, f))
    })
}

fn write_finding(
    results: &Results<'_>,
    lang: &LangResult<'_>,
    finding: &Finding,
    (standing, title_style): (&str, Style),
    colour: Colour,
    f: &mut Formatter<'_>,
) -> fmt::Result {
    let title = format!("{}: {standing}{}", escape::line(lang.name), finding.fault);
    writeln!(f, "{}", colour.paint(title_style, title))?;
    let rows = finding.rows();
    let width = rows.iter().map(|row| escape::width(&row.label)).fold("likewise".len(), usize::max);
    let mut row = |mark: &str, label: &str, text: &dyn Display| {
        let (mark, gap) = (colour.paint(style::ERROR, mark), width - escape::width(label));
        writeln!(f, "{mark:2}{}{:gap$}  {}", escape::line(label), "", escape::line(text))
    };
    for Row { label, text, wrong, .. } in &rows {
        row(if *wrong { "✗" } else { "" }, label, text)?;
    }
    if finding.fault == Fault::Hang {
        row("", "note", &"`--timeout` gives it longer; a `--jsonl-command` must flush each reply")?;
    }
    let command = match finding.repeats && finding.input.len() <= LONGEST_INPUT {
        true => results.repeat.repeat_input(lang.name, &finding.input),
        false => results.repeat.repeat_run(lang.name, results.seed, lang.report.cases),
    };
    row("", "repeat", &command)?;
    writeln!(f)
}

fn write_remarks(
    LangResult { name, report, .. }: &LangResult<'_>,
    f: &mut Formatter<'_>,
) -> fmt::Result {
    let write = |remark| writeln!(f, "{}: {}.", escape::line(name), escape::line(remark));
    report.remarks().into_iter().try_for_each(write)
}

fn write_table(results: &Results<'_>, colour: Colour, f: &mut Formatter<'_>) -> fmt::Result {
    let mut header = vec!["language", "cases", "valid", "disagreements"];
    if results.exhaustive {
        header.push("tokens reached");
    } else if results.languages.iter().any(|lang| lang.report.coverage.is_some()) {
        header.extend(["productions", "paths", "cells", "spellings"]);
    }
    let header: Vec<String> = header.into_iter().map(String::from).collect();
    let rows: Vec<_> = [header].into_iter().chain(results.languages.iter().map(cells)).collect();
    write_rows(&rows, colour, f)
}

fn write_parsers(lang: &LangResult<'_>, colour: Colour, f: &mut Formatter<'_>) -> fmt::Result {
    let mut rows = vec![["parser", "cases failed", "disagreements"].map(String::from).to_vec()];
    rows.extend(lang.report.parsers.iter().map(|parser| {
        vec![parser.name.clone(), grouped(parser.failed), parser.findings.to_string()]
    }));
    writeln!(f)?;
    write_rows(&rows, colour, f)
}

/// The first row is the header. All columns but the first are set to the right.
fn write_rows(rows: &[Vec<String>], colour: Colour, f: &mut Formatter<'_>) -> fmt::Result {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| escape::width(cell)).max()
    };
    for (number, row) in rows.iter().enumerate() {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            let gap = " ".repeat(width(column).unwrap_or(0) - escape::width(cell));
            let cell = escape::line(cell);
            line += &if column == 0 { format!("{cell}{gap}") } else { format!("  {gap}{cell}") };
        }
        match number {
            0 => writeln!(f, "{}", colour.paint(style::BOLD, line))?,
            _ => writeln!(f, "{line}")?,
        }
    }
    Ok(())
}

fn cells(LangResult { name, report, .. }: &LangResult<'_>) -> Vec<String> {
    let valid = format!("{:.0}%", 100.0 * report.valid as f64 / report.cases.max(1) as f64);
    let mut cells = vec![name.to_string(), grouped(report.cases), valid];
    cells.push(report.findings.len().to_string());
    cells.extend(report.exhausted.map(|tokens| tokens.to_string()));
    if let Some(covered) = report.coverage {
        let shares = [Some(covered.productions), Some(covered.paths), covered.cells];
        let text = |share: Option<Share>| share.map_or("-".to_owned(), |share| share.to_string());
        cells.extend(shares.into_iter().chain([Some(covered.spellings)]).map(text));
    }
    cells
}

fn write_summary(results: &Results<'_>, colour: Colour, f: &mut Formatter<'_>) -> fmt::Result {
    let reports = || results.languages.iter().map(|lang| &lang.report);
    let (verdict, style) = match reports().map(|report| report.findings.len()).sum() {
        0 => ("No disagreement".to_owned(), style::TOKEN),
        count => (counted(count as u64, "disagreement"), style::ERROR),
    };
    let cases = counted(reports().map(|report| report.cases).sum(), "case");
    write!(f, "\n{} in {cases}", colour.paint(style, verdict))?;
    match results.languages.iter().map(|lang| lang.replayed).sum() {
        0 => {}
        replayed => write!(f, " and {}", counted(replayed as u64, "saved input"))?,
    }
    write!(f, " ({:.1} s", results.seconds)?;
    if !results.exhaustive && !results.only {
        write!(f, ", --seed {}", results.seed)?;
    }
    writeln!(f, "{}).", if results.interrupted { ", interrupted" } else { "" })
}

fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}
