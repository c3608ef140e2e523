//! Gives every arm its guard. Arms that start alike share that start, and where a few tokens do
//! not decide, the rules that they start with are written out until they do start alike.

use quartet_grammars::{
    Sets,
    ids::{Id, RuleId, TokenId},
};

use super::{
    Rules,
    guards::{Guard, Look},
    lookahead::{Conflict, decide},
    recursion::{can_be_empty, corners, tails},
    steps::{Action, Arm, Block, Step, marks},
    symbols::{Sym, Symbols},
    values::{Value, Var, Variables},
};
use crate::tokens::reaches;

/// The most tokens to look ahead, and how often a step of one rule may be written out. Only a rule
/// that cannot do with a few tokens looks further.
const ATTEMPTS: [(Option<usize>, usize); 4] =
    [(Some(3), 24), (None, 8), (Some(3), 150), (None, 60)];

pub(super) struct Decider<'p> {
    pub(super) rules: &'p Rules,
    pub(super) sets: &'p Sets,
    pub(super) symbols: Symbols,
    pub(super) variables: &'p mut Variables,
}

/// A place where the grammar is ambiguous, and the parsers take the first way.
#[derive(Clone)]
pub(super) struct Tie {
    pub(super) tokens: Vec<TokenId>,
    /// Whether the other way is to leave an optional part out, as with a dangling `else`.
    pub(super) is_dangling: bool,
}

struct Attempt<'d, 'p> {
    decider: &'d mut Decider<'p>,
    rule: RuleId,
    depth: Option<usize>,
    fuel: usize,
    ties: Vec<Tie>,
}

impl Decider<'_> {
    /// The rule with its guards, or the tokens after which it still cannot choose.
    pub(super) fn rule(
        &mut self,
        rule: RuleId,
        written: &Block,
    ) -> Result<(Block, Vec<Tie>), Vec<TokenId>> {
        let (mut first_conflict, mut hopeless) = (None, Vec::new());
        for (depth, fuel) in ATTEMPTS {
            if hopeless.contains(&depth) {
                continue;
            }
            let mut attempt = Attempt { decider: self, rule, depth, fuel, ties: Vec::new() };
            match attempt.block(written.clone(), &[]) {
                Ok(block) => return Ok((block, attempt.ties)),
                Err(conflict) => _ = first_conflict.get_or_insert(conflict.tokens),
            }
            // More fuel is no help where some was left over.
            hopeless.extend((attempt.fuel > 0).then_some(depth));
        }
        Err(first_conflict.unwrap_or_default())
    }
}

impl Attempt<'_, '_> {
    fn symbols(&mut self, steps: &[Step], after: &[Sym]) -> Vec<Sym> {
        [self.decider.symbols.of(steps), after.to_vec()].concat()
    }

    fn is_nullable(&self, arm: &Arm) -> bool {
        arm.block.steps.iter().all(|step| can_be_empty(step, self.decider.sets))
    }

    fn block(&mut self, mut block: Block, after: &[Sym]) -> Result<Block, Conflict> {
        for at in 0..block.steps.len() {
            if block.steps[at].arms().is_empty() {
                continue;
            }
            let (rest, ties) = (self.symbols(&block.steps[at + 1..], after), self.ties.len());
            let conflict = match self.step(block.steps[at].clone(), &rest) {
                Ok(step) => {
                    block.steps[at] = step;
                    continue;
                }
                Err(conflict) => conflict,
            };
            // In `[ a "=" ] a`, the two ways start alike once each has what follows the option.
            // And the rounds of a count can each have a guard of their own once they are written out.
            let may_help = match block.steps[at].action {
                Action::Repeat { rounds, .. } => rounds.max.is_some(),
                Action::Fold { .. } => false,
                _ => block.last() != Some(at),
            };
            if !may_help || !tails(&block).is_empty() || self.fuel == 0 {
                return Err(conflict);
            }
            self.fuel -= 1;
            self.ties.truncate(ties);
            let later = Block { steps: block.steps.split_off(at), value: block.value };
            let var = self.decider.variables.add("node");
            let arms = later.split(0, self.decider.variables).unwrap_or_default();
            block.steps.push(
                self.step(Step { var, action: Action::Choice(arms) }, after)
                    .map_err(|_| conflict)?,
            );
            return Ok(Block { steps: block.steps, value: Value::Var(var) });
        }
        Ok(block)
    }

