//! The report as one JSON object. Productions are counted from 1.
//!
//! The sets of a big grammar hold millions of names, so they are written as they are walked.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{Ambiguity, Conflict, Loop, Sets, Settled, Symbol, TerminalSet};
use serde_json::{Map, Value, json};

use super::report::Report;

/// A key of the object, and its value as JSON.
pub(crate) type Member<'m> = (&'m str, Box<dyn Display + 'm>);

/// The report, and after it the members that flags have asked for.
pub(crate) fn report(
    report: &Report<'_>,
    shortfalls: &[String],
    more: &[Member<'_>],
) -> impl Display {
    fmt::from_fn(move |f| write(f, report, shortfalls, more))
}

fn write(
    f: &mut Formatter<'_>,
    report: &Report<'_>,
    shortfalls: &[String],
    more: &[Member<'_>],
) -> fmt::Result {
    let Report { analysis, reading, .. } = report;
    let (bnf, sets) = (analysis.bnf(), analysis.sets());
    let nullable: Vec<usize> = report.rules().filter(|&rule| sets.is_nullable(rule)).collect();
    let loops = |loops: &[Loop]| Value::from_iter(loops.iter().map(|path| path_of(report, path)));
    let marks = reading.marks.iter().map(|&(mark, role)| (mark.to_owned(), role.name().into()));
    let warnings =
        reading.warnings.iter().map(|w| json!({"message": w.message, "at": w.span.start()}));
    let pieces = reading.pieces.iter();
    let pieces =
        pieces.map(|it| json!({"kind": it.kind.name(), "span": [it.span.start(), it.span.end()]}));
    let conflicts = analysis.conflicts().iter().map(|found| conflict(report, found));
    let productions = (0..bnf.productions().len()).map(|index| production(report, index));
    let members: [(&str, &dyn Display); _] = [
        ("start", &json!(report.rule(0))),
        ("notation", &json!(reading.notation.name())),
        ("characters", &report.grammar.is_over_characters()),
        ("ll1", &sets.is_ll1()),
        ("nullable", &json!(report.rule_names(&nullable))),
        ("first", &set_of_each_rule(report, Sets::first)),
        ("follow", &set_of_each_rule(report, Sets::follow)),
        ("conflicts", &joined("[]", conflicts)),
        ("conflicting_cells", &sets.conflicting_cells()),
        ("settled", &joined("[]", analysis.settled().iter().map(settled))),
        ("ambiguity", &json!(report.ambiguity.as_ref().map(|found| ambiguity(report, found)))),
        ("undefined", &json!(report.tokens(analysis.undefined()))),
        ("unreachable", &json!(report.rule_names(analysis.unreachable()))),
        ("unproductive", &json!(report.rule_names(analysis.unproductive()))),
        ("cycles", &loops(analysis.cycles())),
        ("left_recursion", &loops(analysis.left_recursion())),
        ("productions", &joined("[]", productions)),
        ("marks", &Value::Object(Map::from_iter(marks))),
        ("warnings", &Value::from_iter(warnings)),
        ("pieces", &joined("[]", pieces)),
        ("conventions", &json!(reading.conventions)),
        ("shortfalls", &json!(shortfalls)),
        ("grammar", &json!(report.grammar.to_string())),
    ];
    let more = more.iter().map(|(key, value)| (*key, value as &dyn Display));
    let members = members.into_iter().chain(more).map(|(key, value)| member(key, value));
    writeln!(f, "{}", joined("{}", members))
}

fn set_of_each_rule(report: &Report<'_>, set: fn(&Sets, usize) -> &TerminalSet) -> impl Display {
    let of_rule =
        move |rule| member(report.rule(rule), names(report, set(report.analysis.sets(), rule)));
    joined("{}", report.rules().map(of_rule))
}

fn names(report: &Report<'_>, set: &TerminalSet) -> impl Display {
    fmt::from_fn(move |f| {
        let names = report.set(set);
        f.write_str(&serde_json::to_string(&names).map_err(|_| fmt::Error)?)
    })
}

fn production(report: &Report<'_>, index: usize) -> impl Display {
    let bnf = report.bnf();
    let production = &bnf.productions()[index];
    let head = json!(report.rule(production.head));
    let body = Value::from_iter(production.symbols.iter().map(|&symbol| bnf.name(symbol)));
    let kind = |symbol: &Symbol| if symbol.terminal().is_some() { "terminal" } else { "rule" };
    let kinds = Value::from_iter(production.symbols.iter().map(kind));
    let predict = names(report, report.analysis.sets().predict(index));
    fmt::from_fn(move |f| {
        write!(f, r#"{{"head":{head},"body":{body},"kinds":{kinds},"predict":{predict}}}"#)
    })
}

fn conflict(report: &Report<'_>, conflict: &Conflict) -> Value {
    let example = conflict.example.as_ref().map(|example| {
        let read: Vec<&str> = example.read.iter().map(|&token| report.token(token)).collect();
        json!({"read": read, "next": report.token(example.next)})
    });
    let written = conflict.productions.iter().map(|&p| report.bnf().alternative_as_written(p));
    json!({
        "rule": report.rule(conflict.rule),
        "kind": conflict.kind.name(),
        "tokens": report.tokens(&conflict.terminals),
        "productions": numbers(&conflict.productions),
        "alternatives": Value::from_iter(written),
        "example": example,
        "cure": conflict.cure.map(|cure| cure.name()),
    })
}

fn settled(settled: &Settled) -> Value {
    json!({
        "productions": numbers(&settled.productions),
        "alternatives": settled.alternatives,
        "grouping": settled.grouping.name(),
    })
}

fn ambiguity(report: &Report<'_>, ambiguity: &Ambiguity) -> Value {
    let bnf = report.explicit.as_ref().unwrap_or(&report.analysis).bnf();
    json!({
        "sentence": Value::from_iter(ambiguity.terminals.iter().map(|&it| bnf.name(Symbol::Terminal(it)))),
        "explicit": report.explicit.is_some(),
        "trees": ambiguity.trees.each_ref().map(ToString::to_string),
        "derivations": ambiguity.derivations.each_ref().map(|derivation| numbers(derivation)),
    })
}

fn path_of(report: &Report<'_>, path: &Loop) -> Value {
    let rules = path.rules(report.bnf()).into_iter().map(|rule| report.rule(rule));
    json!({"rules": Value::from_iter(rules), "productions": numbers(&path.productions)})
}

fn numbers(productions: &[usize]) -> Value {
    productions.iter().map(|index| index + 1).collect()
}

fn member(key: &str, value: impl Display) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{}:{value}", json!(key)))
}

/// The items, with commas between them, inside a pair of brackets.
pub(super) fn joined(brackets: &str, items: impl Iterator<Item: Display> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str(&brackets[..1])?;
        for (index, item) in items.clone().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { "," })?;
        }
        f.write_str(&brackets[1..])
    })
}
