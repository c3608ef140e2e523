//! All that a report says, before it becomes text or JSON.

use std::ops::Range;

use quartet_grammars::{Ambiguity, Analysis, Bnf, Grammar, Reading, Sets, Symbol, TerminalSet};

pub(crate) struct Report<'r> {
    pub(crate) grammar: &'r Grammar,
    /// How the file was understood, before any transformation.
    pub(crate) reading: &'r Reading,
    pub(crate) analysis: Analysis,
    pub(crate) ambiguity: Option<Ambiguity>,
    /// The terminals, sorted by the bytes of their names. Sorting each set would take far longer.
    by_name: Vec<usize>,
}

impl<'r> Report<'r> {
    pub(crate) fn new(grammar: &'r Grammar, reading: &'r Reading) -> Self {
        let analysis = Analysis::new(grammar);
        let mut by_name: Vec<usize> = (0..grammar.terminals().len()).collect();
        by_name.sort_by_key(|&terminal| &grammar.terminals()[terminal].name);
        Self { grammar, reading, ambiguity: analysis.find_ambiguity(), analysis, by_name }
    }

    pub(crate) fn bnf(&self) -> &Bnf {
        self.analysis.bnf()
    }

    /// The rules as written, without the helpers.
    pub(crate) fn rules(&self) -> Range<usize> {
        0..self.grammar.rules().len()
    }

    pub(crate) fn rule(&self, nonterminal: usize) -> &str {
        self.bnf().name(Symbol::Nonterminal(nonterminal))
    }

    pub(crate) fn token(&self, terminal: usize) -> &str {
        self.bnf().name(Symbol::Terminal(terminal))
    }

    /// The names in a set, sorted by their bytes.
    pub(crate) fn set(&self, set: &TerminalSet) -> impl Iterator<Item = &str> {
        let members = self.by_name.iter().filter(|&&terminal| set.contains(terminal));
        members.map(|&terminal| self.token(terminal))
    }

    /// The names of some terminals, sorted by their bytes.
    pub(crate) fn tokens(&self, terminals: &[usize]) -> Vec<&str> {
        sorted(terminals.iter().map(|&terminal| self.token(terminal)))
    }

    /// The names of some rules, sorted by their bytes.
    pub(crate) fn rule_names(&self, rules: &[usize]) -> Vec<&str> {
        sorted(rules.iter().map(|&rule| self.rule(rule)))
    }
}

fn sorted<'n>(names: impl Iterator<Item = &'n str>) -> Vec<&'n str> {
    let mut names: Vec<&str> = names.collect();
    names.sort_unstable();
    names
}

pub(crate) fn conflicting_cells(grammar: &Grammar) -> usize {
    Sets::new(&Bnf::new(grammar)).conflicting_cells()
}
