//! The short sentences of a grammar, straight from the definition and with nothing of the crate's
//! own conversion or analysis, so that those can be held against it.

use std::collections::BTreeSet;

use quartet_grammars::{Expr, Grammar, Symbol};

/// Sentences as lists of token names.
pub(crate) type Language<'g> = BTreeSet<Vec<&'g str>>;

/// Every sentence of at most `longest` tokens.
pub(crate) fn sentences(grammar: &Grammar, longest: usize) -> Language<'_> {
    let known = vec![Language::new(); grammar.rules().len()];
    let mut finder = Finder { grammar, longest, known };
    loop {
        let mut grew = false;
        for (index, rule) in grammar.rules().iter().enumerate().rev() {
            let language = finder.of(&rule.body);
            grew |= language.len() > finder.known[index].len();
            finder.known[index] = language;
        }
        if !grew {
            return finder.known.swap_remove(0);
        }
    }
}

struct Finder<'g> {
    grammar: &'g Grammar,
    longest: usize,
    known: Vec<Language<'g>>,
}

impl<'g> Finder<'g> {
    fn of(&self, expr: &Expr) -> Language<'g> {
        let empty = Language::from([Vec::new()]);
        match expr {
            Expr::Symbol(Symbol::Terminal(t)) => [vec![&*self.grammar.terminals()[*t].name]].into(),
            Expr::Symbol(Symbol::Nonterminal(rule)) => self.known[*rule].clone(),
            Expr::Sequence(items) => {
                items.iter().fold(empty, |left, item| self.join(&left, &self.of(item)))
            }
            Expr::Choice(choices) => choices.iter().flat_map(|choice| self.of(choice)).collect(),
            Expr::Optional(body) => &self.of(body) | &empty,
            Expr::ZeroOrMore(body) => &self.repeated(body) | &empty,
            Expr::OneOrMore(body) => self.repeated(body),
            _ => panic!("a new kind of expression: {expr:?}"),
        }
    }

    fn repeated(&self, body: &Expr) -> Language<'g> {
        let once = self.of(body);
        (1..self.longest).fold(once.clone(), |all, _| &self.join(&all, &once) | &once)
    }

    fn join(&self, left: &Language<'g>, right: &Language<'g>) -> Language<'g> {
        let pairs = left.iter().flat_map(|start| right.iter().map(move |end| [&start[..], end]));
        let short = pairs.filter(|[start, end]| start.len() + end.len() <= self.longest);
        short.map(|pair| pair.concat()).collect()
    }
}
