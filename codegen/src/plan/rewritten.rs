//! The last resort: parsers for a transformed grammar, whose trees have rules that the author did not write.

use quartet_grammars::{Analysis, ConflictKind, Grammar, MAX_DEPTH, Transformation};

use super::{Plan, lists::last_calls};
use crate::refusal::Refusal;

/// `None` unless the transformations leave no conflict but a dangling `else`.
pub(super) fn plan(written: &Grammar, refusal: &Refusal) -> Option<Plan> {
    if !refusal.is_conflict || written.has_precedence() {
        return None;
    }
    let (mut grammar, mut flags) = (written.clone(), Vec::new());
    let is_recursive = !Analysis::new(written).left_recursion().is_empty();
    let removal = is_recursive.then_some(Transformation::RemoveLeftRecursion);
    for step in removal.into_iter().chain([Transformation::LeftFactor]) {
        grammar = grammar.transform(step).grammar;
        flags.push(format!("--{}", step.name()));
    }
    let analysis = Analysis::new(&grammar);
    let mut conflicts =
        analysis.conflicts().iter().filter(|it| !analysis.unreachable().contains(&it.rule));
    // Operators without precedence also end in such conflicts, but in a list of their own.
    let is_near = conflicts.all(|it| it.kind == ConflictKind::FirstFollow && !is_recursive);
    let mut plan =
        is_near.then(|| Plan::as_written(grammar).ok()).flatten().filter(|it| !it.may_differ)?;
    let mut notes = vec![format!(
        "{refusal}, so the grammar was rewritten as by `quartet grammar {}`; the language is the same, \
         but the trees have the new rules",
        flags.join(" ")
    )];
    let counts_rounds = plan
        .all_functions()
        .any(|it| last_calls(&it.block, false).iter().any(|(call, _)| call.nests));
    notes.extend(counts_rounds.then(|| {
        format!("where the new rules call each other in turn, a list counts as nesting, and so is limited to {MAX_DEPTH} rounds")
    }));
    plan.notes.splice(..0, notes);
    Some(plan)
}
