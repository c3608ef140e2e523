//! The parser that a grammar alone defines, and that the others are judged by.

use std::sync::OnceLock;

use crate::{
    Bnf, END, ErrorKind, Grammar, GrammarError, Lexer, Outcome, Sets, Span, Step, Symbol,
    SyntaxError, Tree,
    analysis::levels::{Levelled, Otherwise},
    analysis::shortest::Shortest,
    parse::earley::{Derivation, Dots, EarleyParser},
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
    /// Chooses among the trees of a grammar with a dangling `else`. It gives no verdicts.
    eager_table: Option<Table>,
    /// Chooses among the trees of a grammar for yacc, as yacc does. It gives no verdicts either.
    shifting: OnceLock<Option<Box<Self>>>,
    dots: Dots,
    memory: usize,
}

/// An input that a [`Reference`] has accepted.
///
/// ```
/// use quartet_grammars::{Grammar, Reference};
///
/// let reference = Reference::new(&Grammar::read("E -> E - E | n")?)?;
/// let accepted = reference.accept("n - n - n")?;
/// assert_eq!(accepted.ambiguous_part().map(|span| span.range()), Some(0..9));
/// assert_ne!(accepted.second_tree(), Some(accepted.into_tree()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Accepted<'r>(Found<'r>);

#[derive(Debug)]
enum Found<'r> {
    Tree(Tree),
    Derivation(Derivation<'r>, &'r str, &'r Reference),
}

impl Accepted<'_> {
    /// The tree that [`Reference::parse`] gives.
    pub fn into_tree(self) -> Tree {
        match self.0 {
            Found::Tree(tree) => tree,
            Found::Derivation(derivation, source, reference) => {
                let preferred = derivation.has_forks().then(|| reference.preferred_tree(source));
                preferred.flatten().unwrap_or_else(|| derivation.tree(None))
            }
        }
    }

    /// A part of the input that has two trees, if one is found.
    pub fn ambiguous_part(&self) -> Option<Span> {
        let Found::Derivation(derivation, ..) = &self.0 else { return None };
        derivation.find_fork().map(|(_, span)| span)
    }

    /// A tree that differs from the first in the [ambiguous part](Self::ambiguous_part).
    pub fn second_tree(&self) -> Option<Tree> {
        let Found::Derivation(derivation, source, reference) = &self.0 else { return None };
        let second = derivation.tree(Some(derivation.find_fork()?.0));
        let is_first = reference.preferred_tree(source).is_some_and(|first| first == second);
        Some(if is_first { derivation.tree(None) } else { second })
    }
}

