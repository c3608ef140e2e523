//! What `--lr` adds to the JSON of the report. Productions are counted from 1, and states from 0.

use std::fmt::{self, Display};

use quartet_grammars::{Bnf, Lr, LrClass, LrConflict, LrItem, LrTable, Symbol};
use serde_json::{Value, json};

use super::{action, conflict_title};
use crate::views::grammar::json::{Member, joined};

/// The verdicts, and the table of the class that is `asked` for.
pub(crate) fn members(lr: &Lr, asked: Option<LrClass>) -> Vec<Member<'_>> {
    let verdicts = Value::from_iter(LrClass::ALL.map(|class| (class.name(), lr.is(class))));
    let mut members: Vec<Member<'_>> = vec![("lr", Box::new(verdicts))];
    if let Some(class) = asked {
        members.push(("lr_table", Box::new(table(lr, class))));
    }
    members
}

/// A big table has millions of cells, so it is written a state at a time.
fn table(lr: &Lr, class: LrClass) -> impl Display {
    fmt::from_fn(move |f| {
        let Some(table) = lr.table(class) else { return f.write_str("null") };
        let states = joined("[]", (0..table.states()).map(|it| state(&table, it, lr.bnf())));
        let conflicts =
            Value::from_iter(table.conflicts().map(|it| conflict(&table, &it, lr.bnf())));
        write!(f, r#"{{"class":"{}","states":{states},"conflicts":{conflicts}}}"#, class.name())
    })
}

fn state(table: &LrTable<'_>, state: usize, bnf: &Bnf) -> Value {
    let item = |it: LrItem| {
        let production = it.production.map_or(0, |index| index + 1);
        json!({"production": production, "dot": it.dot, "lookahead": bnf.terminal_names(it.lookahead)})
    };
    let row = table.row(state).into_iter();
    let actions = row
        .map(|(it, all)| (bnf.name(Symbol::Terminal(it)), Vec::from_iter(all.iter().map(action))));
    let gotos = table.steps(state).filter(|(symbol, _)| symbol.terminal().is_none());
    json!({
        "items": Value::from_iter(table.items(state).into_iter().map(item)),
        "actions": Value::from_iter(actions),
        "goto": Value::from_iter(gotos.map(|(symbol, next)| (bnf.name(symbol), next))),
    })
}

fn conflict(table: &LrTable<'_>, conflict: &LrConflict, bnf: &Bnf) -> Value {
    let name = |terminal: usize| bnf.name(Symbol::Terminal(terminal));
    let example = table.example(conflict).map(|it| {
        json!({"read": Value::from_iter(it.read.into_iter().map(name)), "next": name(it.next)})
    });
    json!({
        "state": conflict.state,
        "kind": conflict_title(conflict),
        "tokens": bnf.terminal_names(conflict.terminals.iter().copied()),
        "actions": Value::from_iter(conflict.actions.iter().map(action)),
        "example": example,
    })
}
