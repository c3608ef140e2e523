//! The results for a program or a spreadsheet.

use quartet_harness::{Disagreement, Verdict};
use serde_json::{Map, Value, json};

use super::{Results, Row};

pub(crate) fn json(results: &Results<'_>) -> Value {
    let rows = results.rows.iter().map(|row| Value::Object(members(results, row)));
    json!({"key": results.key, "results": Value::from_iter(rows)})
}

fn members(results: &Results<'_>, row: &Row) -> Map<String, Value> {
    let names = results.required.iter().map(|property| property.name());
    let mut all = vec![
        ("file", json!(row.file)),
        ("verdict", json!(row.word())),
        ("properties", names.zip(row.properties.iter().copied()).collect()),
        ("warnings", json!(row.warnings)),
        ("assumptions", json!(row.assumptions)),
    ];
    match &row.verdict {
        Ok(Verdict::Same) => {}
        Ok(Verdict::Undecided { up_to, in_every_spelling, .. }) => {
            all.extend([("up_to", json!(up_to)), ("in_every_spelling", json!(in_every_spelling))]);
        }
        Ok(Verdict::Different(found)) => all.extend([
            ("input", json!(found.input)),
            ("accepted_by", json!(results.accepted_by(row, found))),
            ("shortest", json!(found.is_shortest)),
            match &found.kind {
                Disagreement::Only { tree, .. } => ("tree", json!(tree.to_string())),
                Disagreement::Grouping { trees } => {
                    ("trees", json!(trees.each_ref().map(ToString::to_string)))
                }
            },
        ]),
        Err(why) => all.push(("error", json!(why))),
    }
    all.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

/// The columns before those of the properties, each a member of the JSON.
const COLUMNS: [&str; 6] = ["file", "verdict", "input", "accepted_by", "shortest", "up_to"];

pub(crate) fn csv(results: &Results<'_>) -> String {
    let names = results.required.iter().map(|property| property.name());
    let heading = COLUMNS.into_iter().chain(names).chain(["remarks"]).map(String::from);
    let line = |row: &Row| {
        let members = members(results, row);
        let cell = |column: &str| match members.get(column) {
            None => String::new(),
            Some(Value::String(text)) => as_text(text),
            Some(Value::Bool(is)) => if *is { "yes" } else { "no" }.into(),
            Some(number) => number.to_string(),
        };
        let remarks =
            row.verdict.as_ref().err().into_iter().chain(&row.warnings).chain(&row.assumptions);
        let remarks = as_text(&Vec::from_iter(remarks.map(String::as_str)).join("; "));
        let properties = row.property_words(results.required.len()).map(String::from);
        COLUMNS.into_iter().map(cell).chain(properties).chain([remarks]).collect()
    };
    let lines = [heading.collect()].into_iter().chain(results.rows.iter().map(line));
    lines.map(|cells: Vec<String>| cells.join(",") + "\r\n").collect()
}

/// A cell that a spreadsheet takes for no formula, number or date: those get a `'` in front.
fn as_text(text: &str) -> String {
    let is_formula =
        text.starts_with(|c: char| "=+-@'".contains(c) || c.is_whitespace() || c.is_control());
    let is_number = text.contains(|c: char| c.is_ascii_digit())
        && !text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
    let is_truth = ["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word));
    let text = if is_formula || is_number || is_truth { format!("'{text}") } else { text.into() };
    match text.contains([',', ';', '"', '\n', '\r', '\t']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
