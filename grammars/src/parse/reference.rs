//! The parser that a grammar alone defines, and that the others are judged by.

use crate::{
    Bnf, Grammar, GrammarError, Lexer, Outcome, Sets, Step, SyntaxError, Tree,
    analysis::shortest::Shortest,
    parse::earley::EarleyParser,
    parse::recovery,
    parse::table::{Table, TableParser},
};

/// An empty match can double in size with each rule, and no input bounds it.
const MAX_EMPTY_TREE: usize = 1_000_000;

/// A parser for a grammar. It gives the concrete tree, or the exact error.
#[derive(Debug)]
pub struct Reference {
    grammar: Grammar,
    bnf: Bnf,
    sets: Sets,
    productive_sets: Sets,
    shortest: Shortest,
    lexer: Lexer,
    table: Option<Table>,
}

impl Reference {
    /// Prepares to parse by any context-free grammar: with the table if it is LL(1), and otherwise
    /// by Earley's algorithm. This fails for a token pattern that cannot be used, and for a rule
    /// whose smallest empty match is a tree of over a million nodes.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        let bnf = Bnf::new(grammar);
        let shortest = Shortest::new(&bnf);
        for (index, rule) in grammar.rules.iter().enumerate() {
            let size = shortest.size(index).unwrap_or_default();
            if size.tokens == 0 && size.productions > MAX_EMPTY_TREE {
                let message = format!(
                    "{} needs a tree of over {MAX_EMPTY_TREE} nodes to match nothing",
                    rule.name
                );
                return Err(GrammarError::new(message, rule.span));
            }
        }
        let (sets, productive_sets) = (Sets::new(&bnf), Sets::of_productive(&bnf));
        Ok(Self {
            table: sets.is_ll1().then(|| Table::new(&bnf, &productive_sets)),
            lexer: Lexer::new(grammar)?,
            grammar: grammar.clone(),
            bnf,
            sets,
            productive_sets,
            shortest,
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
    /// Where there are several trees, it is one of them, and always the same.
    pub fn parse(&self, source: &str) -> Result<Tree, SyntaxError> {
        self.trace(source, |_| {}).unwrap_or_else(|| self.parse_by_earley(source))
    }

    /// Like [`parse`](Self::parse), but by Earley's algorithm even if the grammar is LL(1).
    pub fn parse_by_earley(&self, source: &str) -> Result<Tree, SyntaxError> {
        SyntaxError::check_length(source)?;
        let parser = EarleyParser {
            bnf: &self.bnf,
            sets: &self.productive_sets,
            shortest: &self.shortest,
            lexer: &self.lexer,
        };
        parser.parse(source)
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
            sets: &self.productive_sets,
            table: self.table.as_ref()?,
            lexer: &self.lexer,
        })
    }
}