impl Reference {
    /// Prepares to parse by any context-free grammar: with the table if it is LL(1), and otherwise
    /// by Earley's algorithm. This fails for a token pattern that cannot be used, and for a rule
    /// whose smallest empty match is a tree of over a million nodes.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        Self::of_explicit(grammar.explicit(), Otherwise::Both)
    }

    fn of_explicit(grammar: Grammar, otherwise: Otherwise) -> Result<Self, GrammarError> {
        let bnf = Bnf::new(&grammar);
        let bnf = Levelled::new(&grammar, &bnf, otherwise)?.map_or(bnf, |levelled| levelled.bnf);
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
        // The table reads `<end>` once, after the start rule.
        let names_end = grammar.rules.iter().any(|rule| rule.body.mentions(Symbol::Terminal(END)));
        let has_table = sets.is_ll1() && !names_end && grammar.judge.is_none();
        Ok(Self {
            table: has_table.then(|| Table::new(&bnf, &productive_sets)),
            eager_table: (!sets.is_ll1()).then(|| Table::eager(&bnf, &productive_sets)).flatten(),
            dots: Dots::new(&bnf, &productive_sets, &shortest),
            lexer: Lexer::new(&grammar)?,
            shifting: OnceLock::new(),
            grammar,
            bnf,
            sets,
            productive_sets,
            shortest,
            memory: usize::MAX,
        })
    }

    /// The same parser, which gives up with [`ErrorKind::TooLong`] rather than use more than about
    /// `bytes` of memory on one input. For a pest grammar, it goes by the length of the input.
    ///
    /// ```
    /// use quartet_grammars::{ErrorKind, Grammar, Reference};
    ///
    /// let reference = Reference::new(&Grammar::read("S -> a S | b")?)?.with_memory(10_000);
    /// let long = "a ".repeat(10_000) + "b";
    /// assert_eq!(reference.parse(&long).unwrap_err().kind, ErrorKind::TooLong);
    /// assert_eq!(reference.check(&long), Ok(()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// The grammar that inputs are parsed by. It is the [explicit](Grammar::explicit) form of the
    /// one that was given.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar as plain productions, with any [levels](crate::Origin::Level) written out.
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
    /// Where there are several trees, it is one of them, and always the same. If a dangling `else`
    /// is the grammar's only kind of conflict, it goes with the nearest `if`.
    pub fn parse(&self, source: &str) -> Result<Tree, SyntaxError> {
        self.accept(source).map(Accepted::into_tree)
    }

    /// Like [`parse`](Self::parse), but it can also tell whether the input has a second tree.
    pub fn accept<'r>(&'r self, source: &'r str) -> Result<Accepted<'r>, SyntaxError> {
        SyntaxError::check_length(source)?;
        if let Some(judge) = &self.grammar.judge {
            return judge.parse(source, self.memory).map(|tree| Accepted(Found::Tree(tree)));
        }
        Ok(Accepted(match self.table_parser() {
            Some(table) => Found::Tree(table.parse(source, |_| {})?),
            None => Found::Derivation(self.derivation(source)?, source, self),
        }))
    }

    /// The verdict of [`parse`](Self::parse), in far less memory, since no tree is built.
    pub fn check(&self, source: &str) -> Result<(), SyntaxError> {
        SyntaxError::check_length(source)?;
        if self.grammar.judge.is_some() {
            return self.accept(source).map(drop);
        }
        match self.table_parser() {
            Some(table) => table.run(source, None, |_| {}),
            None => self.earley_parser().check(source),
        }
    }

    /// Like [`parse`](Self::parse), but by Earley's algorithm even if the grammar is LL(1).
    pub fn parse_by_earley(&self, source: &str) -> Result<Tree, SyntaxError> {
        SyntaxError::check_length(source)?;
        Ok(self.derivation(source)?.tree(None))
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

    /// How Earley's parser reads `source`, if there is room for the tree too.
    fn derivation<'r>(&'r self, source: &'r str) -> Result<Derivation<'r>, SyntaxError> {
        let mut derivation = self.earley_parser().parse(source)?;
        let fits = derivation.tree_fits();
        fits.then_some(derivation).ok_or_else(|| SyntaxError::new(ErrorKind::TooLong, source.len()))
    }

    pub(super) fn earley_parser(&self) -> EarleyParser<'_> {
        let Self { bnf, productive_sets: sets, shortest, dots, lexer, .. } = self;
        let over_characters = self.grammar.over_characters;
        EarleyParser { bnf, sets, shortest, dots, lexer, over_characters, memory: self.memory }
    }

    /// Of several trees, the one that a parser gives if it reads on whenever it can.
    fn preferred_tree(&self, source: &str) -> Option<Tree> {
        if let Some(table) = &self.eager_table {
            return self.parser_by(table).parse(source, |_| {}).ok();
        }
        let shifting = self.shifting.get_or_init(|| {
            let grammar = Some(&self.grammar).filter(|it| it.precedence.as_yacc)?;
            let reference = Self::of_explicit(grammar.clone(), Otherwise::Right).ok()?;
            Some(reference.with_memory(self.memory).into())
        });
        shifting.as_ref()?.parse_by_earley(source).ok()
    }

    fn table_parser(&self) -> Option<TableParser<'_>> {
        self.table.as_ref().map(|table| self.parser_by(table))
    }

    fn parser_by<'r>(&'r self, table: &'r Table) -> TableParser<'r> {
        let Self { bnf, productive_sets: sets, lexer, .. } = self;
        TableParser { bnf, sets, table, lexer, memory: self.memory }
    }
}
