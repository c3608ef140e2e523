//! Copies a rule for each set of alternatives that is barred from it, and keeps the copies few.

use std::{cmp::Reverse, collections::HashMap};

use super::{
    Copies, Row,
    operators::{Barred, Operators},
};
use crate::{
    Symbol,
    analysis::budget::Budget,
    model::ids::{Id, RuleId},
};

/// A rule where it stands for an operand, with what is barred from that operand's edges.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Case {
    rule: RuleId,
    operand: Option<RuleId>,
    barred: Barred,
}

/// A way that a case allows, and the case for each of its positions that has one.
type Allowed = (usize, Vec<(usize, usize)>);

#[derive(Default)]
struct Cases {
    all: Vec<Case>,
    numbers: HashMap<Case, usize>,
    allowed: Vec<Vec<Allowed>>,
}

/// Rewrites the rules that have operators, and adds their copies. `None` once the budget is spent.
pub(super) fn add(operators: &Operators, copies: &mut Copies, budget: &mut Budget) -> Option<()> {
    let mut cases = Cases::default();
    for &rule in operators.families.values().flatten() {
        cases.number(rule, rule, Barred::default());
    }
    let unbarred = cases.all.len();
    while let Some(case) = cases.all.get(cases.allowed.len()).cloned() {
        let allowed = cases.allowed_in(&case, operators, budget)?;
        cases.allowed.push(allowed);
    }
    cases.drop_dead_ends(budget)?;
    let same_as = cases.first_alike(budget)?;

    let is_kept = |&case: &usize| same_as[case] == case && !cases.allowed[case].is_empty();
    let mut kept: Vec<usize> = (0..cases.all.len()).filter(is_kept).collect();
    kept.sort_by_key(|&case| (cases.all[case].rule, Reverse(cases.allowed[case].len())));
    let mut ids: Vec<RuleId> = cases.all.iter().map(|case| case.rule).collect();
    for &case in kept.iter().filter(|&&case| case >= unbarred) {
        ids[case] = copies.0.push((cases.all[case].rule, Vec::new()));
    }
    let row = |(way, operands): &Allowed| {
        let mut symbols = operators.ways[*way].symbols.clone();
        operands.iter().for_each(|&(at, case)| symbols[at] = Symbol::of_rule(ids[same_as[case]]));
        (Some(operators.ways[*way].production), symbols)
    };
    for of_one_rule in kept.chunk_by(|&one, &next| cases.all[one].rule == cases.all[next].rule) {
        let rows = |&case: &usize| (ids[case], cases.allowed[case].iter().map(row).collect());
        let levels: Vec<(RuleId, Vec<Row>)> = of_one_rule.iter().map(rows).collect();
        for (index, (id, rows)) in levels.iter().enumerate() {
            budget.spend(rows.len() * (levels.len() - index))?;
            copies.0[*id].1 = leading_on(rows, &levels[index + 1..]);
        }
    }
    Some(())
}

/// `rows`, with those that the widest of the `tighter` levels has replaced by a call of it.
fn leading_on(rows: &[Row], tighter: &[(RuleId, Vec<Row>)]) -> Vec<Row> {
    // Both lists are in the order in which the alternatives were written.
    let without = |(level, others): &(RuleId, Vec<Row>)| {
        let mut others = others.iter().peekable();
        let own: Vec<&Row> = rows.iter().filter(|row| others.next_if_eq(row).is_none()).collect();
        let call = (None, vec![Symbol::of_rule(*level)]);
        others.peek().is_none().then(|| own.into_iter().cloned().chain([call]).collect())
    };
    tighter.iter().find_map(without).unwrap_or_else(|| rows.to_vec())
}

impl Cases {
    fn number(&mut self, rule: RuleId, operand: RuleId, barred: Barred) -> usize {
        let operand = barred.iter().any(|ways| !ways.is_empty()).then_some(operand);
        *self.numbers.entry(Case { rule, operand, barred }).or_insert_with_key(|case| {
            self.all.push(case.clone());
            self.all.len() - 1
        })
    }

    fn allowed_in(
        &mut self,
        case: &Case,
        operators: &Operators,
        budget: &mut Budget,
    ) -> Option<Vec<Allowed>> {
        let mut allowed = Vec::new();
        for &index in &operators.ways_of[case.rule] {
            if case.barred.iter().any(|ways| ways.binary_search(&index).is_ok()) {
                continue;
            }
            let (way, mut operands) = (&operators.ways[index], Vec::new());
            for (at, symbol) in way.symbols.iter().enumerate() {
                let Some(rule) = symbol.rule() else { continue };
                let mut barred = way.barred.get(&at).cloned().unwrap_or_default();
                let goes_on = |operand: &RuleId| match way.symbols.len() {
                    1 => operators.families[operand].contains(&rule),
                    _ => rule == *operand,
                };
                // What is barred from an edge is barred from an operand that lies on that edge.
                let inherited = case.operand.filter(goes_on);
                for (side, edge) in [0, way.symbols.len() - 1].into_iter().enumerate() {
                    if inherited.is_some() && at == edge {
                        barred[side].clone_from(&case.barred[side]);
                    }
                }
                budget.spend(8 + (barred[0].len() + barred[1].len()) / 8)?;
                if barred.iter().any(|ways| !ways.is_empty()) {
                    operands.push((at, self.number(rule, inherited.unwrap_or(rule), barred)));
                } else {
                    let unbarred = self.numbers.get(&Case { rule, operand: None, barred });
                    operands.extend(unbarred.map(|&case| (at, case)));
                }
            }
            allowed.push((index, operands));
        }
        Some(allowed)
    }

    /// Drops each way that needs a case which allows none.
    fn drop_dead_ends(&mut self, budget: &mut Budget) -> Option<()> {
        loop {
            let is_dead: Vec<bool> = self.allowed.iter().map(Vec::is_empty).collect();
            for allowed in &mut self.allowed {
                budget.spend(allowed.len())?;
                allowed.retain(|(_, operands)| operands.iter().all(|&(_, case)| !is_dead[case]));
            }
            if self.allowed.iter().map(Vec::is_empty).eq(is_dead) {
                return Some(());
            }
        }
    }

    /// For each case, the first that allows the same trees. It is how an automaton is minimised.
    fn first_alike(&self, budget: &mut Budget) -> Option<Vec<usize>> {
        let mut alike: Vec<usize> = self.all.iter().map(|case| case.rule.index()).collect();
        loop {
            let (mut firsts, mut finer) = (HashMap::new(), Vec::new());
            for (case, allowed) in self.allowed.iter().enumerate() {
                let mut shape = vec![self.all[case].rule.index()];
                for (way, operands) in allowed {
                    shape.push(*way);
                    shape.extend(operands.iter().map(|&(_, operand)| alike[operand]));
                }
                budget.spend(shape.len())?;
                finer.push(*firsts.entry(shape).or_insert(case));
            }
            if finer == alike {
                return Some(alike);
            }
            alike = finer;
        }
    }
}
