//! All that a report says, before it becomes text or JSON.

use std::{borrow::Cow, ops::Range};

use quartet_grammars::{
    Ambiguity, Analysis, Bnf, Grammar, Origin, Reading, Sets, Symbol, TerminalSet,
};

pub(crate) struct Report<'r> {
    pub(crate) grammar: &'r Grammar,
    /// How the file was understood, before any transformation.
    pub(crate) reading: &'r Reading,
    pub(crate) analysis: Analysis,
    pub(crate) ambiguity: Option<Ambiguity>,
    /// Where rules spell a token, the ambiguity is that of the explicit grammar, and has its numbers.
    pub(super) explicit: Option<Analysis>,
    /// The terminals, sorted by the bytes of their names. A set in this order is quick to sort.
    by_name: Vec<usize>,
}

impl<'r> Report<'r> {
    pub(crate) fn new(grammar: &'r Grammar, reading: &'r Reading) -> Self {
        let analysis = Analysis::new(grammar);
        let mut by_name: Vec<usize> = (0..grammar.terminals().len()).collect();
        by_name.sort_by_key(|&terminal| &grammar.terminals()[terminal].name);
        let explicit = grammar.spells_tokens().then(|| Analysis::new(&grammar.explicit()));
        let ambiguity = explicit.as_ref().unwrap_or(&analysis).find_ambiguity();
        Self { grammar, reading, ambiguity, explicit, analysis, by_name }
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

    /// The rules and their helpers, but for the sets of characters, which are shown where they are used.
    pub(crate) fn rows(&self) -> Range<usize> {
        let is_hidden = |origin| origin == Origin::Set && self.grammar.is_over_characters();
        0..self.bnf().nonterminals().partition_point(|row| !is_hidden(row.origin))
    }

    /// The productions of the [rows](Self::rows).
    pub(crate) fn productions(&self) -> Range<usize> {
        0..self.bnf().nonterminals()[self.rows().end - 1].productions.end
    }

    /// The names in a set, sorted by their bytes. Characters are joined into ranges.
    pub(crate) fn set(&self, set: &TerminalSet) -> Vec<Cow<'_, str>> {
        self.bnf()
            .terminal_names(self.by_name.iter().copied().filter(|&terminal| set.contains(terminal)))
    }

    /// The same for a list of terminals.
    pub(crate) fn tokens(&self, terminals: &[usize]) -> Vec<Cow<'_, str>> {
        self.bnf().terminal_names(terminals.iter().copied())
    }

    /// The names of some rules, sorted by their bytes.
    pub(crate) fn rule_names(&self, rules: &[usize]) -> Vec<&str> {
        let mut names: Vec<&str> = rules.iter().map(|&rule| self.rule(rule)).collect();
        names.sort_unstable();
        names
    }
}

pub(crate) fn conflicting_cells(grammar: &Grammar) -> usize {
    Sets::new(&Bnf::new(grammar)).conflicting_cells()
}
