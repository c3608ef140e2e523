//! From the shapes of a rule's type to the steps that read it.

use quartet_grammars::{
    ids::{Id, Per, RuleId, TokenId},
    parts::Binding,
};

use super::{
    guards::Guard,
    steps::{Action, Arm, Block, Call, Step, marks},
    values::{Maker, Value, Variables},
};
use crate::tree::{Choice, Form, Part, Shape, Tree, TypeId, Way, fields};

pub(super) struct Lowering<'t> {
    pub(super) tree: &'t Tree,
    pub(super) variables: &'t mut Variables,
}

impl Lowering<'_> {
    /// Each rule as one choice. An alternative whose operators have several levels is an arm for each.
    pub(super) fn rules(&mut self, bindings: &[Binding]) -> Per<RuleId, Option<Block>> {
        let tree = self.tree;
        let mut of_rule = Per::filled(Vec::new(), tree.rules.values().len());
        // Those of the helpers for brackets come last.
        let own =
            bindings.iter().filter(|binding| binding.rule.index() < tree.rules.values().len());
        own.for_each(|binding| of_rule[binding.rule].push(binding));
        let rule = |(rule, choice): (RuleId, &Option<Choice>)| {
            let Choice { of, ways } = choice.as_ref()?;
            let mut arms = Vec::new();
            for way in ways {
                let block = self.way(*of, way);
                let own = of_rule[rule].iter().filter(|it| it.alternative == way.alternative);
                let bound = Vec::from_iter(own.map(|binding| self.bound(block.clone(), binding)));
                arms.extend(
                    if bound.is_empty() { vec![block] } else { bound }.into_iter().map(Arm::new),
                );
            }
            Some(Block::choice(self.variables.add("node"), arms))
        };
        tree.rules.iter().map(rule).collect()
    }

    fn way(&mut self, of: TypeId, way: &Way) -> Block {
        let (mut steps, mut values) = self.parts(&way.parts);
        if self.tree.types[of].variants[way.variant].form == Form::Fields {
            let [start, end] = marks(self.variables);
            values.push(Value::of(Maker::Span, [start.var, end.var].map(Value::Var)));
            steps = [vec![start], steps, vec![end]].concat();
        }
        Block { steps, value: Value::Make(Maker::Node { of, variant: way.variant }, values) }
    }

    /// The steps, and the value of each field.
    fn parts(&mut self, parts: &[Part]) -> (Vec<Step>, Vec<Value>) {
        let (mut steps, mut values) = (Vec::new(), Vec::new());
        for Part { name, shape } in parts {
            let var = self.variables.add(if name.is_empty() { "token" } else { name });
            steps.push(Step { var, action: self.action(shape) });
            let maker = match shape {
                Shape::Word(_) => continue,
                Shape::Rule { is_boxed: true, .. } => Some(Maker::Boxed),
                Shape::Option(parts) if fields(parts).next().is_none() => Some(Maker::IsSome),
                Shape::Repeat { parts, .. } if fields(parts).next().is_none() => {
                    Some(Maker::Length)
                }
                _ => None,
            };
            values.push(maker.map_or(Value::Var(var), |maker| Value::of(maker, [Value::Var(var)])));
        }
        (steps, values)
    }

    fn action(&mut self, shape: &Shape) -> Action {
        match shape {
            Shape::Word(token) => Action::Token(vec![*token]),
            Shape::Token(tokens) => Action::Token(tokens.clone()),
            &Shape::Rule { rule, nests, .. } => {
                Action::Call(Call { rule, nests, before: None, after: None, min_power: None })
            }
            Shape::Choice(choice) => self.choice(choice),
            Shape::Option(parts) => Action::Option(self.group(parts)),
            Shape::Repeat { parts, rounds } => {
                Action::Repeat { arm: self.group(parts), rounds: *rounds, again: Guard::default() }
            }
        }
    }

    fn choice(&mut self, choice: &Choice) -> Action {
        Action::Choice(choice.ways.iter().map(|way| Arm::new(self.way(choice.of, way))).collect())
    }

    fn group(&mut self, parts: &[Part]) -> Box<Arm> {
        let (steps, values) = self.parts(parts);
        let value = match &steps[..] {
            // The token itself will do to say that it was there.
            [only] if values.is_empty() => Value::Var(only.var),
            _ => Value::group(values),
        };
        Arm::new(Block { steps, value }).into()
    }

    /// An alternative with only the operators of one level, and with that level on its operands.
    fn bound(&mut self, mut block: Block, binding: &Binding) -> Block {
        let mut steps = block.steps.iter_mut();
        for operators in &binding.operators {
            steps.find_map(|step| self.narrow(step, operators));
        }
        if let Some(at) = block.lead()
            && let Action::Call(call) = &mut block.steps[at].action
        {
            call.before = binding.before;
        }
        if let Some(at) = block.last()
            && let Action::Call(call) = &mut block.steps[at].action
        {
            call.after = binding.after;
        }
        block
    }

    /// `None` unless the step is a choice among these operators and others.
    fn narrow(&mut self, step: &mut Step, operators: &[TokenId]) -> Option<()> {
        let mut action = match &step.action {
            Action::Call(call) => self.choice(self.tree.rules[call.rule].as_ref()?),
            other => other.clone(),
        };
        match &mut action {
            Action::Token(tokens)
                if tokens.len() > operators.len()
                    && operators.iter().all(|it| tokens.contains(it)) =>
            {
                *tokens = operators.to_vec();
            }
            Action::Choice(arms) => {
                let mut steps = arms.iter().flat_map(|arm| &arm.block.steps);
                steps
                    .all(|it| it.is_mark() || matches!(it.action, Action::Token(_)))
                    .then_some(())?;
                arms.retain(|Arm { block, .. }| {
                    let first = block.lead().map(|at| &block.steps[at].action);
                    matches!(first, Some(Action::Token(tokens)) if operators.contains(&tokens[0]))
                });
                arms.first()?;
            }
            _ => return None,
        }
        step.action = action;
        Some(())
    }
}
