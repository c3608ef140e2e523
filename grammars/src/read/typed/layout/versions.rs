//! Lecture notes give a rule again whenever they talk about it or improve it.

use std::collections::{HashMap, HashSet};

use super::Layout;
use crate::{
    Piece, PieceKind,
    read::typed::lexeme::{Kind, Lexeme},
};

/// Drops the alternatives that an earlier passage has, and warns once if others are added to them.
// given: S -> a | b⏎We saw this rule above.⏎S -> a
// reads: S = "a" | "b" ;
// given: S -> S a | a⏎Now we remove the left recursion.⏎S -> a S | a
// reads: S = S "a" | "a" | "a" S ;
// warns: given again
pub(crate) fn merge_versions(layout: &mut Layout) {
    let mut first_passages: HashMap<String, usize> = HashMap::new();
    let mut seen: HashSet<(String, Vec<String>)> = HashSet::new();
    let mut changed = None;
    layout.definitions.retain_mut(|rule| {
        let name = &rule.name.text;
        let is_again = *first_passages.entry(name.clone()).or_insert(rule.passage) < rule.passage;
        let mut is_new = |items: &&[Lexeme]| {
            seen.insert((name.clone(), items.iter().map(|item| item.text.clone()).collect()))
        };
        let new: Vec<&[Lexeme]> = rule.outer_alternatives().filter(&mut is_new).collect();
        let whole = rule.name.span.to(rule.body.last().unwrap_or(&rule.arrow).span);
        layout.pieces.extend(is_again.then_some(Piece::new(PieceKind::Repeat, whole)));
        if !is_again || new.is_empty() {
            return !is_again;
        }
        changed.get_or_insert_with(|| rule.name.clone());
        rule.body = new.join(&rule.arrow.turned(Kind::Notation, "|"));
        true
    });
    if let Some(Lexeme { text, span, .. }) = changed {
        let message = format!(
            "`{text}` is given again, and has the alternatives of every version; \
             delete the versions that you do not want"
        );
        layout.warn(message, span);
    }
}
