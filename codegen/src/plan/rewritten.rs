//! The last resort: parsers for a transformed grammar, whose trees have rules that the author did not write.

use quartet_grammars::{Analysis, ConflictKind, Grammar, Transformation};

use super::Plan;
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
    let note = format!(
        "{refusal}, so the grammar was rewritten as by `quartet grammar {}`; the language is the same, \
         but the trees have the new rules",
        flags.join(" ")
    );
    plan.notes.insert(0, note);
    Some(plan)
}
