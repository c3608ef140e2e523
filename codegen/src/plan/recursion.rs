//! Turns left recursion into a loop, and levels of precedence into binding powers.

use quartet_grammars::{
    Grammar, Grouping, Sets,
    ids::{Id, Per, RuleId, TokenId},
    parts::shifts_by_default,
};

use super::{
    Rules,
    steps::{Action, Arm, Block, Step, marks, power_of},
    values::{Value, Variables},
};
use crate::{refusal::Refusal, tokens::reaches};

/// The most alternatives that are looked at while one rule's left recursion is untangled.
const MOST_ALTERNATIVES: usize = 2_000;

const DECLARE_LEVELS: &str = "say how the operators group with lines such as `%left \"+\" \"-\" ;`, \
    the loosest first; `--rule` adds them to a file in any notation";

struct Untangler<'g> {
    grammar: &'g Grammar,
    sets: &'g Sets,
    written: &'g Rules,
    variables: &'g mut Variables,
    /// The rules that each can call before it has read anything.
    corners: Per<RuleId, Vec<RuleId>>,
    fuel: usize,
}

/// The rules that the start still needs, none of which starts with itself.
pub(super) fn untangle(
    grammar: &Grammar,
    sets: &Sets,
    written: &Rules,
    variables: &mut Variables,
) -> Result<Rules, Refusal> {
    let corners = written
        .values()
        .iter()
        .map(|block| block.iter().flat_map(|it| corners(&it.steps, sets)).collect());
    let mut untangler =
        Untangler { grammar, sets, written, variables, corners: corners.collect(), fuel: 0 };
    let (mut rules, mut waiting): (Rules, _) =
        (Per::filled(None, written.values().len()), vec![RuleId::START]);
    while let Some(rule) = waiting.pop() {
        if rules[rule].is_none() {
            let block = untangler.rule(rule)?;
            waiting.extend(block.calls().iter().map(|call| call.rule));
            rules[rule] = Some(block);
        }
    }
    give_powers(grammar, &mut rules, variables)?;
    Ok(rules)
}

/// The rules that some steps can call before they have read anything.
pub(super) fn corners(steps: &[Step], sets: &Sets) -> Vec<RuleId> {
    let reach = steps.iter().position(|step| !can_be_empty(step, sets));
    let of_step = |step: &Step| {
        let inner = step.arms().iter().flat_map(|arm| corners(&arm.block.steps, sets));
        Vec::from_iter(inner.chain(step.call().map(|call| call.rule)))
    };
    steps.iter().take(reach.map_or(usize::MAX, |at| at + 1)).flat_map(of_step).collect()
}

pub(super) fn can_be_empty(step: &Step, sets: &Sets) -> bool {
    let is_empty = |arm: &Arm| arm.block.steps.iter().all(|step| can_be_empty(step, sets));
    match &step.action {
        Action::Token(_) => false,
        Action::Call(call) => sets.is_nullable(call.rule.index()),
        Action::Choice(arms) => arms.iter().any(is_empty),
        Action::Repeat { arm, rounds, .. } => rounds.min == 0 || is_empty(arm),
        _ => true,
    }
}

impl Untangler<'_> {
    fn rule(&mut self, rule: RuleId) -> Result<Block, Refusal> {
        let written = self.written(rule);
        if !self.leads_to(&written.steps, &[rule]) {
            return Ok(written);
        }
        self.fuel = MOST_ALTERNATIVES;
        let var = written.steps[0].var;
        let (bases, tails) = self.bases_and_tails(&[rule])?;
        let mut block = self.folded(rule, Block::choice(var, bases), &tails);
        block.tidy();
        Ok(block)
    }

    fn written(&mut self, rule: RuleId) -> Block {
        let block = self.written[rule].as_ref().expect("only rules that are used are called");
        block.renamed(|var| self.variables.another(var))
    }

    fn leads_to(&self, steps: &[Step], goals: &[RuleId]) -> bool {
        let targets = |rule| self.corners[RuleId::new(rule)].iter().map(|it| it.index());
        let is_goal = |rule| goals.contains(&RuleId::new(rule));
        let count = self.corners.values().len();
        corners(steps, self.sets).iter().any(|from| reaches(from.index(), count, &is_goal, targets))
    }

    /// The alternatives of the last of the `open` rules, apart from and then with those that start
    /// with it. No alternative comes to an open rule in any other way before it reads.
    fn bases_and_tails(&mut self, open: &[RuleId]) -> Result<(Vec<Arm>, Vec<Block>), Refusal> {
        let (grammar, rule) = (self.grammar, open[open.len() - 1]);
        let tangled = || {
            let help =
                "let each alternative that leads back to the rule start with the rule itself";
            Refusal::of_conflict(
                grammar,
                open[0],
                "has left recursion that no loop can follow",
                help,
            )
        };
        let (mut bases, mut tails, mut waiting) =
            (Vec::new(), Vec::new(), vec![self.written(rule)]);
        while let Some(block) = waiting.pop() {
            self.fuel = self.fuel.checked_sub(1).ok_or_else(tangled)?;
            let lead = block.lead().filter(|_| self.leads_to(&block.steps, open));
            let Some(at) = lead else {
                bases.push(Arm::new(block));
                continue;
            };
            let ways = match block.steps[at].call() {
                Some(call) if call.rule == rule => {
                    tails.push(block);
                    continue;
                }
                Some(call) if open.contains(&call.rule) => {
                    bases.push(Arm::new(block));
                    continue;
                }
                Some(call) if call.before.is_some() => {
                    let help = "call the rule that has all of the operators in its place";
                    return Err(Refusal::of_rule(
                        grammar,
                        open[0],
                        "is an operator that is also used on its own",
                        help,
                    ));
                }
                Some(call) => {
                    let (bases, tails) = self.bases_and_tails(&[open, &[call.rule]].concat())?;
                    bases
                        .into_iter()
                        .map(|base| block.spliced(at, self.folded(call.rule, base.block, &tails)))
                        .collect()
                }
                None => Vec::from_iter(
                    block
                        .split(at, self.variables)
                        .ok_or_else(tangled)?
                        .into_iter()
                        .map(|arm| arm.block),
                ),
            };
            waiting.extend(ways.into_iter().rev());
        }
        Ok((bases, tails))
    }

    /// `base`, and then a loop over what each of `tails` has after its first call.
    fn folded(&mut self, rule: RuleId, mut base: Block, tails: &[Block]) -> Block {
        let Some(first) = tails.first().and_then(|tail| Some(tail.steps[tail.lead()?].var)) else {
            return base;
        };
        let (marks, left) = (marks(self.variables), self.variables.another(first));
        let arm = |tail: &Block| {
            let mut block = tail.renamed(|var| self.variables.another(var));
            let lead = block.take_lead(&marks).expect("a tail starts with a call");
            block.substitute(lead.var, &Value::Var(left));
            Arm { power: lead.call().and_then(|call| call.before).map(power_of), ..Arm::new(block) }
        };
        let fold = Action::Fold { rule, seed: base.value, arms: tails.iter().map(arm).collect() };
        base.steps.splice(..0, marks);
        base.steps.push(Step { var: left, action: fold });
        Block { steps: base.steps, value: Value::Var(left) }
    }
}

