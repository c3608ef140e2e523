//! The table-driven LL(1) parser, with an explicit stack.

use std::{collections::HashSet, num::NonZeroU32};

use crate::{
    Bnf, END, ErrorKind, Lexer, MAX_DEPTH, NodeKind, Nonterminal, Origin, Sets, Symbol,
    SyntaxError, TerminalSet, Token, Tree, TreeBuilder, analysis::corners::Corners,
};

/// The LL(1) table: a row for each nonterminal and a column for each terminal.
#[derive(Debug)]
pub(crate) struct Table {
    /// Production numbers, counted from 1.
    cells: Vec<Option<NonZeroU32>>,
    columns: usize,
}

impl Table {
    /// Fills in the table of an LL(1) grammar. In any other, an empty production gives way.
    pub(crate) fn new(bnf: &Bnf, sets: &Sets) -> Self {
        let columns = bnf.terminals().len();
        let mut cells = vec![None; bnf.nonterminals().len() * columns];
        for (index, production) in bnf.productions().iter().enumerate() {
            for terminal in sets.predict(index).iter() {
                let cell = &mut cells[production.head * columns + terminal];
                if cell.is_none() || !production.symbols.is_empty() {
                    *cell = NonZeroU32::new(index as u32 + 1);
                }
            }
        }
        Self { cells, columns }
    }

    /// The table that takes an option whenever it can, if those are a grammar's only conflicts.
    /// It gives a dangling `else` to the nearest `if`, but may reject a sentence.
    pub(crate) fn eager(bnf: &Bnf, sets: &Sets) -> Option<Self> {
        let is_settled = |(head, row): (usize, &Nonterminal)| {
            let symbols = |&index: &usize| &bnf.productions()[index].symbols;
            let is_list = row
                .productions
                .clone()
                .any(|index| symbols(&index).last() == Some(&Symbol::Nonterminal(head)));
            let rivals =
                row.productions.clone().filter(|index| is_list || !symbols(index).is_empty());
            let mut taken = HashSet::new();
            rivals.flat_map(|index| sets.predict(index).iter()).all(|token| taken.insert(token))
        };
        let is_safe = bnf.nonterminals().iter().enumerate().all(is_settled)
            && Corners::left(bnf, sets).loops(bnf).is_empty();
        is_safe.then(|| Self::new(bnf, sets))
    }

    pub(crate) fn production(&self, nonterminal: usize, lookahead: Token) -> Option<usize> {
        let number = self.cells[nonterminal * self.columns + lookahead.terminal()?]?;
        Some(number.get() as usize - 1)
    }
}

/// An entry of the stack: a symbol still to be read, or a note for the tree or the nesting depth.
#[derive(Clone, Copy, Debug)]
enum Task {
    Read(Symbol),
    CloseRule,
    OpenLevel,
    CloseLevel,
}

/// What the table-driven parser does with the symbol on top of its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Replaces it by the right-hand side of the production with this index.
    Expand(usize),
    /// Pops it and reads the lookahead. Matching `<end>` accepts the input.
    Match,
    /// Stops: the table's cell is empty, or the terminal is another.
    Fail,
}

/// The table-driven parser, about to act.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'p> {
    /// The symbol on top of the stack.
    pub top: Symbol,
    /// The current token.
    pub lookahead: Token,
    /// What happens next.
    pub action: Action,
    below: &'p [Task],
}

impl Step<'_> {
    /// The stack from its top down to `<end>`.
    pub fn stack(&self) -> impl Iterator<Item = Symbol> {
        let below = self.below.iter().rev().filter_map(|task| match task {
            Task::Read(symbol) => Some(*symbol),
            _ => None,
        });
        std::iter::once(self.top).chain(below)
    }
}

/// All that a parse by the table needs.
#[derive(Clone, Copy)]
pub(crate) struct TableParser<'r> {
    pub(crate) bnf: &'r Bnf,
    pub(crate) sets: &'r Sets,
    pub(crate) table: &'r Table,
    pub(crate) lexer: &'r Lexer,
    /// The most bytes that the stack and the tree may take.
    pub(crate) memory: usize,
}