    fn step(&mut self, mut step: Step, after: &[Sym]) -> Result<Step, Conflict> {
        if matches!(&step.action, Action::Option(arm) if self.is_nullable(arm)) {
            let option = Block { value: Value::Var(step.var), steps: vec![step.clone()] };
            step.action =
                Action::Choice(option.split(0, self.decider.variables).unwrap_or_default());
        }
        let after_arm = self.decider.symbols.after_arm(&step, after);
        match &mut step.action {
            Action::Choice(arms) => self.choose(arms, &after_arm, None)?,
            Action::Fold { arms, .. } => self.choose(arms, &after_arm, Some(after))?,
            Action::Option(arm) => {
                arm.guard = self.enter(&arm.block.steps, &after_arm, after, true)?
            }
            Action::Repeat { arm, rounds, again } => {
                let is_fixed =
                    rounds.max == Some(rounds.min) || rounds.separator.is_some() && rounds.min > 0;
                if !is_fixed {
                    arm.guard = self.enter(&arm.block.steps, &after_arm, after, false)?;
                }
                if let Some(separator) = rounds.separator {
                    let later = self.symbols(&arm.block.steps, &after_arm);
                    let separator = Step { var: step.var, action: Action::Token(vec![separator]) };
                    *again = self.enter(&[separator], &later, after, false)?;
                }
            }
            _ => {}
        }
        for arm in step.arms_mut() {
            arm.block = self.block(arm.block.clone(), &after_arm)?;
        }
        Ok(step)
    }

    /// The guard of `steps` that cannot be empty, where the other way is to go on with `exit`.
    fn enter(
        &mut self,
        steps: &[Step],
        after: &[Sym],
        exit: &[Sym],
        is_option: bool,
    ) -> Result<Guard, Conflict> {
        let mut guards = self.guards(&[steps], after, Some(exit), is_option)?;
        Ok(guards.remove(0).unwrap_or_else(|| Guard {
            look: Look(vec![(Vec::new(), Look::default())]),
            ..Guard::default()
        }))
    }

    /// A guard for each way, or `None` for one that is never taken.
    fn guards(
        &mut self,
        ways: &[&[Step]],
        after: &[Sym],
        exit: Option<&[Sym]>,
        is_option: bool,
    ) -> Result<Vec<Option<Guard>>, Conflict> {
        let own = Vec::from_iter(ways.iter().map(|steps| self.symbols(steps, &[])));
        let whole = own.iter().map(|own| [own, after].concat()).chain(exit.map(<[Sym]>::to_vec));
        let symbols = &self.decider.symbols;
        let decision = decide(symbols, self.rule, whole.collect(), self.depth)?;
        self.ties.extend(decision.ties.iter().map(|tie| {
            let is_left_out = own.get(tie.ways[1]).map_or(is_option, Vec::is_empty);
            Tie { tokens: tie.tokens.clone(), is_dangling: is_left_out && tie.tokens.len() == 1 }
        }));
        let last = decision.machines.iter().rposition(Option::is_some);
        let guard = |(way, (machine, own)): (usize, (Option<_>, &Vec<Sym>))| {
            let (guard, is_nullable) = (Guard::new(machine?), symbols.is_nullable(own));
            if is_nullable && last == Some(way) {
                return Some(Guard::default());
            }
            let is_first = symbols.next(own, None).ones().map(TokenId::new).eq(guard.look.first());
            let is_greedy = decision.ties.iter().any(|tie| tie.ways[0] == way);
            Some(Guard {
                is_plain: is_first && !is_nullable && !guard.is_deep(),
                is_greedy,
                ..guard
            })
        };
        Ok(decision.machines.into_iter().zip(&own).enumerate().map(guard).collect())
    }

