//! EBNF to BNF: each option, repetition and bracketed choice becomes a helper nonterminal.

use std::{collections::HashSet, ops::Range};

use crate::{Expr, Grammar, Terminal};

/// An item of a right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// An index into the terminals.
    Terminal(usize),
    /// An index into the nonterminals. A grammar's rules keep their indexes in its [`Bnf`].
    Nonterminal(usize),
}

impl Symbol {
    /// The index, if this is a terminal.
    pub fn terminal(self) -> Option<usize> {
        match self {
            Self::Terminal(index) => Some(index),
            Self::Nonterminal(_) => None,
        }
    }

    /// The index, if this is a nonterminal.
    pub fn nonterminal(self) -> Option<usize> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(index) => Some(index),
        }
    }
}

/// What a nonterminal was in the EBNF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A rule.
    Rule,
    /// `( a | b )`, now `N = a | b`.
    Group,
    /// `[ a ]`, now `N = a | ε`.
    Option,
    /// `{ a }`, now `N = a N | ε`.
    Repetition,
}

/// A rule of the grammar, or a helper made for a part of one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nonterminal {
    /// The rule's name; for a helper, with a suffix such as `_rep1`.
    pub name: String,
    /// What it was in the EBNF.
    pub origin: Origin,
    /// The rule that it is, or is a part of.
    pub rule: usize,
    /// Its productions, as indexes.
    pub productions: Range<usize>,
}

/// One alternative of a nonterminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// The nonterminal on the left.
    pub head: usize,
    /// The right-hand side; empty for ε.
    pub symbols: Vec<Symbol>,
    /// The positions in `symbols` that are one level of nesting deeper, from the opener on.
    /// Empty if the production has no opener.
    pub nested: Range<usize>,
}

/// A grammar as plain productions. Nonterminal 0 is the start.
#[derive(Clone, Debug)]
pub struct Bnf {
    terminals: Vec<Terminal>,
    nonterminals: Vec<Nonterminal>,
    productions: Vec<Production>,
}

impl Bnf {
    /// Converts a grammar. Its rules come first, in order, and then the helpers.
    pub fn new(grammar: &Grammar) -> Self {
        let rule_names = grammar.rules.iter().map(|rule| rule.name.clone());
        let terminal_names =
            grammar.terminals.iter().map(|terminal| terminal.bare_name().to_owned());
        let mut converter = Converter {
            grammar,
            rule: 0,
            helpers_in_rule: 0,
            taken: rule_names.chain(terminal_names).collect(),
            drafts: Vec::new(),
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            converter.declare(rule.name.clone(), Origin::Rule, index);
        }
        for (index, rule) in grammar.rules.iter().enumerate() {
            (converter.rule, converter.helpers_in_rule) = (index, 0);
            converter.drafts[index].1 = converter.alternatives(&rule.body);
        }
        Self::assemble(grammar, converter.drafts)
    }

    /// Numbers the productions of nonterminals that come with their alternatives.
    pub(crate) fn assemble(
        grammar: &Grammar,
        drafts: Vec<(Nonterminal, Vec<Vec<Symbol>>)>,
    ) -> Self {
        let openers: HashSet<(usize, Symbol)> =
            grammar.openers.iter().map(|opener| (opener.rule, opener.item)).collect();
        let (mut nonterminals, mut productions) = (Vec::new(), Vec::new());
        for (head, (mut nonterminal, alternatives)) in drafts.into_iter().enumerate() {
            nonterminal.productions = productions.len()..productions.len() + alternatives.len();
            for symbols in alternatives {
                let opener =
                    symbols.iter().position(|&item| openers.contains(&(nonterminal.rule, item)));
                // The next round of a repetition is outside the level that this round opens.
                let end = symbols
                    .len()
                    .saturating_sub(usize::from(nonterminal.origin == Origin::Repetition));
                let nested = opener.map_or(0..0, |opener| opener..end);
                productions.push(Production { head, symbols, nested });
            }
            nonterminals.push(nonterminal);
        }
        Self { terminals: grammar.terminals.clone(), nonterminals, productions }
    }

