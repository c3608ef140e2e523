//! The results, for a person.

use std::{
    collections::HashSet,
    fmt::{self, Display, Formatter},
};

use quartet_harness::{Fault, Finding, Share};

use super::{LangResult, Results};
use crate::text::{
    escape, grouped,
    style::{self, Colour},
};

/// The most characters shown of an input, and of an answer.
const LONGEST_INPUT: usize = 200;
const LONGEST_ANSWER: usize = 400;

pub(crate) fn report(results: &Results<'_>, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        for lang in &results.languages {
            for finding in &lang.report.findings {
                write_finding(results, lang, finding, colour, f)?;
            }
        }
        write_table(results, colour, f)?;
        write_summary(results, colour, f)?;
        results.languages.iter().try_for_each(|lang| write_remarks(lang, f))
    })
}

fn write_finding(
    results: &Results<'_>,
    lang: &LangResult<'_>,
    finding: &Finding,
    colour: Colour,
    f: &mut Formatter<'_>,
) -> fmt::Result {
    let title = format!("{}: {}", escape::line(lang.name), finding.fault);
    writeln!(f, "{}", colour.paint(style::ERROR, title))?;
    let names = finding.answers.iter().map(|answer| answer.parser.as_str());
    let width = names.map(escape::width).fold("likewise".len(), usize::max);
    let mut row = |mark: &str, label: &str, text: &dyn Display| {
        let (mark, gap) = (colour.paint(style::ERROR, mark), width - escape::width(label));
        writeln!(f, "{mark:2}{}{:gap$}  {}", escape::line(label), "", escape::line(text))
    };
    row("", "input", &shown(&finding.input))?;
    for answer in &finding.answers {
        let mark = if answer.wrong { "✗" } else { "" };
        row(mark, &answer.parser, &escape::shortened(&answer.text, LONGEST_ANSWER))?;
    }
    if let Some(control) = finding.examples.first().and_then(|example| example.control.as_ref()) {
        row("", "passes", &shown(control))?;
    }
    if !finding.similar.is_empty() {
        let similar: Vec<_> = finding.similar.iter().map(|input| shown(input)).collect();
        let inputs: HashSet<_> = finding.examples.iter().map(|example| &example.input).collect();
        let more = match inputs.len().saturating_sub(similar.len() + 1) {
            0 => String::new(),
            count => format!("  and {count} more"),
        };
        let similar = similar.join("  ");
        row(
            "",
            "likewise",
            &format_args!("{}{more}", escape::shortened(&similar, LONGEST_ANSWER)),
        )?;
    }
    if finding.fault == Fault::Hang {
        row("", "note", &"`--timeout` gives it longer; a `--jsonl-command` must flush each reply")?;
    }
    if !finding.repeats {
        row("", "note", &"this did not happen again: it depends on timing or on earlier inputs")?;
    }
    let command = match finding.repeats && finding.input.len() <= LONGEST_INPUT * 10 {
        true => results.repeat.repeat_input(lang.name, &finding.input),
        false => results.repeat.repeat_run(lang.name, results.seed, lang.report.cases),
    };
    row("", "repeat", &command)?;
    writeln!(f)
}

/// What was set aside, and what may have been missed.
fn write_remarks(lang: &LangResult<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let LangResult { name, mended, report, .. } = lang;
    let mut remark = |text: &str| writeln!(f, "{}: {}.", escape::line(name), escape::line(text));
    if report.cases == 0 && report.coverage.is_some() {
        remark("the run ended before its first case, so the search shows nothing")?;
    }
    if report.known > 0 {
        remark(&format!("{} failed for known causes", counted(report.known, "case")))?;
    }
    for input in mended {
        remark(&format!("mended: the accepted finding {} no longer shows", shown(input)))?;
    }
    if report.unexamined > 0 {
        let inputs = counted(report.unexamined as u64, "failing input");
        remark(&format!("a limit left {inputs} unshrunk, so there may be more causes"))?;
    }
    report.doubts.iter().try_for_each(|doubt| remark(doubt))
}

fn shown(input: &str) -> String {
    let quoted = serde_json::Value::from(escape::shortened(input, LONGEST_INPUT).to_string());
    match input.chars().count() > LONGEST_INPUT {
        true => format!("{quoted} ({} bytes)", input.len()),
        false => quoted.to_string(),
    }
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