    /// A loop has an `exit` as well.
    fn choose(
        &mut self,
        arms: &mut Vec<Arm>,
        after: &[Sym],
        exit: Option<&[Sym]>,
    ) -> Result<(), Conflict> {
        let mut first_conflict = None;
        loop {
            *arms = self.factored(std::mem::take(arms));
            arms.sort_by_key(|arm| self.is_nullable(arm));
            let ways = Vec::from_iter(arms.iter().map(|arm| &arm.block.steps[..]));
            let conflict = match self.guards(&ways, after, exit, false) {
                Ok(guards) => {
                    let guarded = std::mem::take(arms).into_iter().zip(guards);
                    *arms = guarded
                        .filter_map(|(arm, guard)| Some(Arm { guard: guard?, ..arm }))
                        .collect();
                    return Ok(());
                }
                Err(conflict) => conflict,
            };
            let ways = conflict.ways;
            let conflict = first_conflict.get_or_insert(conflict);
            self.unfold_either(arms, ways).ok_or_else(|| conflict.clone())?;
        }
    }

    /// Joins the arms that start with the same step.
    fn factored(&mut self, arms: Vec<Arm>) -> Vec<Arm> {
        let mut groups: Vec<(Option<Block>, Vec<Arm>)> = Vec::new();
        for arm in arms {
            let key = arm.block.lead().map(|at| canonical(&arm.block.steps[at]));
            match groups
                .iter_mut()
                .find(|(known, all)| key.is_some() && *known == key && all[0].power == arm.power)
            {
                Some((_, all)) => all.push(arm),
                None => groups.push((key, vec![arm])),
            }
        }
        let join = |(_, mut all): (_, Vec<Arm>)| {
            if all.len() == 1 {
                return all.remove(0);
            }
            let (marks, power) = (marks(self.decider.variables), all[0].power);
            let mut shared: Option<Step> = None;
            for arm in &mut all {
                let lead = arm.block.take_lead(&marks).expect("they start alike");
                let var = lead.var;
                arm.block.substitute(var, &Value::Var(shared.get_or_insert(lead).var));
                arm.power = None;
            }
            let mut block = Block::choice(self.decider.variables.add("node"), all);
            block.steps.splice(..0, marks.into_iter().chain(shared));
            Arm { power, ..Arm::new(block) }
        };
        groups.into_iter().map(join).collect()
    }

    /// Writes out the first step of one of two arms. Best is the one that the other's is a part of.
    fn unfold_either(&mut self, arms: &mut Vec<Arm>, [one, other]: [usize; 2]) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        let lead =
            |way: usize| arms.get(way).and_then(|arm| Some(&arm.block.steps[arm.block.lead()?]));
        let (first, second) = (lead(one)?, lead(other)?);
        let order = if self.starts_with(second, first) { [other, one] } else { [one, other] };
        let (way, new) =
            order.into_iter().find_map(|way| Some((way, self.unfolded(&arms[way].block)?)))?;
        let power = arms[way].power;
        arms.splice(way..=way, new.into_iter().map(|arm| Arm { power, ..arm }));
        Some(())
    }

    fn starts_with(&self, outer: &Step, inner: &Step) -> bool {
        let Decider { rules, sets, .. } = &*self.decider;
        let Some(goal) = inner.call() else {
            return outer.call().is_some() && inner.arms().is_empty();
        };
        let targets = |rule| {
            let block = rules[RuleId::new(rule)].iter();
            block.flat_map(|block| corners(&block.steps, sets)).map(RuleId::index)
        };
        let is_goal = |rule| rule == goal.rule.index();
        let starts = corners(std::slice::from_ref(outer), sets);
        starts.iter().any(|from| reaches(from.index(), rules.values().len(), &is_goal, targets))
    }

    fn unfolded(&mut self, block: &Block) -> Option<Vec<Arm>> {
        let (at, Decider { rules, variables, .. }) = (block.lead()?, &mut *self.decider);
        let Some(call) = block.steps[at].call() else { return block.split(at, variables) };
        let callee = rules[call.rule]
            .as_ref()
            .filter(|it| tails(it).iter().all(|arm| arm.power.is_none()))?;
        let mut callee = callee.renamed(|var| variables.another(var));
        callee.tidy();
        Some(vec![Arm::new(block.spliced(at, callee))])
    }
}

/// A form of a step that is equal for all steps that read and build the same.
fn canonical(step: &Step) -> Block {
    let mut count = usize::MAX;
    let whole = Block { steps: vec![step.clone()], value: Value::Var(step.var) };
    let mut block = whole.renamed(|_| {
        count -= 1;
        Var::new(count)
    });
    if let Action::Call(call) = &mut block.steps[0].action {
        call.nests = false;
    }
    block
}