impl TableParser<'_> {
    pub(crate) fn parse(
        self,
        source: &str,
        observe: impl FnMut(&Step<'_>),
    ) -> Result<Tree, SyntaxError> {
        let mut tree = TreeBuilder::default();
        self.run(source, Some(&mut tree), observe)?;
        Ok(tree.finish())
    }

    /// Without a tree, a list of any length takes no more memory than a short one.
    pub(crate) fn run(
        self,
        source: &str,
        mut tree: Option<&mut TreeBuilder>,
        mut observe: impl FnMut(&Step<'_>),
    ) -> Result<(), SyntaxError> {
        let mut scanner = self.lexer.scanner(source);
        let mut lookahead = scanner.token();
        let mut stack = Vec::with_capacity(64);
        stack.extend([Task::Read(Symbol::Terminal(END)), Task::Read(Symbol::Nonterminal(0))]);
        // Nonterminals that gave way to ε since the last match: their FIRST was possible here too.
        let mut passed = Vec::with_capacity(16);
        let (mut depth, mut last_end, mut ends) = (0, 0, 0);

        while let Some(task) = stack.pop() {
            let top = match task {
                Task::Read(symbol) => symbol,
                Task::CloseRule => {
                    if let Some(tree) = &mut tree {
                        tree.close_rule(last_end);
                    }
                    continue;
                }
                Task::OpenLevel => {
                    depth += 1;
                    continue;
                }
                Task::CloseLevel => {
                    depth -= 1;
                    continue;
                }
            };
            let step = Step { top, lookahead, action: self.action(top, lookahead), below: &stack };
            observe(&step);
            match step.action {
                Action::Fail => return Err(self.error(&step, &passed)),
                Action::Expand(production) => {
                    passed.extend(top.nonterminal());
                    self.expand(production, lookahead, &mut stack, tree.as_deref_mut());
                    let held = size_of_val(&*stack) + size_of_val(&*passed);
                    if held + tree.as_deref().map_or(0, TreeBuilder::bytes) > self.memory {
                        return Err(SyntaxError::new(ErrorKind::TooLong, lookahead.span.start()));
                    }
                }
                // A rule may name the end too. It leaves no leaf, and must not be read for ever.
                Action::Match if top == Symbol::Terminal(END) => {
                    ends += 1;
                    if ends > MAX_DEPTH {
                        return Err(self.error(&step, &passed));
                    }
                }
                Action::Match => {
                    if let Some(tree) = &mut tree {
                        tree.node(NodeKind::Leaf, &source[lookahead.span.range()], lookahead.span);
                    }
                    last_end = lookahead.span.end();
                    lookahead = scanner.token();
                    passed.clear();
                    if depth > MAX_DEPTH {
                        return Err(SyntaxError::new(ErrorKind::TooDeep, lookahead.span.start()));
                    }
                }
            }
        }
        Ok(())
    }

    fn action(self, top: Symbol, lookahead: Token) -> Action {
        match top {
            Symbol::Terminal(terminal) if lookahead.terminal() == Some(terminal) => Action::Match,
            Symbol::Terminal(_) => Action::Fail,
            Symbol::Nonterminal(row) => {
                self.table.production(row, lookahead).map_or(Action::Fail, Action::Expand)
            }
        }
    }

    fn expand(
        self,
        production: usize,
        lookahead: Token,
        stack: &mut Vec<Task>,
        tree: Option<&mut TreeBuilder>,
    ) {
        let production = &self.bnf.productions()[production];
        let head = &self.bnf.nonterminals()[production.head];
        // A helper gets no node, so the tree has the shape of the grammar as it was written.
        if let Some(tree) = tree.filter(|_| head.origin == Origin::Rule) {
            tree.open(&head.name, lookahead.span);
            stack.push(Task::CloseRule);
        }
        let nested = &production.nested;
        for (position, &symbol) in production.symbols.iter().enumerate().rev() {
            if position + 1 == nested.end {
                stack.push(Task::CloseLevel);
            }
            stack.push(Task::Read(symbol));
            if position == nested.start && !nested.is_empty() {
                stack.push(Task::OpenLevel);
            }
        }
    }

    fn error(self, step: &Step<'_>, passed: &[usize]) -> SyntaxError {
        let mut expected = TerminalSet::empty(self.bnf);
        passed.iter().for_each(|&nonterminal| expected.add(self.sets.first(nonterminal)));
        self.sets.add_first_of(step.stack(), &mut expected);
        let names = self.bnf.terminal_names(expected.iter()).into_iter().map(String::from);
        SyntaxError::new(ErrorKind::Unexpected, step.lookahead.span.start()).expecting(names)
    }
}
