//! Turns a list that is written as `List = Item [ "," List ]` into a loop, so that its length is no depth.
//!
//! The rule's body becomes one round. A round that would call the rule again gives a closure
//! instead, which builds its node once the rest of the list is known.

use quartet_grammars::{Sets, ids::RuleId};

use super::{
    Rules,
    recursion::can_be_empty,
    steps::{Action, Block, Call, Step},
    values::{Maker, Value, Variables},
};

/// The calls that can be the last thing that a block does, each with whether it could be left out.
pub(super) fn last_calls(block: &Block, is_optional: bool) -> Vec<(Call, bool)> {
    let Some(step) = block.last().map(|at| &block.steps[at]) else { return Vec::new() };
    let is_optional = match &step.action {
        Action::Call(call) => return vec![(*call, is_optional)],
        Action::Choice(arms) => arms.iter().any(|arm| arm.block.lead().is_none()),
        Action::Option(_) => true,
        _ => return Vec::new(),
    };
    step.arms().iter().flat_map(|arm| last_calls(&arm.block, is_optional)).collect()
}

/// A call that `%nest` names is a level, and no round.
fn goes_on(call: Call, list: RuleId) -> bool {
    call.rule == list && !call.nests
}

/// Takes in the rules through which a list comes back to itself, as `Tail` is in
/// `List = Item Tail` and `Tail = "," List | ε`.
pub(super) fn join(rule: RuleId, rules: &Rules, variables: &mut Variables) -> Option<Block> {
    let mut block = rules[rule].clone()?;
    block.tidy();
    let at = block.last();
    let callee = at.and_then(|at| block.steps[at].call()).filter(|it| !it.nests && it.rule != rule);
    let callee = callee.and_then(|call| rules[call.rule].as_ref());
    let comes_back = |callee: &&Block| {
        last_calls(callee, false)
            .iter()
            .any(|&(call, is_optional)| goes_on(call, rule) && is_optional)
    };
    Some(match at.zip(callee.filter(comes_back)) {
        Some((at, callee)) => block.spliced(at, callee.renamed(|var| variables.another(var))),
        None => block,
    })
}

/// Makes the block one round, if the rule is a list.
pub(super) fn make_round(
    rule: RuleId,
    block: &mut Block,
    sets: &Sets,
    variables: &mut Variables,
) -> bool {
    let own = Vec::from_iter(
        last_calls(block, false).into_iter().filter(|&(call, _)| goes_on(call, rule)),
    );
    // A rule that also calls itself in its middle, as `if` does, nests anyway.
    let all = block.calls().iter().filter(|call| call.rule == rule).count();
    let is_list = own.len() == all && own.iter().any(|&(_, is_optional)| is_optional);
    if is_list {
        *block = round(rule, block.clone(), sets, variables);
    }
    is_list
}

fn round(rule: RuleId, mut block: Block, sets: &Sets, variables: &mut Variables) -> Block {
    let has_more = last_calls(&block, false).iter().any(|&(call, _)| goes_on(call, rule));
    let Some(at) = block.last().filter(|_| has_more) else {
        return Block { value: Value::of(Maker::Last, [block.value]), ..block };
    };
    let mut last = Block { steps: block.steps.split_off(at), value: block.value };
    if let Some(mut arms) = last.split(0, variables) {
        for arm in &mut arms {
            arm.block = round(rule, arm.block.clone(), sets, variables);
            // Its first token may now be the next round's to read.
            arm.guard.is_plain &= !arm.block.steps.iter().all(|step| can_be_empty(step, sets));
        }
        let var = variables.add("round");
        block.steps.push(Step { var, action: Action::Choice(arms) });
        return Block { steps: block.steps, value: Value::Var(var) };
    }
    let (rest, end) = (last.steps[0].var, variables.add("end"));
    for mark in last.steps.split_off(1) {
        last.substitute(mark.var, &Value::Var(end));
    }
    Block { steps: block.steps, value: Value::of(Maker::More([rest, end]), [last.value]) }
}
