//! Counts enough calls as levels of nesting that no input can make the parsers recurse without limit.

use std::collections::HashSet;

use quartet_grammars::{
    Event, MAX_DEPTH, Reference,
    ids::{Id, RuleId},
};

use super::{
    Plan, Rules,
    steps::{Action, Block, Call},
};
use crate::tokens::reaches;

/// What a reader expects a level at, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    BetweenTokens,
    AfterToken,
    Elsewhere,
}

/// The calls that `%nest` lines name stay as they are.
pub(super) fn mark(rules: &mut Rules) {
    let all = (0..rules.values().len()).map(RuleId::new);
    let mut callees = Vec::from_iter(all.clone().map(|rule| uncounted(rules, rule)));
    for place in [Place::BetweenTokens, Place::AfterToken, Place::Elsewhere] {
        for rule in all.clone() {
            let Some(block) = &mut rules[rule] else { continue };
            visit(block, None, [false; 2], &mut |call, own| {
                let is_caller = |at| at == rule.index();
                call.nests |= own <= place
                    && reaches(call.rule.index(), callees.len(), &is_caller, |at| {
                        callees[at].iter().copied()
                    });
            });
            callees[rule.index()] = uncounted(rules, rule);
        }
    }
}

fn uncounted(rules: &mut Rules, rule: RuleId) -> Vec<usize> {
    let mut callees = Vec::new();
    for block in rules[rule].iter_mut() {
        visit(block, None, [false; 2], &mut |call, _| {
            callees.extend((!call.nests).then_some(call.rule.index()))
        });
    }
    callees
}

/// Visits each call, but for an operand that binds tighter than its operator: those run out of
/// levels of precedence. `around` says whether there is a token before the block, and one after it.
fn visit(
    block: &mut Block,
    power: Option<u16>,
    around: [bool; 2],
    found: &mut dyn FnMut(&mut Call, Place),
) {
    let is_token =
        Vec::from_iter(block.steps.iter().map(|it| matches!(it.action, Action::Token(_))));
    for (at, step) in block.steps.iter_mut().enumerate() {
        let around = [
            around[0] || is_token[..at].contains(&true),
            around[1] || is_token[at..].contains(&true),
        ];
        match (&mut step.action, around) {
            (Action::Call(call), _) if power.is_some() && call.min_power > power => {}
            (Action::Call(call), [true, true]) => found(call, Place::BetweenTokens),
            (Action::Call(call), [true, false]) => found(call, Place::AfterToken),
            (Action::Call(call), _) => found(call, Place::Elsewhere),
            _ => step
                .arms_mut()
                .iter_mut()
                .for_each(|arm| visit(&mut arm.block, arm.power.or(power), around, found)),
        }
    }
}

/// Whether a sentence surely stays within the limit.
pub(super) fn fits(plan: &Plan, reference: &Reference, sentence: &str) -> bool {
    let calls = plan.all_functions().flat_map(|function| function.block.calls());
    let counted =
        HashSet::<&str>::from_iter(calls.filter(|it| it.nests).map(|it| plan.rule_name(it.rule)));
    // An ambiguous sentence is slow to parse, but it takes a token to go a level deeper.
    if counted.is_empty() || plan.any_step(|step| step.arms().iter().any(|arm| arm.guard.is_greedy))
    {
        let tokens = reference.lexer().tokens(sentence).filter_map(|token| token.terminal());
        return counted.is_empty() || tokens.count() <= MAX_DEPTH;
    }
    let Ok(tree) = reference.parse(sentence) else { return false };
    let mut open: Vec<(&str, usize)> = Vec::new();
    let mut is_first = true;
    for event in tree.walk() {
        if let Event::Enter(node) = event {
            let (parent, depth) = open.last().copied().unwrap_or_default();
            // Left recursion is a loop.
            let is_deeper = counted.contains(node.label()) && !(is_first && parent == node.label());
            open.push((node.label(), depth + usize::from(is_deeper)));
        } else if open.pop().is_some_and(|(_, depth)| depth > MAX_DEPTH) {
            return false;
        }
        is_first = matches!(event, Event::Enter(_));
    }
    true
}
