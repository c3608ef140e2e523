//! The parser that a grammar alone defines, and that the others are judged by.

use crate::{
    Bnf, Grammar, GrammarError, Lexer, Outcome, Sets, Step, SyntaxError, Tree, recovery,
    table::{Table, TableParser},
};

/// A parser for a grammar. It gives the concrete tree, or the exact error.
#[derive(Debug)]
pub struct Reference {
    grammar: Grammar,
    bnf: Bnf,
    sets: Sets,
    lexer: Lexer,
    table: Option<Table>,
}

impl Reference {
    /// Prepares to parse by `grammar`.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        let bnf = Bnf::new(grammar);
        let sets = Sets::new(&bnf);
        if !sets.is_ll1() {
            return Err(GrammarError::new(
                "the grammar is not LL(1)",
                grammar.rules[0].span,
            ));
        }
        let table = Some(Table::new(&bnf, &sets));
        Ok(Self {
            lexer: Lexer::new(grammar)?,
            grammar: grammar.clone(),
            bnf,
            sets,
            table,
        })
    }

    /// The grammar as it was written.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar as plain productions.
    pub fn bnf(&self) -> &Bnf {
        &self.bnf
    }

    /// Nullable, FIRST, FOLLOW and the LL(1) table.
    pub fn sets(&self) -> &Sets {
        &self.sets
    }

    /// The grammar's lexer.
    pub fn lexer(&self) -> &Lexer {
        &self.lexer
    }

    /// The concrete tree of `source`: a branch for each rule as written, and a leaf for each token.
    pub fn parse(&self, source: &str) -> Result<Tree, SyntaxError> {
        self.trace(source, |_| {})
            .expect("`new` takes only LL(1) grammars")
    }

    /// Like [`parse`](Self::parse), showing each step. `None` unless the grammar is LL(1).
    pub fn trace(
        &self,
        source: &str,
        observe: impl FnMut(&Step<'_>),
    ) -> Option<Result<Tree, SyntaxError>> {
        let parser = self.table_parser()?;
        Some(SyntaxError::check_length(source).and_then(|()| parser.parse(source, observe)))
    }

    /// A concrete tree with error nodes, and every error. `None` unless the grammar is LL(1).
    pub fn recover(&self, source: &str) -> Option<Outcome> {
        let parser = self.table_parser()?;
        Some(match SyntaxError::check_length(source) {
            Ok(()) => recovery::recover(parser, &self.grammar.recovery_hints, source),
            Err(error) => Err(error).into(),
        })
    }

    fn table_parser(&self) -> Option<TableParser<'_>> {
        Some(TableParser {
            bnf: &self.bnf,
            sets: &self.sets,
            table: self.table.as_ref()?,
            lexer: &self.lexer,
        })
    }
}
