//! Which pairs pest gives, so that the code that builds the tree can tell which way was taken.
//!
//! Mostly the first pair of an arm says so. Where it would not, the arm starts with a *marker*: a
//! rule that only looks ahead, and so leaves an empty pair.

use proc_macro2::{Ident, TokenStream};
use quartet_grammars::ids::{Id, TokenId};
use quote::quote;

use super::{kind, kinds, scanned};
use crate::{
    names::Names,
    plan::{Action, Arm, Block, Function, Guard, Plan, Step},
    rust::source::{ident, number},
};

pub(super) struct Pairs<'p> {
    pub(super) plan: &'p Plan,
    /// Each with its function and its name.
    pub(super) markers: Vec<(&'p Function, &'p Guard, String)>,
    pub(super) names: Names,
}

impl<'p> Pairs<'p> {
    pub(super) fn new(plan: &'p Plan) -> Self {
        let mut pairs = Self { plan, markers: Vec::new(), names: plan.names.clone() };
        for function in plan.all_functions() {
            function.block.for_each_step(&mut |step| {
                let arms = step.arms().iter().filter(|arm| !arm.guard.look.is_always());
                let unclear = arms
                    .filter(|arm| !arm.guard.is_plain || pairs.starts_with_empty_pair(&arm.block));
                let mut guards = Vec::from_iter(unclear.map(|arm| &arm.guard));
                if let Action::Repeat { again, .. } = &step.action {
                    guards.extend((!again.is_plain && !again.look.is_always()).then_some(again));
                }
                for guard in guards {
                    let name = pairs.names.claim(&format!("{}_ahead", function.name), "ahead");
                    pairs.markers.push((function, guard, name));
                }
            });
        }
        pairs
    }

    pub(super) fn marker(&self, guard: &Guard) -> Option<Ident> {
        self.markers
            .iter()
            .find(|(_, own, _)| std::ptr::eq(*own, guard))
            .map(|(.., name)| ident(name))
    }

    /// A rule needs no pair if it only chooses, or if precedence cuts its text up afterwards.
    pub(super) fn is_silent(&self, function: &Function) -> bool {
        let only_chooses =
            matches!(&function.block.steps[..], [Step { action: Action::Choice(_), .. }])
                && !function.is_list;
        function.has_powers()
            || !function.is_nullable
                && (only_chooses || function.block.calls().is_empty() && !function.is_list)
    }

    fn starts_with_empty_pair(&self, block: &Block) -> bool {
        let mut is_found = false;
        self.visit_first(block, &mut |step| {
            is_found |= step.call().is_some_and(|it| self.plan.function(it.rule).is_nullable)
        });
        is_found
    }

    /// The pairs that an arm can start with.
    pub(super) fn first(&self, arm: &Arm) -> Vec<Ident> {
        let mut first = Vec::from_iter(self.marker(&arm.guard));
        if first.is_empty() {
            self.visit_first(&arm.block, &mut |step| match &step.action {
                Action::Token(tokens) => {
                    first.extend(tokens.iter().map(|&it| ident(&self.plan.tokens[it].function)))
                }
                Action::Call(call) if self.is_silent(self.plan.function(call.rule)) => {}
                Action::Call(call) => first.push(ident(&self.plan.function(call.rule).name)),
                _ => first.extend(step.arms().iter().filter_map(|arm| self.marker(&arm.guard))),
            });
        }
        first.sort();
        first.dedup();
        first
    }

    /// Visits the steps that can give a block's first pair, and says whether it can give none.
    fn visit_first(&self, block: &Block, visit: &mut dyn FnMut(&Step)) -> bool {
        block.steps.iter().all(|step| {
            visit(step);
            let can_be_empty =
                Vec::from_iter(step.arms().iter().map(|arm| self.visit_first(&arm.block, visit)));
            match &step.action {
                Action::Token(_) => false,
                Action::Call(call) => {
                    let callee = self.plan.function(call.rule);
                    self.is_silent(callee) && self.visit_first(&callee.block, visit)
                }
                Action::Choice(_) => can_be_empty.contains(&true),
                Action::Repeat { rounds, .. } => rounds.min == 0,
                _ => true,
            }
        })
    }

    /// The functions that say what a rule of the pest grammar stands for.
    pub(super) fn tables(&self) -> TokenStream {
        let plan = self.plan;
        let tokens = (0..plan.grammar.terminals().len()).map(TokenId::new);
        let (token_rules, token_kinds): (Vec<_>, Vec<_>) =
            tokens.map(|it| (ident(&plan.tokens[it].function), kind(plan, it))).unzip();
        let functions = plan
            .all_functions()
            .filter(|it| !self.is_silent(it))
            .map(|it| (&it.name, it.first.clone()));
        let all =
            functions.chain(self.markers.iter().map(|(_, guard, name)| (name, guard.look.first())));
        let (rules, firsts): (Vec<_>, Vec<_>) =
            all.map(|(name, first)| (ident(name), kinds(plan, &first))).unzip();
        let lexer = (plan.tokens.modes > 0).then(|| {
            let order = plan.tokens.order.iter();
            let (rules, effects): (Vec<_>, Vec<_>) =
                order.map(|&it| (ident(&plan.tokens[it].function), scanned(plan, it))).unzip();
            let modes = (0..plan.tokens.modes).map(|mode| ident(&format!("mode__{mode}")));
            let count = number(plan.tokens.modes);
            quote! {
                const MODES: [Rule; #count] = [#(Rule::#modes),*];

                fn scanned(rule: Rule) -> Option<Scanned> {
                    match rule { #(Rule::#rules => Some(#effects),)* _ => None }
                }
            }
        });
        quote! {
            #lexer

            fn kind(rule: Rule) -> Kind {
                match rule { #(Rule::#token_rules => #token_kinds,)* _ => Kind::Unknown }
            }

            /// pest names a rule that failed at its very start. An error names that rule's first tokens.
            fn starts(rule: Rule) -> Vec<Kind> {
                let kinds: &[Kind] = match rule { #(Rule::#rules => #firsts,)* token => &[kind(token)] };
                kinds.to_vec()
            }
        }
    }
}
