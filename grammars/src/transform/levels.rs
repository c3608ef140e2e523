//! Writes levels of precedence out as rules, one for each level.

use std::collections::BTreeMap;

use super::{draft::Draft, story::Reason};
use crate::{
    analysis::levels::Levelled,
    model::ids::{Id, RuleId},
};

/// `None` if there are too many levels.
pub(super) fn write_out(draft: &mut Draft<'_>) -> Option<()> {
    let Some(Levelled { bnf, originals, .. }) = draft.take_levels().ok()? else { return Some(()) };
    let mut copies: BTreeMap<RuleId, Vec<usize>> = BTreeMap::new();
    for (id, &original) in originals.iter() {
        let so_far = copies.entry(original).or_default();
        if id != original {
            draft.add(original.index(), &format!("_{}", so_far.len()));
        }
        so_far.push(id.index());
        let alternatives = bnf.productions_of(id).map(|it| bnf[it].symbols.clone());
        draft.replace(id.index(), alternatives.collect());
    }
    for levels in copies.values() {
        if levels.iter().any(|&level| draft.has_changed(level)) {
            draft.note(|draft| {
                let rule = |&level: &usize| (level, draft.alternatives(level).clone());
                (Reason::Levels, levels.iter().map(rule).collect())
            });
        }
    }
    Some(())
}
