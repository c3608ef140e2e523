//! A student's sets and table, marked.

use std::fmt::{self, Display};

use quartet_grammars::{Bnf, Entry, Mark, Marking, Question, Symbol};
use serde_json::{Value, json};

use super::layout::{heading, listed, token};
use crate::text::{
    counted, escape,
    style::{self, Colour},
};

pub(crate) fn text(marking: &Marking, bnf: &Bnf, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        let right = marking.marks.iter().filter(|mark| mark.is_right()).count();
        let all = counted(marking.marks.len() + marking.unreadable.len(), "answer");
        writeln!(f, "{}", colour.paint(style::BOLD, format!("Right: {right} of {all}.")))?;
        for mark in marking.marks.iter().filter(|mark| !mark.is_right()) {
            heading(f, colour, &escape::line(question(&mark.question, bnf)).to_string())?;
            faults(mark, bnf)
                .iter()
                .try_for_each(|line| writeln!(f, "  {}", escape::line(line)))?;
        }
        if !marking.unanswered.is_empty() {
            heading(f, colour, "Not answered")?;
            let all = listed(marking.unanswered.iter().map(|it| question(it, bnf)), "  ");
            writeln!(f, "  {}", escape::line(all))?;
        }
        Ok(())
    })
}

fn faults(mark: &Mark, bnf: &Bnf) -> Vec<String> {
    let is_nullable =
        |entry: &Entry| matches!((&mark.question, entry), (Question::Nullable(_), Entry::Empty));
    let mut lines = Vec::new();
    for missing in &mark.missing {
        lines.push(match is_nullable(&missing.entry) {
            true => "it is nullable".into(),
            false => format!("missing:   {}", entry(&missing.entry, bnf)),
        });
        lines.extend(
            missing
                .derivations
                .iter()
                .map(|forms| format!("           {}", derivation(forms, bnf))),
        );
    }
    lines.extend(mark.extra.iter().map(|extra| match extra {
        _ if is_nullable(extra) => "it is not nullable".into(),
        Entry::Other(text) => format!(
            "too many:  {text}  ({})",
            match mark.question {
                Question::Nullable(_) => "this is neither yes nor no",
                Question::Cell(..) => "this is no production of the rule",
                _ => "this is no token of the grammar",
            }
        ),
        _ => format!("too many:  {}", entry(extra, bnf)),
    }));
    lines
}

pub(crate) fn json(marking: &Marking, bnf: &Bnf) -> Value {
    let mark = |mark: &Mark| {
        let missing = mark.missing.iter().map(|it| {
            let derivations = it.derivations.iter().map(|forms| derivation(forms, bnf));
            json!({"entry": entry(&it.entry, bnf), "derivations": Value::from_iter(derivations)})
        });
        json!({
            "question": question(&mark.question, bnf),
            "at": mark.span.start(),
            "right": mark.is_right(),
            "missing": Value::from_iter(missing),
            "extra": Value::from_iter(mark.extra.iter().map(|it| entry(it, bnf))),
        })
    };
    let unreadable =
        marking.unreadable.iter().map(|it| json!({"message": it.message, "at": it.span.start()}));
    json!({
        "marks": Value::from_iter(marking.marks.iter().map(mark)),
        "unanswered": Value::from_iter(marking.unanswered.iter().map(|it| question(it, bnf))),
        "unreadable": Value::from_iter(unreadable),
    })
}

fn question(question: &Question, bnf: &Bnf) -> String {
    let name = |rule: &usize| bnf.name(Symbol::Nonterminal(*rule));
    match question {
        Question::Nullable(rule) => format!("nullable({})", name(rule)),
        Question::First(symbols) => format!("FIRST({})", form(symbols, bnf)),
        Question::Follow(rule) => format!("FOLLOW({})", name(rule)),
        Question::Cell(rule, it) => {
            format!("M[{}, {}]", name(rule), bnf.name(Symbol::Terminal(*it)))
        }
    }
}

fn entry(entry: &Entry, bnf: &Bnf) -> String {
    match entry {
        &Entry::Token(terminal) => form(&[Symbol::Terminal(terminal)], bnf),
        Entry::Empty => "ε".into(),
        &Entry::Production(index) => {
            let production = &bnf.productions()[index];
            let head = bnf.name(Symbol::Nonterminal(production.head));
            format!("{head} → {}", form(&production.symbols, bnf))
        }
        Entry::Other(text) => text.clone(),
    }
}

fn derivation(forms: &[Vec<Symbol>], bnf: &Bnf) -> String {
    listed(forms.iter().map(|symbols| form(symbols, bnf)), "  ⇒  ")
}

fn form(symbols: &[Symbol], bnf: &Bnf) -> String {
    match symbols {
        [] => "ε".into(),
        _ => listed(symbols.iter().map(|&symbol| token(bnf.name(symbol))), " "),
    }
}
