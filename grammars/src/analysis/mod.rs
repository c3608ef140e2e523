//! What the lectures work out on the blackboard, as data.

mod ambiguity;
pub(crate) mod budget;
mod conflicts;
pub(crate) mod corners;
mod examples;
pub(crate) mod levels;
pub(crate) mod lr;
pub(crate) mod marking;
mod places;
pub(crate) mod sets;
pub(crate) mod shortest;
mod witness;

use std::collections::BTreeMap;

pub use conflicts::{Conflict, ConflictKind};
pub use examples::Example;
pub use witness::Ambiguity;

use crate::{
    Bnf, Grammar, Origin, Sets,
    analysis::corners::{Corners, Loop},
    analysis::shortest::Shortest,
};
use levels::{Levelled, Otherwise, Settled};
use places::Places;

/// Everything that can be said about a grammar without an input.
///
/// ```
/// use quartet_grammars::{Analysis, Grammar, Symbol, Transformation};
///
/// let analysis = Analysis::new(&Grammar::read("Sum -> Sum + Sum | n")?);
/// let conflict = &analysis.conflicts()[0];
/// assert_eq!(analysis.bnf().name(Symbol::Terminal(conflict.terminals[0])), "n");
/// assert_eq!(conflict.cure, Some(Transformation::RemoveLeftRecursion));
/// assert_eq!(analysis.find_ambiguity().unwrap().sentence, "n + n + n");
/// # Ok::<(), quartet_grammars::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis {
    bnf: Bnf,
    sets: Sets,
    shortest: Shortest,
    places: Places,
    corners: Corners,
    undefined: Vec<usize>,
    unreachable: Vec<usize>,
    unproductive: Vec<usize>,
    cycles: Vec<Loop>,
    left_recursion: Vec<Loop>,
    conflicts: Vec<Conflict>,
    levelled: Option<Levelled>,
    /// Whether the first alternative that matches is taken, as in pest.
    is_ordered: bool,
}

impl Analysis {
    /// Analyses a grammar. Only the search for ambiguity waits until it is asked for.
    pub fn new(grammar: &Grammar) -> Self {
        let bnf = Bnf::new(grammar);
        // A grammar with too many levels is refused when it is read.
        let levelled = Levelled::new(grammar, &bnf, Otherwise::Both).unwrap_or_default();
        let is_ordered = grammar.judge.is_some();
        Self {
            undefined: grammar.undefined.clone(),
            levelled,
            is_ordered,
            ..Self::of_productions(bnf)
        }
    }

    fn of_productions(bnf: Bnf) -> Self {
        let (sets, shortest) = (Sets::new(&bnf), Shortest::new(&bnf));
        let corners = Corners::left(&bnf, &sets);
        let mut left_recursion = corners.loops(&bnf);
        // A repetition of something nullable is a cycle, but nobody would call it left recursion.
        left_recursion.retain(|path| !path.rules(&bnf).is_empty());
        let reachable = bnf.reachable();
        let count = bnf.nonterminals().iter().take_while(|it| it.origin == Origin::Rule).count();
        let rules = || 0..count;
        let mut analysis = Self {
            undefined: Vec::new(),
            levelled: None,
            is_ordered: false,
            unreachable: rules().filter(|&rule| !reachable[rule]).collect(),
            unproductive: rules().filter(|&rule| shortest.size(rule).is_none()).collect(),
            cycles: Corners::alone(&bnf, &sets).loops(&bnf),
            left_recursion,
            conflicts: Vec::new(),
            places: Places::new(&bnf, &shortest),
            corners,
            shortest,
            sets,
            bnf,
        };
        analysis.conflicts = conflicts::find(&analysis);
        analysis
    }

    /// The productions. Every index in the analysis points into these.
    pub fn bnf(&self) -> &Bnf {
        &self.bnf
    }

    /// Nullable, FIRST and FOLLOW, and whether the grammar is LL(1).
    pub fn sets(&self) -> &Sets {
        &self.sets
    }

    /// A row of the LL(1) table: each terminal whose cell is not empty, with its productions.
    pub fn row(&self, nonterminal: usize) -> BTreeMap<usize, Vec<usize>> {
        let mut row = BTreeMap::<usize, Vec<usize>>::new();
        for production in self.bnf.nonterminals()[nonterminal].productions.clone() {
            for terminal in self.sets.predict(production).iter() {
                row.entry(terminal).or_default().push(production);
            }
        }
        row
    }

    /// The terminals that are written like rules, though no rule defines them.
    pub fn undefined(&self) -> &[usize] {
        &self.undefined
    }

    /// The rules that the start rule never comes to.
    pub fn unreachable(&self) -> &[usize] {
        &self.unreachable
    }

    /// The rules that derive no sentence.
    pub fn unproductive(&self) -> &[usize] {
        &self.unproductive
    }

    /// The ways in which a nonterminal derives just itself.
    pub fn cycles(&self) -> &[Loop] {
        &self.cycles
    }

    /// The ways in which a rule comes to itself before it has read a token.
    pub fn left_recursion(&self) -> &[Loop] {
        &self.left_recursion
    }

    /// The cells of the table that hold several productions, those alike in a row taken together.
    /// Where a rule has thousands of clashing alternatives the list may stop short of
    /// [`Sets::conflicting_cells`].
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The choices between two operators that the grammar's precedence settles.
    pub fn settled(&self) -> &[Settled] {
        self.levelled.as_ref().map_or(&[], |levelled| &levelled.settled)
    }

    /// Looks for a sentence with two trees, both of which precedence allows. The search is bounded,
    /// so `None` proves nothing unless the grammar is LL(1). If the grammar
    /// [spells its tokens](Grammar::spells_tokens), ask this of its [explicit](Grammar::explicit) form.
    /// A pest grammar has no such sentence.
    pub fn find_ambiguity(&self) -> Option<Ambiguity> {
        if self.is_ordered {
            return None;
        }
        let Some(levelled) = &self.levelled else { return ambiguity::find(self) };
        let mut found = ambiguity::find(&Self::of_productions(levelled.bnf.clone()))?;
        found.derivations = found.derivations.map(|derivation| levelled.as_written(&derivation));
        Some(found)
    }
}
