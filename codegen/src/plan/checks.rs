//! What no parser that is written here can do.

use quartet_grammars::{
    Grammar, Sets,
    ids::{Id, RuleId, TokenId},
};

use super::{
    Rules,
    recursion::corners,
    steps::{Action, Block},
    symbols::Symbols,
};
use crate::{refusal::Refusal, tokens::reaches};

/// Compilers give up on code that is much deeper, and pest writes each counted round out.
const DEEPEST_BLOCK: usize = 16;
const MOST_ROUNDS: usize = 256;

/// Sizes are checked first, since all that follows takes longer for them.
pub(super) fn sizes(grammar: &Grammar, rules: &Rules) -> Result<(), Refusal> {
    for (rule, block) in rules.iter() {
        let (Some(block), mut most) = (block, 0) else { continue };
        block.for_each_step(&mut |step| {
            if let Action::Repeat { rounds, .. } = step.action {
                most = most.max(rounds.max.unwrap_or(rounds.min));
            }
        });
        if depth(block) > DEEPEST_BLOCK {
            let help = "give some of its parts rules of their own";
            return Err(Refusal::of_rule(
                grammar,
                rule,
                "has brackets too deep for one function",
                help,
            ));
        } else if most > MOST_ROUNDS {
            let what = "has a count too large for pest, which writes each round out";
            return Err(Refusal::of_rule(
                grammar,
                rule,
                what,
                "repeat a rule that has a smaller count",
            ));
        }
    }
    Ok(())
}

fn depth(block: &Block) -> usize {
    let arms = block.steps.iter().flat_map(|step| step.arms());
    1 + arms.map(|arm| depth(&arm.block)).max().unwrap_or(0)
}

/// Refuses a loop or a recursion that need not move on through the input.
pub(super) fn progress(
    grammar: &Grammar,
    sets: &Sets,
    rules: &Rules,
    symbols: &mut Symbols,
) -> Result<(), Refusal> {
    let of_rule = |block: &Option<Block>| {
        block.iter().flat_map(|it| corners(&it.steps, sets)).map(RuleId::index).collect()
    };
    let corners: Vec<Vec<usize>> = rules.values().iter().map(of_rule).collect();
    for (rule, block) in rules.iter() {
        let Some(block) = block else { continue };
        let mut rounds = Vec::new();
        block.for_each_step(&mut |step| match &step.action {
            Action::Repeat { arm, rounds: own, .. } => {
                let separator = own.separator.map(super::symbols::Sym::Token);
                // A separator is progress, but an empty list could not be told from an empty item.
                let separator = separator.filter(|_| own.min > 0);
                rounds.push(separator.into_iter().chain(symbols.of(&arm.block.steps)).collect());
            }
            Action::Fold { arms, .. } => {
                rounds.extend(arms.iter().map(|arm| symbols.of(&arm.block.steps)))
            }
            _ => {}
        });
        let comes_back = |&from: &usize| {
            reaches(from, corners.len(), &|at| at == rule.index(), |at| corners[at].iter().copied())
        };
        if rounds.iter().any(|round| symbols.is_nullable(round))
            || corners[rule.index()].iter().any(comes_back)
        {
            let help = "let each round read at least one token";
            return Err(Refusal::of_conflict(
                grammar,
                rule,
                "repeats something that can be empty",
                help,
            ));
        } else if rounds
            .iter()
            .any(|round| symbols.next(round, None).contains(TokenId::END.index()))
        {
            return Err(goes_on(grammar, rule));
        }
    }
    Ok(())
}

pub(super) fn goes_on(grammar: &Grammar, rule: RuleId) -> Refusal {
    let what = "goes on after the end of the input, which could loop for ever";
    Refusal::of_rule(
        grammar,
        rule,
        what,
        "name the end of the input only as the last thing in a rule",
    )
}
