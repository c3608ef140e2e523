//! The cells of the LL(1) table that hold more than one production.

use super::{Analysis, Example, examples};
use crate::{TerminalSet, Transformation, analysis::budget::Budget};

/// The productions that may be looked at to list the conflicts, and the steps for their examples.
const LISTING_STEPS: usize = 50_000_000;
const EXAMPLE_STEPS: usize = 20_000_000;

/// What an operation on a whole set counts for, against a look at one of its members.
const SET_STEPS: usize = 50;

/// Tokens on which a parser cannot choose among the same productions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The rule, as its author wrote it, in which the choice is made.
    pub rule: usize,
    /// The row of the table: that rule, or a helper for a part of it.
    pub nonterminal: usize,
    /// The columns of the table.
    pub terminals: Vec<usize>,
    /// What each of these cells holds.
    pub productions: Vec<usize>,
    /// Why the productions clash.
    pub kind: ConflictKind,
    /// A shortest input that comes to the choice, unless there is none or it is very long.
    pub example: Option<Example>,
    /// What may cure it.
    pub cure: Option<Transformation>,
}

/// Why productions share a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConflictKind {
    /// Two of them can start with the token.
    FirstFirst,
    /// One can start with the token, and another can match nothing and leave it to what follows.
    FirstFollow,
    /// Two of them can match nothing.
    FollowFollow,
}

impl ConflictKind {
    /// The textbooks' name, such as `FIRST/FOLLOW`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::FollowFollow => "FOLLOW/FOLLOW",
        }
    }
}

/// In the order of the rules.
pub(super) fn find(analysis: &Analysis) -> Vec<Conflict> {
    let Analysis { bnf, sets, .. } = analysis;
    let (mut listing, mut explaining) = (Budget(LISTING_STEPS), Budget(EXAMPLE_STEPS));
    let mut conflicts = Vec::new();
    for (index, nonterminal) in bnf.nonterminals().iter().enumerate() {
        let row = || nonterminal.productions.clone();
        let mut unlisted = TerminalSet::shared(bnf, row().map(|p| sets.predict(p)));
        while let Some(terminal) = unlisted.first()
            && listing.spend(row().len()).is_some()
        {
            let (productions, others): (Vec<usize>, Vec<usize>) =
                row().partition(|&production| sets.predict(production).contains(terminal));
            let mut alike = unlisted.clone();
            productions.iter().for_each(|&production| alike.keep(sets.predict(production)));
            // A lone terminal is known to be in none of the others.
            let others = if alike.iter().nth(1).is_some() { &others[..] } else { &[] };
            others.iter().for_each(|&production| alike.remove(sets.predict(production)));
            listing.spend(SET_STEPS * (productions.len() + others.len()));
            unlisted.remove(&alike);
            conflicts.push(explain(analysis, index, productions, &alike, &mut explaining));
        }
    }
    conflicts.sort_by_key(|conflict| conflict.rule);
    conflicts
}

fn explain(
    analysis: &Analysis,
    nonterminal: usize,
    productions: Vec<usize>,
    terminals: &TerminalSet,
    budget: &mut Budget,
) -> Conflict {
    let Analysis { bnf, sets, corners, .. } = analysis;
    let first_of = |&production: &usize| {
        let mut first = sets.first_of(bnf, &bnf.productions()[production].symbols);
        first.keep(terminals);
        first
    };
    let firsts: Vec<TerminalSet> = productions.iter().map(first_of).collect();
    let starting_two = TerminalSet::shared(bnf, &firsts);
    let (kind, example) = match starting_two.first() {
        Some(next) => {
            (ConflictKind::FirstFirst, examples::reaching(analysis, nonterminal, next, budget))
        }
        None => {
            let mut starting_one = TerminalSet::empty(bnf);
            firsts.iter().for_each(|first| starting_one.add(first));
            let (kind, next) = match starting_one.first() {
                Some(_) => (ConflictKind::FirstFollow, &starting_one),
                None => (ConflictKind::FollowFollow, terminals),
            };
            (kind, examples::followed_by(analysis, nonterminal, next, budget))
        }
    };
    let cure = if productions.iter().any(|&p| corners.loops_through(nonterminal, p)) {
        Some(Transformation::RemoveLeftRecursion)
    } else {
        (kind != ConflictKind::FollowFollow).then_some(Transformation::LeftFactor)
    };
    let (rule, terminals) = (bnf.nonterminals()[nonterminal].rule, terminals.iter().collect());
    Conflict { rule, nonterminal, terminals, productions, kind, example, cure }
}
