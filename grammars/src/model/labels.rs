//! The names that an author gives to the parts of a rule. They change no sentence and no concrete
//! tree, and only name the fields and variants of generated code.

use crate::{END, Expr, Rule, Symbol};

/// Both lists are empty for a rule without labels.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    /// One for each symbol or set in the body, in order. The end of the input has none.
    pub(crate) symbols: Vec<Option<String>>,
    pub(crate) alternatives: Vec<Option<String>>,
}

impl Labels {
    /// Gives a label to the symbols from the `first` on that have none yet.
    pub(crate) fn spread(&mut self, first: usize, label: &str) {
        for own in &mut self.symbols[first..] {
            own.get_or_insert_with(|| label.into());
        }
    }

    pub(crate) fn append(&mut self, mut more: Self) {
        self.symbols.append(&mut more.symbols);
        self.alternatives.append(&mut more.alternatives);
    }
}

/// The label of `symbol`, which is a part of this very rule's body.
pub fn label_of_symbol<'r>(rule: &'r Rule, symbol: &Expr) -> Option<&'r str> {
    let labels = &rule.labels.symbols;
    labels.iter().flatten().next()?;
    let all = symbols(&rule.body);
    // A body that has been rewritten has lost its labels.
    let place = all.iter().position(|&one| std::ptr::eq(one, symbol))?;
    labels.get(place).filter(|_| labels.len() == all.len())?.as_deref()
}

/// The label of one of a rule's alternatives.
pub fn label_of_alternative(rule: &Rule, index: usize) -> Option<&str> {
    let labels = &rule.labels.alternatives;
    labels.get(index).filter(|_| labels.len() == rule.body.alternatives().len())?.as_deref()
}

fn symbols(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Symbol(Symbol::Terminal(END)) => Vec::new(),
        Expr::Symbol(_) | Expr::AnyOf(_) => vec![expr],
        _ => expr.parts().iter().flat_map(symbols).collect(),
    }
}
