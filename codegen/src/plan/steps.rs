//! A rule as a small program: steps that read, and then a value that is built from what they read.
//!
//! Since values read nothing, the steps can be moved, shared between alternatives, or taken in from
//! another rule, and the tree is still that of the author's rules.

use std::collections::{BTreeSet, HashMap};

use quartet_grammars::{
    Grouping,
    ids::{Id, LevelId, RuleId, TokenId},
};

use super::{
    guards::Guard,
    values::{Maker, Value, Var, Variables},
};
use crate::tree::Rounds;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub(crate) steps: Vec<Step>,
    pub(crate) value: Value,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) var: Var,
    pub(crate) action: Action,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    /// Where the next token starts.
    Start,
    /// Where the last token ended.
    End,
    /// Any one of these.
    Token(Vec<TokenId>),
    Call(Call),
    /// The first arm whose guard passes.
    Choice(Vec<Arm>),
    Option(Box<Arm>),
    /// With a separator, `again` guards that.
    Repeat {
        arm: Box<Arm>,
        rounds: Rounds,
        again: Guard,
    },
    /// Left recursion. The step's variable starts as `seed`, and each arm makes a new value of it.
    Fold {
        rule: RuleId,
        seed: Value,
        arms: Vec<Arm>,
    },
    /// An error if one of these comes next, as the second `<` of `a < b < c` may be.
    Unless(Vec<TokenId>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Call {
    pub(crate) rule: RuleId,
    /// Whether it is one level of nesting deeper.
    pub(crate) nests: bool,
    /// The level of the operator after it, if it is a left operand.
    pub(crate) before: Option<LevelId>,
    /// The level of the operator before it, if it is a right operand.
    pub(crate) after: Option<(LevelId, Option<Grouping>)>,
    /// For a right operand, the least binding power that an operator inside it needs.
    pub(crate) min_power: Option<u16>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arm {
    pub(crate) guard: Guard,
    /// In a fold, how tightly its operator binds.
    pub(crate) power: Option<u16>,
    pub(crate) block: Block,
}

pub(super) fn power_of(level: LevelId) -> u16 {
    level.index() as u16 + 1
}

impl Arm {
    pub(crate) fn new(block: Block) -> Self {
        Self { guard: Guard::default(), power: None, block }
    }
}

impl Step {
    pub(crate) fn is_mark(&self) -> bool {
        matches!(self.action, Action::Start | Action::End)
    }

    pub(crate) fn call(&self) -> Option<Call> {
        if let Action::Call(call) = self.action { Some(call) } else { None }
    }

    pub(crate) fn arms(&self) -> &[Arm] {
        match &self.action {
            Action::Choice(arms) | Action::Fold { arms, .. } => arms,
            Action::Option(arm) | Action::Repeat { arm, .. } => std::slice::from_ref(arm),
            _ => &[],
        }
    }

    pub(crate) fn arms_mut(&mut self) -> &mut [Arm] {
        match &mut self.action {
            Action::Choice(arms) | Action::Fold { arms, .. } => arms,
            Action::Option(arm) | Action::Repeat { arm, .. } => std::slice::from_mut(arm),
            _ => &mut [],
        }
    }

    /// The variables of earlier steps that it uses.
    pub(crate) fn borrowed(&self) -> Vec<Var> {
        let whole = Block { steps: vec![self.clone()], value: Value::Var(self.var) };
        let mut used = whole.used();
        whole.for_each_step(&mut |step| _ = used.remove(&step.var));
        used.into_iter().collect()
    }
}

impl Block {
    /// A block that is just a choice among `arms`.
    pub(super) fn choice(var: Var, arms: Vec<Arm>) -> Self {
        Self { steps: vec![Step { var, action: Action::Choice(arms) }], value: Value::Var(var) }
    }

    /// The place of the first step that can read.
    pub(crate) fn lead(&self) -> Option<usize> {
        self.steps.iter().position(|step| !step.is_mark())
    }

    /// The place of the last step that can read.
    pub(crate) fn last(&self) -> Option<usize> {
        self.steps.iter().rposition(|step| !step.is_mark())
    }

    pub(crate) fn for_each_step<'b>(&'b self, visit: &mut impl FnMut(&'b Step)) {
        for step in &self.steps {
            visit(step);
            step.arms().iter().for_each(|arm| arm.block.for_each_step(visit));
        }
    }

    /// Visits the blocks inside this one, and then this one.
    pub(crate) fn rewrite(&mut self, visit: &mut impl FnMut(&mut Self)) {
        let arms = self.steps.iter_mut().flat_map(Step::arms_mut);
        arms.for_each(|arm| arm.block.rewrite(visit));
        visit(self);
    }

    pub(crate) fn calls(&self) -> Vec<Call> {
        let mut calls = Vec::new();
        self.for_each_step(&mut |step| calls.extend(step.call()));
        calls
    }

    pub(crate) fn used(&self) -> BTreeSet<Var> {
        let mut used = BTreeSet::new();
        let mut add = |value: &Value| value.for_each_var(&mut |var| _ = used.insert(var));
        add(&self.value);
        self.for_each_step(&mut |step| {
            step.arms().iter().for_each(|arm| add(&arm.block.value));
            if let Action::Fold { seed, .. } = &step.action {
                add(seed);
            }
        });
        used
    }

    fn replace(&mut self, new: &mut impl FnMut(Var) -> Option<Value>) {
        self.rewrite(&mut |block| {
            block.value.replace(new);
            for step in &mut block.steps {
                if let Action::Fold { seed, .. } = &mut step.action {
                    seed.replace(new);
                }
            }
        });
    }

    pub(crate) fn substitute(&mut self, var: Var, value: &Value) {
        self.replace(&mut |used| (used == var).then(|| value.clone()));
    }

    /// The same block, with another variable for each of its steps.
    pub(super) fn renamed(&self, mut another: impl FnMut(Var) -> Var) -> Self {
        let (mut copy, mut new) = (self.clone(), HashMap::new());
        copy.rewrite(&mut |block| {
            for step in &mut block.steps {
                step.var = *new.entry(step.var).or_insert_with(|| another(step.var));
            }
        });
        copy.replace(&mut |var| new.get(&var).copied().map(Value::Var));
        copy
    }

    /// This block, with the steps of `inner` in place of the step `at`.
    pub(super) fn spliced(&self, at: usize, inner: Self) -> Self {
        let mut later = Self { steps: self.steps[at + 1..].to_vec(), value: self.value.clone() };
        later.substitute(self.steps[at].var, &inner.value);
        Self { steps: [&self.steps[..at], &inner.steps, &later.steps].concat(), value: later.value }
    }

    /// An arm for each way through the step `at`, with all of the block's other steps. `None` for a
    /// step that has no ways to tell apart.
    pub(super) fn split(&self, at: usize, variables: &mut Variables) -> Option<Vec<Arm>> {
        let Step { var, action } = &self.steps[at];
        let nothing = |maker| Arm::new(Self { steps: Vec::new(), value: Value::of(maker, []) });
        let mut arms = match action {
            Action::Token(tokens) if tokens.len() > 1 => {
                let steps = |&token| vec![Step { var: *var, action: Action::Token(vec![token]) }];
                tokens
                    .iter()
                    .map(|token| Arm::new(Self { steps: steps(token), value: Value::Var(*var) }))
                    .collect()
            }
            Action::Choice(arms) => arms.clone(),
            Action::Option(arm) => {
                let mut taken = Arm::clone(arm);
                taken.block.value = Value::of(Maker::Option, [taken.block.value]);
                vec![taken, nothing(Maker::Option)]
            }
            Action::Repeat { arm, rounds, .. } => {
                let mut first = arm.block.renamed(|var| variables.another(var));
                let later = Step { var: *var, action: later_rounds(arm, *rounds, variables) };
                let is_last = rounds.max == Some(1);
                let rest = if is_last { Value::of(Maker::List, []) } else { Value::Var(*var) };
                first.steps.extend((!is_last).then_some(later));
                first.value = Value::of(Maker::List, [first.value, rest]);
                [Arm::new(first)]
                    .into_iter()
                    .chain((rounds.min == 0).then(|| nothing(Maker::List)))
                    .collect()
            }
            _ => return None,
        };
        arms.iter_mut().for_each(|arm: &mut Arm| arm.block = self.spliced(at, arm.block.clone()));
        Some(arms)
    }

    /// Takes out the first step that reads, and gives it. The marks before it are replaced by
    /// `marks`, which the caller must set at the same place.
    pub(super) fn take_lead(&mut self, marks: &[Step; 2]) -> Option<Step> {
        let mut taken = Vec::from_iter(self.steps.drain(..=self.lead()?));
        let lead = taken.pop();
        for mark in taken {
            self.substitute(
                mark.var,
                &Value::Var(marks[usize::from(mark.action == Action::End)].var),
            );
        }
        lead
    }

    /// Takes out choices of one, and marks that are not needed.
    pub(super) fn tidy(&mut self) {
        self.rewrite(&mut |block| {
            for at in (0..block.steps.len()).rev() {
                if let Action::Choice(arms) = &block.steps[at].action
                    && let [only] = &arms[..]
                {
                    *block = block.spliced(at, only.block.clone());
                }
            }
            for at in (0..block.steps.len()).rev() {
                let mut earlier = block.steps[..at].iter().rev().take_while(|step| step.is_mark());
                if let Some(same) = earlier.find(|mark| mark.action == block.steps[at].action) {
                    *block =
                        block.spliced(at, Self { steps: Vec::new(), value: Value::Var(same.var) });
                }
            }
            let used = block.used();
            block.steps.retain(|step| !step.is_mark() || used.contains(&step.var));
        });
    }
}

/// A mark of each kind.
pub(super) fn marks(variables: &mut Variables) -> [Step; 2] {
    [("start", Action::Start), ("end", Action::End)]
        .map(|(name, action)| Step { var: variables.add(name), action })
}

/// The rounds of a repetition after its first.
fn later_rounds(
    arm: &Arm,
    Rounds { min, max, separator }: Rounds,
    variables: &mut Variables,
) -> Action {
    let mut arm = Box::new(arm.clone());
    let step = |token| Step { var: variables.add("separator"), action: Action::Token(vec![token]) };
    arm.block.steps.splice(..0, separator.map(step));
    let rounds =
        Rounds { min: min.saturating_sub(1), max: max.map(|max| max - 1), separator: None };
    Action::Repeat { arm, rounds, again: Guard::default() }
}
