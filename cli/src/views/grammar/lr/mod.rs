//! Which LR classes a grammar is in, and the states and the table of one class.

pub(crate) mod html;
pub(crate) mod json;
mod svg;
pub(crate) mod text;

use quartet_grammars::{Bnf, END, Lr, LrAction, LrClass, LrConflict, LrItem, LrTable, Symbol};

use super::layout::{listed, spaced, token};
use crate::text::counted;

/// Such as "The grammar is LALR(1), but not SLR(1)."
fn headline(lr: &Lr) -> String {
    let verdicts = LrClass::ALL.map(|class| (class.title(), lr.is(class)));
    let narrowest = verdicts.iter().find(|it| it.1 == Some(true));
    match (narrowest, verdicts.iter().rfind(|it| it.1 == Some(false))) {
        (Some((is, _)), Some((not, _))) => format!("The grammar is {is}, but not {not}."),
        (Some((is, _)), None) => format!("The grammar is {is}."),
        (None, Some((not, _))) if lr.is(LrClass::Lr1).is_some() => {
            format!("The grammar is not {not}.")
        }
        (None, Some((not, _))) => {
            format!("The grammar is not {not}, and is too large to tell if it is LR(1).")
        }
        (None, None) => "The grammar is too large for an LR table.".into(),
    }
}

/// A row for each class.
fn verdicts(lr: &Lr) -> Vec<Vec<String>> {
    let row = |class: LrClass| {
        let verdict = lr.is(class).map_or("unknown", |is| if is { "yes" } else { "no" });
        let facts = lr.table(class).map_or("its table is too large to build".into(), |table| {
            let mut facts = vec![counted(table.states(), "state")];
            facts.extend(
                Some(table.conflicts().count())
                    .filter(|&it| it > 0)
                    .map(|it| counted(it, "conflict")),
            );
            facts.extend(
                Some(table.settled())
                    .filter(|&it| it > 0)
                    .map(|it| format!("{it} settled by precedence")),
            );
            facts.join(", ")
        });
        vec![class.title().into(), verdict.into(), facts]
    };
    LrClass::ALL.map(row).to_vec()
}

/// The class whose conflicts say most: LALR(1), as parser generators use, or else the widest that has any.
fn most_telling(lr: &Lr) -> Option<LrClass> {
    LrClass::ALL[..3].iter().copied().rfind(|&class| lr.is(class) == Some(false))
}

/// The rule that is added above the start.
fn new_start(bnf: &Bnf) -> String {
    let mut name = format!("{}'", bnf.nonterminals()[0].name);
    while bnf.nonterminals().iter().any(|rule| rule.name == name) {
        name.push('\'');
    }
    name
}

/// Such as `E → E • + T`.
fn item(item: &LrItem, bnf: &Bnf) -> String {
    let (head, symbols) = match item.production.map(|index| &bnf.productions()[index]) {
        Some(it) => (bnf.name(Symbol::Nonterminal(it.head)).into(), &it.symbols[..]),
        None => (new_start(bnf), &[Symbol::Nonterminal(0)][..]),
    };
    let mut words: Vec<String> =
        symbols.iter().map(|&it| token(bnf.name(it)).to_string()).collect();
    words.insert(item.dot, "•".into());
    format!("{head} → {}", listed(words, " "))
}

fn tokens(terminals: &[usize], bnf: &Bnf) -> String {
    spaced(bnf.terminal_names(terminals.iter().copied()))
}

/// As textbooks write it in a cell. Productions are counted from 1.
fn action(action: &LrAction) -> String {
    match action {
        LrAction::Shift(state) => format!("s{state}"),
        LrAction::Accept => "acc".into(),
        LrAction::Reduce(production) => format!("r{}", production + 1),
    }
}

/// The heads of the columns, and then a row for each state. `None` if it has more than so many cells.
fn grid(table: &LrTable<'_>, bnf: &Bnf, most_cells: usize) -> Option<Vec<Vec<String>>> {
    let terminals = (END + 1..bnf.terminals().len()).chain([END]).map(Symbol::Terminal);
    let symbols =
        Vec::from_iter(terminals.chain((0..bnf.nonterminals().len()).map(Symbol::Nonterminal)));
    let heads = symbols.iter().map(|&symbol| token(bnf.name(symbol)).to_string());
    let row = |state: usize| {
        let actions = table.row(state);
        let cell = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(it) => listed(actions.get(&it).into_iter().flatten().map(action), "/"),
            _ => listed(table.steps(state).filter(|it| it.0 == symbol).map(|it| it.1), ""),
        };
        [state.to_string()].into_iter().chain(symbols.iter().map(cell)).collect()
    };
    (symbols.len() * table.states() <= most_cells).then(|| {
        let heads = [String::new()].into_iter().chain(heads).collect();
        [heads].into_iter().chain((0..table.states()).map(row)).collect()
    })
}

fn conflict_title(conflict: &LrConflict) -> &'static str {
    if conflict.has_shift() { "shift/reduce" } else { "reduce/reduce" }
}

/// What is said of a conflict: a word and its text in each row.
fn conflict_rows(table: &LrTable<'_>, conflict: &LrConflict, bnf: &Bnf) -> Vec<Vec<String>> {
    let items = table.items(conflict.state);
    let rest = |it: &LrItem| {
        it.production
            .map_or(&[Symbol::Nonterminal(0)][..], |at| &bnf.productions()[at].symbols)
            .get(it.dot)
            .copied()
    };
    let choice = |action: &LrAction| {
        let (verb, production) = match *action {
            LrAction::Shift(_) => ("shift", None),
            LrAction::Accept => ("accept", None),
            LrAction::Reduce(production) => ("reduce", Some(production)),
        };
        let is_meant = |it: &&LrItem| match action {
            LrAction::Shift(_) => rest(it) == Some(Symbol::Terminal(conflict.terminals[0])),
            _ => rest(it).is_none() && it.production == production,
        };
        format!(
            "{verb:6}  {}",
            items.iter().find(is_meant).map(|it| item(it, bnf)).unwrap_or_default()
        )
    };
    let input = table.example(conflict).map_or("no short input gets here".into(), |example| {
        let name = |&terminal: &usize| token(bnf.name(Symbol::Terminal(terminal))).to_string();
        Vec::from_iter(example.read.iter().map(name).chain(["•".into(), name(&example.next)]))
            .join(" ")
    });
    let choices = conflict
        .actions
        .iter()
        .enumerate()
        .map(|(at, it)| (if at == 0 { "either" } else { "or" }, choice(it)));
    let rows =
        [("in", format!("state {}", conflict.state)), ("on", tokens(&conflict.terminals, bnf))];
    rows.into_iter()
        .chain(choices)
        .chain([("input", input)])
        .map(|(word, text)| vec![word.into(), text])
        .collect()
}
