//! The results for a person: one comparison in full, or many as a table.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::Tree;
use quartet_harness::{Difference, Disagreement, Side, Verdict};

use super::{Results, Row};
use crate::{
    text::{
        counted, escape,
        style::{self, Colour},
    },
    views::{
        grammar::layout::{columns, heading, listed},
        tree,
    },
};

/// The most characters of an input in the table, and the most lines of a tree.
const LONGEST_CELL: usize = 60;
const MOST_LINES: usize = 200;

pub(crate) fn one(results: &Results<'_>, row: &Row, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        writeln!(f, "{}", colour.paint(style::BOLD, escape::line(headline(results, row))))?;
        for line in details(results, row) {
            writeln!(f, "{}", escape::line(line))?;
        }
        let Ok(Verdict::Different(found)) = &row.verdict else { return Ok(()) };
        heading(f, colour, &input_title(found))?;
        writeln!(f, "  {}", escape::line(shown(&found.input)))?;
        for (title, tree) in trees(results, row, found) {
            heading(f, colour, &escape::line(title).to_string())?;
            outline(f, tree, colour)?;
        }
        Ok(())
    })
}

pub(super) fn headline(Results { key, with_trees, .. }: &Results<'_>, row: &Row) -> String {
    let file = &row.file;
    match &row.verdict {
        Ok(Verdict::Same) if *with_trees => {
            format!("Same: {file} is proved to accept and group inputs just as {key} does.")
        }
        Ok(Verdict::Same) => format!("Same: {file} is proved to accept just what {key} does."),
        Ok(Verdict::Undecided { up_to, .. }) => {
            format!("Undecided: {file} and {key} agree up to {}.", counted(*up_to, "token"))
        }
        Ok(Verdict::Different(found)) => match found.accepted_by() {
            Some(Side::Key) => format!("Different: {file} rejects an input that {key} accepts."),
            Some(Side::Other) => format!("Different: {file} accepts an input that {key} rejects."),
            None => format!("Different: {file} and {key} group an input in different ways."),
        },
        Err(why) => format!("Unreadable: {why}"),
    }
}

/// What else there is to say, a sentence at a time.
pub(super) fn details(results: &Results<'_>, row: &Row) -> Vec<String> {
    let mut lines = Vec::new();
    match &row.verdict {
        Ok(Verdict::Undecided { in_every_spelling, .. }) => {
            lines.push("They agree on random longer inputs too, but no proof was found.".into());
            let why =
                "Their rules do not say all about their texts, so only some spellings were tried.";
            lines.extend((!in_every_spelling).then(|| why.into()));
        }
        Ok(Verdict::Different(found)) => {
            if let Disagreement::Only { side, error, .. } = &found.kind {
                let name = if *side == Side::Key { &row.file } else { results.key };
                let place = match &found.input[..error.at] {
                    "" => "at the start".into(),
                    read => format!("after {}", quoted(read.trim_end_matches(' '))),
                };
                let expected = listed(&error.expected, " ");
                let expected = if expected.is_empty() {
                    ""
                } else {
                    &format!(", where it expects {expected}")
                };
                lines.push(format!("The parser for {name} stops {place}{expected}"));
            }
        }
        _ => {}
    }
    let properties = results.required.iter().zip(row.property_words(row.properties.len()));
    lines.extend(properties.map(|(property, word)| format!("{}: {word}", property.name())));
    lines.extend(row.assumptions.iter().map(|it| format!("note: {it}")));
    lines.extend(row.warnings.iter().map(|it| format!("warning: {it}")));
    lines
}

pub(super) fn input_title(found: &Difference) -> String {
    let title = if found.is_shortest { "A shortest such input" } else { "One such input" };
    format!("{title} ({})", counted(found.tokens, "token"))
}

/// Each tree of a difference, with a title.
pub(super) fn trees<'f>(
    results: &Results<'_>,
    row: &Row,
    found: &'f Difference,
) -> Vec<(String, &'f Tree)> {
    let title = |name: &str| format!("Its tree by {name}");
    match &found.kind {
        Disagreement::Only { tree, .. } => vec![(title(results.accepted_by(row, found)), tree)],
        Disagreement::Grouping { trees: [one, other] } => {
            vec![(title(results.key), one), (title(&row.file), other)]
        }
    }
}

/// An input as it is, or as a JSON string if some of it could not be seen.
pub(super) fn shown(input: &str) -> String {
    match input.is_empty() || input.trim() != input || input.contains(escape::is_unprintable) {
        true => escape::json_ascii(input).to_string(),
        false => input.into(),
    }
}

fn quoted(input: &str) -> String {
    match shown(input) {
        plain if plain == input => format!("`{}`", escape::shortened(input, LONGEST_CELL)),
        string => escape::shortened(&string, LONGEST_CELL).to_string(),
    }
}

fn outline(f: &mut Formatter<'_>, tree: &Tree, colour: Colour) -> fmt::Result {
    let outline = tree::outline(tree, colour).to_string();
    outline.lines().take(MOST_LINES).try_for_each(|line| writeln!(f, "  {line}"))?;
    match tree.nodes().len().saturating_sub(MOST_LINES) {
        0 => Ok(()),
        more => writeln!(f, "  … and {} more", counted(more, "node")),
    }
}

pub(crate) fn table(results: &Results<'_>, colour: Colour) -> impl Display {
    let cells = |row: &Row| {
        let detail = match &row.verdict {
            Ok(Verdict::Same) => String::new(),
            Ok(Verdict::Undecided { up_to, .. }) => {
                format!("agrees up to {}", counted(*up_to, "token"))
            }
            Ok(Verdict::Different(found)) => match found.accepted_by() {
                Some(Side::Key) => format!("rejects {}", quoted(&found.input)),
                Some(Side::Other) => format!("accepts {}", quoted(&found.input)),
                None => format!("groups {} differently", quoted(&found.input)),
            },
            Err(why) => why.clone(),
        };
        let words = [row.word()].into_iter().chain(row.property_words(results.required.len()));
        [row.file.clone()].into_iter().chain(words.map(String::from)).chain([detail]).collect()
    };
    fmt::from_fn(move |f| {
        let Results { key, required, rows, .. } = results;
        let passing = rows.iter().filter(|row| !row.fails()).count();
        let title = format!("No fault was found in {passing} of {}, against {key}.", rows.len());
        writeln!(f, "{}\n", colour.paint(style::BOLD, escape::line(title)))?;
        let head = ["file", "verdict"].into_iter().chain(required.iter().map(|it| it.name()));
        let head: Vec<String> = head.map(String::from).collect();
        columns(f, &Vec::from_iter([head].into_iter().chain(rows.iter().map(cells))))?;
        let mut notes: Vec<&String> = rows.iter().flat_map(|row| &row.assumptions).collect();
        notes.sort_unstable();
        notes.dedup();
        let warnings = rows.iter().filter_map(|row| {
            let more = row.warnings.len().checked_sub(1)?;
            let more = if more == 0 { String::new() } else { format!(" (and {more} more)") };
            let (file, first) = (&row.file, &row.warnings[0]);
            Some(if first.starts_with(file) {
                format!("{first}{more}")
            } else {
                format!("{file}: {first}{more}")
            })
        });
        let remarks = Vec::from_iter(notes.into_iter().cloned().chain(warnings).map(|it| vec![it]));
        if !remarks.is_empty() {
            heading(f, colour, "How the files were read")?;
        }
        columns(f, &remarks)
    })
}