/// The arms of the loop that a rule ends with.
pub(crate) fn tails(block: &Block) -> &[Arm] {
    match block.steps.last() {
        Some(Step { action: Action::Fold { arms, .. }, .. }) => arms,
        _ => &[],
    }
}

/// Gives each right operand its least binding power.
fn give_powers(
    grammar: &Grammar,
    rules: &mut Rules,
    variables: &mut Variables,
) -> Result<(), Refusal> {
    let (all, as_yacc) = (rules.clone(), shifts_by_default(grammar));
    let mut refusal = None;
    for (rule, _) in all.iter() {
        let Some(whole) = &mut rules[rule] else { continue };
        if !tails(whole).is_empty() && !as_yacc && has_bare_operand(whole, rule) {
            return Err(unsettled(grammar, rule));
        }
        whole.rewrite(&mut |block| {
            for at in (0..block.steps.len()).rev() {
                let Step { var, action: Action::Call(call) } = &mut block.steps[at] else {
                    continue;
                };
                let (Some((level, grouping)), Some(callee)) = (call.after, &all[call.rule]) else {
                    continue;
                };
                let (tails, power) = (tails(callee), power_of(level));
                let peers = Vec::from_iter(tails.iter().filter(|tail| tail.power == Some(power)));
                let is_open = tails.iter().any(|it| it.power.is_none())
                    || grouping.is_none() && !peers.is_empty();
                if is_open && !as_yacc {
                    refusal = Some(unsettled(grammar, call.rule));
                }
                let groups_left = matches!(grouping, Some(Grouping::Left | Grouping::Neither));
                let has_powers = tails.iter().any(|tail| tail.power.is_some());
                call.min_power = has_powers.then_some(power + u16::from(groups_left));
                if grouping == Some(Grouping::Neither) && !peers.is_empty() {
                    let tokens = peers.iter().map(|peer| operator_tokens(&peer.block, &all));
                    let Some(tokens) = tokens.collect::<Option<Vec<_>>>() else {
                        let what = "has a `%nonassoc` operator that is more than a token";
                        refusal = Some(Refusal::of_rule(
                            grammar,
                            call.rule,
                            what,
                            "write a rule for its level",
                        ));
                        continue;
                    };
                    let mut tokens = tokens.concat();
                    tokens.sort();
                    tokens.dedup();
                    let unless =
                        Step { var: variables.another(*var), action: Action::Unless(tokens) };
                    block.steps.insert(at + 1, unless);
                }
            }
        });
    }
    refusal.map_or(Ok(()), Err)
}

/// Whether an alternative of a left-recursive rule ends with the rule, and has no level.
fn has_bare_operand(block: &Block, rule: RuleId) -> bool {
    fn ends_bare(steps: &[Step], rule: RuleId) -> bool {
        match steps.iter().rfind(|step| !step.is_mark()).map(|step| &step.action) {
            Some(Action::Call(call)) => call.rule == rule && call.after.is_none(),
            Some(Action::Choice(arms)) => arms.iter().any(|arm| ends_bare(&arm.block.steps, rule)),
            _ => false,
        }
    }
    let bases = &block.steps[..block.steps.len() - 1];
    ends_bare(bases, rule) || tails(block).iter().any(|tail| ends_bare(&tail.block.steps, rule))
}

fn unsettled(grammar: &Grammar, rule: RuleId) -> Refusal {
    Refusal::of_conflict(
        grammar,
        rule,
        "has operators whose precedence is not given",
        DECLARE_LEVELS,
    )
}

/// The tokens that a block starts with, if it starts with a token or a choice of tokens.
fn operator_tokens(block: &Block, rules: &Rules) -> Option<Vec<TokenId>> {
    match &block.steps[block.lead()?].action {
        Action::Token(tokens) => Some(tokens.clone()),
        Action::Call(call) => {
            let callee = rules[call.rule].as_ref().filter(|it| it.calls().is_empty())?;
            operator_tokens(callee, rules)
        }
        Action::Choice(arms) => {
            let all = arms.iter().map(|arm| operator_tokens(&arm.block, rules));
            Some(all.collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}
