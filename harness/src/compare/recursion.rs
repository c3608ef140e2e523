//! Rewrites that take left recursion out of the way of a proof. Every rule keeps its language.

use foldhash::HashMap;
use quartet_grammars::ids::{Id, Per, RuleId};

use super::{
    budget::Budget,
    rules::{Form, Item, Normal, Rules, knots},
};

/// Groups `E = E + E | - E | n` to the left, as `E = E + N | N` and `N = - N | n`. Both say that
/// `E` is `N { + N }`. `None` if no rule has itself at both ends of a body.
pub(super) fn grouped_left(rules: &Rules) -> Option<Rules> {
    let mut result = None;
    for (rule, bodies) in rules.bodies.iter() {
        let own = Item::Rule(rule);
        if !bodies
            .iter()
            .any(|it| matches!(it[..], [first, .., last] if first == own && last == own))
        {
            continue;
        }
        let all = &mut result.get_or_insert_with(|| rules.clone()).bodies;
        let operand = all.push(Vec::new());
        all[rule] = vec![vec![Item::Rule(operand)]];
        for mut body in bodies.iter().cloned() {
            if let [_, .., last] = &mut body[..]
                && *last == own
            {
                *last = Item::Rule(operand);
            }
            all[if body.first() == Some(&own) { rule } else { operand }].push(body);
        }
    }
    result
}

/// Each rule with each rule that one of its bodies starts with.
pub(super) fn corners(rules: &Rules) -> impl Iterator<Item = (RuleId, RuleId)> {
    let all = rules.bodies.iter();
    all.flat_map(|(rule, bodies)| bodies.iter().filter_map(move |it| Some((rule, it[0].rule()?))))
}

/// The left-corner transformation of each knot of left-recursive rules.
pub(super) fn without_left_recursion(normal: Normal, budget: &mut Budget) -> Option<Normal> {
    let old = &normal.rules;
    let mut new = old.clone();
    let edges = corners(old).map(|(rule, corner)| (rule.index(), corner.index()));
    for knot in knots(old.bodies.values().len(), edges) {
        let knot: Vec<RuleId> = knot.into_iter().map(RuleId::new).collect();
        if knot.len() > 1 || old.bodies[knot[0]].iter().any(|it| it[0] == Item::Rule(knot[0])) {
            untie(&knot, old, &mut new.bodies, budget)?;
        }
    }
    let mut result = new.normal();
    result.has_empty = normal.has_empty;
    Some(result)
}

/// A member becomes a body that starts outside the knot, and then a new rule for the climb from
/// that body's own rule up to the member.
fn untie(
    knot: &[RuleId],
    old: &Rules,
    new: &mut Per<RuleId, Vec<Form>>,
    budget: &mut Budget,
) -> Option<()> {
    for &member in knot {
        let climbs: HashMap<RuleId, RuleId> =
            knot.iter().map(|&it| (it, new.push(Vec::new()))).collect();
        new[member].clear();
        new[climbs[&member]].push(Form::new());
        for &rule in knot {
            budget.spend(old.bodies[rule].len() * 64)?;
            for body in &old.bodies[rule] {
                let (head, items) = match body[0].rule().and_then(|first| climbs.get(&first)) {
                    Some(&climb) => (climb, &body[1..]),
                    None => (member, &body[..]),
                };
                new[head].push([items, &[Item::Rule(climbs[&rule])]].concat());
            }
        }
    }
    Some(())
}
