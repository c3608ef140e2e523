//! What precedence means: productions that allow only the trees that it leaves.
//!
//! In `a + b * c`, the operand `b` could end a sum or begin a product. Precedence gives it to one
//! of them, as in yacc, and so bars the other from that edge of the operand. `operators` finds
//! what each operand has barred. `variants` then makes a copy of the rule for each such case,
//! without the barred alternatives. For binary operators those copies are the lecture's
//! `Expression`, `Term` and `Factor`.

pub(crate) mod bindings;
mod operators;
mod variants;

use super::budget::Budget;
use crate::{
    Bnf, Grammar, GrammarError, Grouping, Nonterminal, Origin, Span, Symbol,
    model::ids::{Id, Per, ProductionId, RuleId},
};
use operators::Operators;

/// Enough for some hundreds of levels in one rule.
const STEPS: usize = 40_000_000;

/// Two alternatives that could each take the operand between them, and which of them does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settled {
    /// The production that ends with the operand, and the one that goes on after it.
    pub productions: [usize; 2],
    /// The two in our notation. Of a choice of operators, each has only those that are meant.
    pub alternatives: [String; 2],
    /// Which of them takes the operand.
    pub grouping: Grouping,
}

/// What to do where the levels do not say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Otherwise {
    /// Keep both trees.
    Both,
    /// Group to the right, as yacc does when it shifts.
    Right,
}

/// A grammar's productions, with its levels written out.
#[derive(Clone, Debug)]
pub(crate) struct Levelled {
    /// The nonterminals keep their indexes, and their copies come after them.
    pub(crate) bnf: Bnf,
    /// What each nonterminal is a copy of. One that is no copy has itself.
    pub(crate) originals: Per<RuleId, RuleId>,
    /// What each production is a copy of. One that only leads to a tighter level has `None`.
    pub(crate) written: Per<ProductionId, Option<ProductionId>>,
    pub(crate) settled: Vec<Settled>,
}

/// A right-hand side, and the production that it is a copy of.
type Row = (Option<ProductionId>, Vec<Symbol>);

/// Nonterminals while they are being copied.
struct Copies(Per<RuleId, (RuleId, Vec<Row>)>);

impl Copies {
    fn of(bnf: &Bnf) -> Self {
        let rows = |rule| bnf.productions_of(rule).map(|it| (Some(it), bnf[it].symbols.clone()));
        Self(bnf.rule_ids().map(|rule| (rule, rows(rule).collect())).collect())
    }
}

impl Levelled {
    /// `None` if the levels settle nothing.
    pub(crate) fn new(
        grammar: &Grammar,
        bnf: &Bnf,
        otherwise: Otherwise,
    ) -> Result<Option<Self>, GrammarError> {
        if !grammar.has_precedence() && otherwise == Otherwise::Both {
            return Ok(None);
        }
        let too_many = || {
            let message = "the grammar is too big: it has too many levels of precedence";
            GrammarError::new(message, Span::default())
        };
        let (mut copies, mut budget) = (Copies::of(bnf), Budget(STEPS));
        let operators = Operators::new(grammar, bnf, otherwise, &mut copies, &mut budget)
            .ok_or_else(too_many)?;
        if operators.settled.is_empty() {
            return Ok(None);
        }
        variants::add(&operators, &mut copies, &mut budget).ok_or_else(too_many)?;
        let draft = |(id, (original, rows)): (RuleId, &(RuleId, Vec<Row>))| {
            let origin = match bnf[*original].origin {
                origin if id == *original => origin,
                Origin::Rule => Origin::Level,
                _ => Origin::Group,
            };
            let alternatives = rows.iter().map(|(_, symbols)| symbols.clone()).collect();
            (Nonterminal { origin, ..bnf[*original].clone() }, alternatives)
        };
        let all = copies.0.values();
        Ok(Some(Self {
            bnf: Bnf::assemble(grammar, copies.0.iter().map(draft).collect()),
            originals: all.iter().map(|&(original, _)| original).collect(),
            written: all.iter().flat_map(|(_, rows)| rows).map(|row| row.0).collect(),
            settled: operators.settled,
        }))
    }

    /// A derivation by these productions, as one by those that were written.
    pub(crate) fn as_written(&self, derivation: &[usize]) -> Vec<usize> {
        let written = derivation.iter().filter_map(|&step| self.written[ProductionId::new(step)]);
        written.map(Id::index).collect()
    }
}
