//! Whether a grammar is LR, and the tables that say so. Nothing parses by them.

mod automaton;
mod table;

use std::sync::OnceLock;

use crate::{Bnf, Grammar, analysis::budget::Budget, model::precedence::Precedence};
use automaton::{Items, State};
pub use table::{LrAction, LrConflict, LrItem, LrTable};

/// The items that may be looked at for the states of LALR(1), and for those of LR(1).
const MERGED_STEPS: usize = 60_000_000;
const CANONICAL_STEPS: usize = 10_000_000;

/// A kind of LR table. Each takes all the grammars of the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LrClass {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces before a token in the rule's FOLLOW.
    Slr1,
    /// Reduces before a token that can follow the rule in that state.
    Lalr1,
    /// The same, with a state of its own for each set of such tokens.
    Lr1,
}

impl LrClass {
    /// Every class, the narrowest first.
    pub const ALL: [Self; 4] = [Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    /// Its name on the command line and in JSON, such as `lalr1`.
    pub const fn name(self) -> &'static str {
        ["lr0", "slr1", "lalr1", "lr1"][self as usize]
    }

    /// Its name in textbooks, such as `LALR(1)`.
    pub const fn title(self) -> &'static str {
        ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }
}

/// The LR automata of a grammar's rules as they are written.
///
/// ```
/// use quartet_grammars::{Grammar, Lr, LrClass};
///
/// let lr = Lr::new(&Grammar::read(r#"S = L "=" R | R ; L = "*" R | "id" ; R = L ;"#)?);
/// assert_eq!(lr.is(LrClass::Slr1), Some(false));
/// assert_eq!(lr.is(LrClass::Lalr1), Some(true));
/// assert_eq!(lr.table(LrClass::Lr1).unwrap().states(), 14);
/// # Ok::<(), quartet_grammars::GrammarError>(())
/// ```
#[derive(Debug)]
pub struct Lr {
    items: Items,
    precedence: Precedence,
    merged: Option<Vec<State>>,
    canonical: OnceLock<Option<Vec<State>>>,
}

impl Lr {
    /// Works out the states that LR(0), SLR(1) and LALR(1) share. Those of LR(1) wait until they are needed.
    pub fn new(grammar: &Grammar) -> Self {
        let items = Items::new(Bnf::new(grammar));
        let merged = items.automaton(true, Budget(MERGED_STEPS));
        Self { items, precedence: grammar.precedence.clone(), merged, canonical: OnceLock::new() }
    }

    /// The productions. Every index in a table points into these.
    pub fn bnf(&self) -> &Bnf {
        &self.items.bnf
    }

    /// Whether the table of this class has no conflict, once precedence has settled those that it
    /// does in Bison. `None` if the grammar is too large to tell.
    pub fn is(&self, class: LrClass) -> Option<bool> {
        let by_table = || Some(self.table(class)?.conflicts().next().is_none());
        if class != LrClass::Lr1 {
            return by_table();
        }
        // Merging states adds conflicts only between two reductions.
        let merged = self.table(LrClass::Lalr1)?;
        let by_merged = || match merged.conflicts().next() {
            None => Some(true),
            Some(_) => merged.conflicts().any(|conflict| conflict.has_shift()).then_some(false),
        };
        // Precedence can cut off a state with a conflict, and not the same ones in both tables.
        match self.precedence.levels.values() {
            [] => by_merged().or_else(by_table),
            _ => by_table().or_else(by_merged),
        }
    }

    /// The table of a class. `None` if it is too large.
    pub fn table(&self, class: LrClass) -> Option<LrTable<'_>> {
        let canonical = || self.items.automaton(false, Budget(CANONICAL_STEPS));
        let states = match class {
            LrClass::Lr1 => self.canonical.get_or_init(canonical),
            _ => &self.merged,
        };
        Some(LrTable::new(self, class, states.as_ref()?))
    }
}
