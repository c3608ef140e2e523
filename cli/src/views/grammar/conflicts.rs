//! The part of the report that says why a grammar is not LL(1), and what to do about it.

use std::fmt::{self, Formatter};

use quartet_grammars::{Ambiguity, Conflict, Example, Origin, Settled, Transformation};

use super::{
    layout::{columns, heading, listed, spaced, token},
    report::{Report, conflicting_cells},
};
use crate::{
    text::{counted, escape, style::Colour},
    views::tree,
};

/// The most conflicts shown, and the most productions of each. `--json` has them all.
pub(super) const MOST_CONFLICTS: usize = 200;
const MOST_PRODUCTIONS: usize = 20;

/// Bigger trees are shown as S-expressions.
const MOST_NODES_DRAWN: usize = 120;

pub(super) fn write(f: &mut Formatter<'_>, report: &Report<'_>, colour: Colour) -> fmt::Result {
    let conflicts = report.analysis.conflicts();
    if conflicts.is_empty() {
        return Ok(());
    }
    let shown = &conflicts[..conflicts.len().min(MOST_CONFLICTS)];
    for (index, found) in shown.iter().enumerate() {
        heading(f, colour, &format!("Conflict {}: {}", index + 1, found.kind.name()))?;
        columns(f, &rows(report, found))?;
    }
    let cells_shown: usize = shown.iter().map(|conflict| conflict.terminals.len()).sum();
    if let more @ 1.. = report.analysis.sets().conflicting_cells() - cells_shown {
        writeln!(f, "\n… and conflicts in {} more.", counted(more, "cell"))?;
    }
    heading(f, colour, "Ambiguity")?;
    match &report.ambiguity {
        Some(found) => ambiguity(f, found, report.explicit.is_some())?,
        None => writeln!(f, "  None found. The search is bounded, so there may still be one.")?,
    }
    heading(f, colour, "Cure")?;
    cures(f, report)
}

/// What is said of a conflict: a word and its text in each row.
pub(crate) fn rows(report: &Report<'_>, conflict: &Conflict) -> Vec<Vec<String>> {
    let bnf = report.bnf();
    let origin = bnf.nonterminals()[conflict.nonterminal].origin;
    let part = match origin {
        Origin::Rule => String::new(),
        _ => format!(", at {}", bnf.nonterminal_as_written(conflict.nonterminal)),
    };
    let tokens = spaced(report.tokens(&conflict.terminals));
    let mut rows = vec![
        vec!["in".into(), format!("{}{part}", report.rule(conflict.rule))],
        vec!["on".into(), tokens],
    ];
    for (index, &production) in conflict.productions.iter().take(MOST_PRODUCTIONS).enumerate() {
        let choice = match origin {
            Origin::Option if bnf.productions()[production].symbols.is_empty() => {
                "leave it out".into()
            }
            Origin::Repetition if bnf.productions()[production].symbols.is_empty() => {
                "stop repeating".into()
            }
            _ => bnf.alternative_as_written(production),
        };
        let word = if index == 0 { "either" } else { "or" };
        rows.push(vec![word.into(), format!("{choice}  ({})", production + 1)]);
    }
    if let more @ 1.. = conflict.productions.len().saturating_sub(MOST_PRODUCTIONS) {
        rows.push(vec!["or".into(), format!("{more} more")]);
    }
    let input = conflict.example.as_ref().map(|found| example(report, found));
    rows.push(vec!["input".into(), input.unwrap_or("no short input gets here".into())]);
    let cure = conflict.cure.map(|cure| format!("--{}", cure.name()));
    rows.push(vec!["try".into(), cure.unwrap_or("leaving only one way to match nothing".into())]);
    let parts_here =
        |found: &Ambiguity| found.parting().iter().all(|p| conflict.productions.contains(p));
    let is_settled = |it: &Settled| conflict.productions.contains(&it.productions[1]);
    if report.analysis.settled().iter().any(is_settled) {
        rows.push(vec!["note".into(), "precedence settles how these operators group".into()]);
    }
    if report.explicit.is_none() && report.ambiguity.as_ref().is_some_and(parts_here) {
        rows.push(vec![
            "but".into(),
            "the grammar is ambiguous here, so that may not be enough".into(),
        ]);
    }
    rows
}

/// What has been read, a dot for the parser, and the next token.
fn example(report: &Report<'_>, example: &Example) -> String {
    let read: String =
        example.read.iter().map(|&read| format!("{} ", token(report.token(read)))).collect();
    format!("{read}• {}", token(report.token(example.next)))
}

fn ambiguity(f: &mut Formatter<'_>, ambiguity: &Ambiguity, is_explicit: bool) -> fmt::Result {
    let sentence = if ambiguity.terminals.is_empty() { "ε" } else { &ambiguity.sentence };
    let [one, other] = ambiguity.parting().map(|production| production + 1);
    let whose = if is_explicit { " of the grammar that `--explicit` prints" } else { "" };
    writeln!(
        f,
        "  This sentence has two trees, which part at productions {one} and {other}{whose}:"
    )?;
    writeln!(f, "  {}\n", escape::line(sentence))?;
    if ambiguity.trees.iter().any(|tree| tree.nodes().len() > MOST_NODES_DRAWN) {
        return ambiguity.trees.iter().try_for_each(|tree| writeln!(f, "  {}", escape::line(tree)));
    }
    let drawn = ambiguity.trees.each_ref().map(|one| tree::outline(one, Colour::Off).to_string());
    let [left, right] = drawn.each_ref().map(|tree| Vec::from_iter(tree.lines()));
    let width = left.iter().map(|line| escape::width(line)).max().unwrap_or(0) + 4;
    (0..left.len().max(right.len())).try_for_each(|index| {
        let [left, right] = [&left, &right].map(|lines| lines.get(index).copied().unwrap_or(""));
        let line = format!("  {left}{}{right}", " ".repeat(width - escape::width(left)));
        writeln!(f, "{}", line.trim_end())
    })
}

/// Tries the transformations that the conflicts call for, and says what comes of it.
pub(super) fn cures(f: &mut Formatter<'_>, report: &Report<'_>) -> fmt::Result {
    let mut steps = vec![Transformation::LeftFactor];
    if !report.analysis.left_recursion().is_empty() || !report.analysis.cycles().is_empty() {
        steps.insert(0, Transformation::RemoveLeftRecursion);
    }
    let mut grammar = report.grammar.clone();
    let flags = |steps: &[Transformation]| {
        listed(steps.iter().map(|step| format!("--{}", step.name())), " ")
    };
    for (index, &step) in steps.iter().enumerate() {
        grammar = grammar.transform(step).grammar;
        if conflicting_cells(&grammar) == 0 {
            return writeln!(f, "  `{}` gives an LL(1) grammar.", flags(&steps[..=index]));
        }
    }
    let cells = counted(conflicting_cells(&grammar), "cell");
    writeln!(f, "  `{}` is not enough: it leaves a conflict in {cells}.", flags(&steps))?;
    if report.ambiguity.is_some() {
        writeln!(
            f,
            "  Decide which of the two trees you mean, and rewrite the rules to allow only that one."
        )?;
    }
    Ok(())
}