    /// The grammar's terminals.
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// The grammar's rules, then the helpers.
    pub fn nonterminals(&self) -> &[Nonterminal] {
        &self.nonterminals
    }

    /// Every production, grouped by nonterminal. People count them from 1.
    pub fn productions(&self) -> &[Production] {
        &self.productions
    }

    /// A symbol's name.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(index) => &self.terminals[index].name,
            Symbol::Nonterminal(index) => &self.nonterminals[index].name,
        }
    }

    /// For each nonterminal, whether the start rule comes to it.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        let (mut reached, mut stack) = (vec![false; self.nonterminals.len()], vec![0]);
        while let Some(nonterminal) = stack.pop() {
            if !std::mem::replace(&mut reached[nonterminal], true) {
                let productions =
                    &self.productions[self.nonterminals[nonterminal].productions.clone()];
                let symbols = productions.iter().flat_map(|production| &production.symbols);
                stack.extend(symbols.filter_map(|symbol| symbol.nonterminal()));
            }
        }
        reached
    }
}

struct Converter<'g> {
    grammar: &'g Grammar,
    rule: usize,
    helpers_in_rule: usize,
    taken: HashSet<String>,
    drafts: Vec<(Nonterminal, Vec<Vec<Symbol>>)>,
}

impl Converter<'_> {
    fn declare(&mut self, name: String, origin: Origin, rule: usize) -> usize {
        self.drafts.push((Nonterminal { name, origin, rule, productions: 0..0 }, Vec::new()));
        self.drafts.len() - 1
    }

    fn alternatives(&mut self, expr: &Expr) -> Vec<Vec<Symbol>> {
        match expr {
            Expr::Choice(choices) => {
                choices.iter().flat_map(|choice| self.alternatives(choice)).collect()
            }
            Expr::Sequence(items) if items.len() == 1 => self.alternatives(&items[0]),
            _ => vec![self.sequence(expr)],
        }
    }

    fn sequence(&mut self, expr: &Expr) -> Vec<Symbol> {
        match expr {
            Expr::Symbol(symbol) => vec![*symbol],
            Expr::Sequence(items) => items.iter().flat_map(|item| self.sequence(item)).collect(),
            Expr::Choice(_) => vec![self.helper(Origin::Group, expr)],
            Expr::Optional(body) => vec![self.helper(Origin::Option, body)],
            Expr::ZeroOrMore(body) => vec![self.helper(Origin::Repetition, body)],
            Expr::OneOrMore(body) => {
                // Naming the body once keeps nested `+` from doubling at each level.
                let once = match **body {
                    Expr::Symbol(symbol) => symbol,
                    _ => self.helper(Origin::Group, body),
                };
                vec![once, self.helper(Origin::Repetition, &Expr::Symbol(once))]
            }
        }
    }

    fn helper(&mut self, origin: Origin, body: &Expr) -> Symbol {
        let name = self.fresh_name(origin);
        let index = self.declare(name, origin, self.rule);
        let mut alternatives = self.alternatives(body);
        if origin == Origin::Repetition {
            alternatives.iter_mut().for_each(|symbols| symbols.push(Symbol::Nonterminal(index)));
        }
        if origin != Origin::Group {
            alternatives.push(Vec::new());
        }
        self.drafts[index].1 = alternatives;
        Symbol::Nonterminal(index)
    }

    fn fresh_name(&mut self, origin: Origin) -> String {
        let suffix = match origin {
            Origin::Option => "opt",
            Origin::Repetition => "rep",
            Origin::Group | Origin::Rule => "alt",
        };
        loop {
            self.helpers_in_rule += 1;
            let name =
                format!("{}_{suffix}{}", self.grammar.rules[self.rule].name, self.helpers_in_rule);
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
