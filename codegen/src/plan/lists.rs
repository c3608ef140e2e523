//! Turns a list that is written as `List = Item [ "," List ]` into a loop, so that its length is no depth.
//!
//! The rule's body becomes one round, which takes in the other rules that the list goes through. A
//! round that would call the rule again gives a closure instead, which builds its node once the
//! rest of the list is known.

use quartet_grammars::{
    Sets,
    ids::{Id, Per, RuleId},
};

use super::{
    Rules,
    recursion::{can_be_empty, corners},
    steps::{Action, Arm, Block, Step},
    values::{Maker, Value, Variables},
};
use crate::tokens::reaches;

/// How often one list may take a rule in. That would never end for a second loop inside the first.
const MOST_TAKEN_IN: usize = 40;

/// A call that can be the last thing that a rule does. One that `%nest` names is a level, and not such.
pub(super) struct Link {
    to: RuleId,
    /// What the rule reads before it.
    pub(super) before: Vec<Step>,
    /// Whether the rule could end in its place.
    is_optional: bool,
    /// Whether an outer rule could read the same, as with a dangling `else`.
    dangles: bool,
}

fn links(block: &Block) -> Vec<Link> {
    // What a round reads last is followed by the next round.
    let goes_on = matches!(block.value, Value::Make(Maker::More(_), _));
    let Some(at) = block.last().filter(|_| !goes_on) else { return Vec::new() };
    let (step, before) = (&block.steps[at], &block.steps[..at]);
    let is_optional = match &step.action {
        Action::Call(call) if !call.nests => {
            let before = before.to_vec();
            return vec![Link { to: call.rule, before, is_optional: false, dangles: false }];
        }
        Action::Choice(arms) => arms.iter().any(|arm| arm.block.lead().is_none()),
        Action::Option(_) => true,
        _ => return Vec::new(),
    };
    let inner = |arm: &Arm| {
        Vec::from_iter(links(&arm.block).into_iter().map(|link| Link {
            to: link.to,
            before: [before, &link.before].concat(),
            is_optional: link.is_optional || is_optional,
            dangles: link.dangles || arm.guard.is_greedy && is_optional,
        }))
    };
    step.arms().iter().flat_map(inner).collect()
}

pub(super) struct Lists<'p> {
    rules: &'p mut Rules,
    sets: &'p Sets,
    variables: &'p mut Variables,
    links: Per<RuleId, Vec<Link>>,
    pub(super) is_list: Per<RuleId, bool>,
    fuel: usize,
}

impl<'p> Lists<'p> {
    pub(super) fn new(rules: &'p mut Rules, sets: &'p Sets, variables: &'p mut Variables) -> Self {
        let own = |block: &Option<Block>| block.iter().flat_map(links).collect();
        let links = rules.values().iter().map(own).collect();
        let is_list = Per::filled(false, rules.values().len());
        Self { rules, sets, variables, links, is_list, fuel: 0 }
    }

    /// The rules through which `rule` comes back to itself by links alone, if they are a list.
    pub(super) fn circle(&self, rule: RuleId) -> Option<Vec<RuleId>> {
        let count = self.links.values().len();
        let targets = |at| self.links[RuleId::new(at)].iter().map(|link| link.to.index());
        let leads = |from: usize, to: usize| {
            targets(from).any(|next| reaches(next, count, &|at| at == to, targets))
        };
        let is_in = |&other: &usize| leads(rule.index(), other) && leads(other, rule.index());
        let circle = is_in(&rule.index()).then(|| (0..count).filter(is_in).map(RuleId::new))?;
        Some(Vec::from_iter(circle)).filter(|circle| !self.nests(circle))
    }

    pub(super) fn links_in(&self, circle: &[RuleId]) -> Vec<&Link> {
        let all = circle.iter().flat_map(|&rule| &self.links[rule]);
        all.filter(|link| circle.contains(&link.to)).collect()
    }

    /// Prefix operators and statements such as `while` also end with themselves, but each holds the
    /// next. Such a round starts with a token, and the rule has other ways to come back to itself.
    fn nests(&self, circle: &[RuleId]) -> bool {
        let callees = |rule: RuleId| {
            self.rules[rule].iter().flat_map(Block::calls).map(|call| call.rule.index())
        };
        let (links, is_own) = (self.links_in(circle), |at| circle.contains(&RuleId::new(at)));
        let (own, others): (Vec<_>, Vec<_>) =
            circle.iter().flat_map(|&rule| callees(rule)).partition(|&at| is_own(at));
        let comes_back = |&from: &usize| {
            reaches(from, self.links.values().len(), &is_own, |at| callees(RuleId::new(at)))
        };
        let holds_itself = own.len() > links.len();
        let is_nested = match links.iter().any(|link| link.is_optional) {
            true => holds_itself && links.iter().any(|link| link.dangles),
            false => holds_itself || others.iter().any(comes_back),
        };
        is_nested
            && links.iter().all(|link| corners(&link.before, self.sets).is_empty())
            && !circle.iter().all(|rule| self.sets.is_nullable(rule.index()))
    }

    /// Makes the rule one round, if every way round the circle leads through it. Failing that, at
    /// least its calls of itself become a loop.
    pub(super) fn make_round(&mut self, rule: RuleId, circle: &[RuleId]) {
        let Some(block) = self.rules[rule].clone() else { return };
        let others = Vec::from_iter(circle.iter().copied().filter(|&it| !self.is_list[it]));
        let calls_itself = self.links[rule].iter().any(|link| link.to == rule);
        self.fuel = MOST_TAKEN_IN;
        let whole = (others == circle).then(|| self.round(rule, block.clone(), circle)).flatten();
        let round = whole.or_else(|| calls_itself.then(|| self.round(rule, block, &[rule]))?);
        if let Some(mut round) = round {
            round.tidy();
            self.links[rule] = links(&round);
            (self.rules[rule], self.is_list[rule]) = (Some(round), true);
        }
    }

    fn round(&mut self, rule: RuleId, mut block: Block, circle: &[RuleId]) -> Option<Block> {
        let has_more = links(&block).iter().any(|link| circle.contains(&link.to));
        let Some(at) = block.last().filter(|_| has_more) else {
            return Some(Block { value: Value::of(Maker::Last, [block.value]), ..block });
        };
        if let Some(call) = block.steps[at].call().filter(|call| call.rule != rule) {
            self.fuel = self.fuel.checked_sub(1)?;
            let callee = self.rules[call.rule].as_ref()?.renamed(|var| self.variables.another(var));
            return self.round(rule, block.spliced(at, callee), circle);
        }
        let mut last = Block { steps: block.steps.split_off(at), value: block.value };
        if let Some(mut arms) = last.split(0, self.variables) {
            for arm in &mut arms {
                arm.block = self.round(rule, arm.block.clone(), circle)?;
                // Its first token may now be the next round's to read.
                arm.guard.is_plain &= !arm.block.steps.iter().all(|it| can_be_empty(it, self.sets));
            }
            let var = self.variables.add("round");
            block.steps.push(Step { var, action: Action::Choice(arms) });
            return Some(Block { steps: block.steps, value: Value::Var(var) });
        }
        let (rest, end) = (last.steps[0].var, self.variables.add("end"));
        for mark in last.steps.split_off(1) {
            last.substitute(mark.var, &Value::Var(end));
        }
        Some(Block { steps: block.steps, value: Value::of(Maker::More([rest, end]), [last.value]) })
    }
}
