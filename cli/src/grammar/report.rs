//! All that a report says, before it becomes text or JSON.

use std::ops::Range;

use quartet_grammars::{Ambiguity, Analysis, Bnf, Grammar, Reading, Symbol, TerminalSet};

pub(super) struct Report<'r> {
    pub(super) grammar: &'r Grammar,
    /// How the file was understood, before any transformation.
    pub(super) reading: &'r Reading,
    pub(super) analysis: Analysis,
    pub(super) ambiguity: Option<Ambiguity>,
    /// The terminals, sorted by the bytes of their names. Sorting each set would take far longer.
    by_name: Vec<usize>,
}

impl<'r> Report<'r> {
    pub(super) fn new(grammar: &'r Grammar, reading: &'r Reading) -> Self {
        let analysis = Analysis::new(grammar);
        let mut by_name: Vec<usize> = (0..grammar.terminals().len()).collect();
        by_name.sort_by_key(|&terminal| &grammar.terminals()[terminal].name);
        Self { grammar, reading, ambiguity: analysis.find_ambiguity(), analysis, by_name }
    }

    pub(super) fn bnf(&self) -> &Bnf {
        self.analysis.bnf()
    }

    /// The rules as written, without the helpers.
    pub(super) fn rules(&self) -> Range<usize> {
        0..self.grammar.rules().len()
    }

    pub(super) fn rule(&self, nonterminal: usize) -> &str {
        self.bnf().name(Symbol::Nonterminal(nonterminal))
    }

    pub(super) fn token(&self, terminal: usize) -> &str {
        self.bnf().name(Symbol::Terminal(terminal))
    }

    /// The names in a set, sorted by their bytes.
    pub(super) fn set(&self, set: &TerminalSet) -> impl Iterator<Item = &str> {
        let members = self.by_name.iter().filter(|&&terminal| set.contains(terminal));
        members.map(|&terminal| self.token(terminal))
    }

    /// The names of some terminals, sorted by their bytes.
    pub(super) fn tokens(&self, terminals: &[usize]) -> Vec<&str> {
        sorted(terminals.iter().map(|&terminal| self.token(terminal)))
    }

    /// The names of some rules, sorted by their bytes.
    pub(super) fn rule_names(&self, rules: &[usize]) -> Vec<&str> {
        sorted(rules.iter().map(|&rule| self.rule(rule)))
    }
}

fn sorted<'n>(names: impl Iterator<Item = &'n str>) -> Vec<&'n str> {
    let mut names: Vec<&str> = names.collect();
    names.sort_unstable();
    names
}
