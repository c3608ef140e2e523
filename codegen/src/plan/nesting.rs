//! Finds the places where a grammar without `%nest` lines nests.
//!
//! A rule nests if it comes back to itself and has more to read afterwards, as `"(" Expr ")"` does.
//! `List = Item [ "," List ]` has nothing more to read, so it is long and not deep.

use std::collections::HashMap;

use quartet_grammars::{Event, Tree, TreeNode};

use super::item::Item;
use crate::tokens::reaches;

/// Marks enough calls as [`Item::Nested`] that every way to nest goes through one.
pub(super) fn mark(bodies: &mut [Item]) {
    // Calls between two tokens come first, since a reader expects a level there.
    for only_brackets in [true, false] {
        for rule in 0..bodies.len() {
            let calls: Vec<Vec<usize>> = bodies.iter().map(unmarked_calls).collect();
            let returns =
                |from| reaches(from, calls.len(), &|at| at == rule, |at| calls[at].clone());
            let recurses = |item: &Item| unmarked_calls(item).into_iter().any(returns);
            match only_brackets {
                true => bodies[rule].rewrite(&mut |item| mark_brackets(item, &recurses)),
                false => mark_calls(&mut bodies[rule], true, &recurses),
            }
        }
    }
}

/// A number of levels that a concrete tree does not pass, given each rule's name and body.
pub(super) fn bound<'r>(rules: impl Iterator<Item = (&'r str, &'r Item)>, tree: &Tree) -> usize {
    let by_name: HashMap<&str, usize> = rules.map(|(name, body)| (name, levels(body))).collect();
    let levels = |node: TreeNode| by_name.get(node.label()).copied().unwrap_or(0);
    let (mut depth, mut deepest) = (0, 0);
    for event in tree.walk() {
        match event {
            Event::Enter(node) => depth += levels(node),
            Event::Leave(node) => depth -= levels(node),
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// The most levels that can be open at once inside `item`, apart from those of the rules it calls.
fn levels(item: &Item) -> usize {
    usize::from(matches!(item, Item::Nested(_)))
        + item.parts().iter().map(levels).max().unwrap_or(0)
}

fn mark_brackets(item: &mut Item, recurses: &impl Fn(&Item) -> bool) {
    if let Item::Sequence(items) = item
        && let [Item::Token(_), inside @ .., Item::Token(_)] = &items[..]
        && let Some(first) = inside.iter().position(recurses)
        && let Some(last) = inside.iter().rposition(recurses)
    {
        let inside = Item::sequence(items.drain(first + 1..=last + 1));
        items.insert(first + 1, Item::Nested(Box::new(inside)));
    }
}

fn mark_calls(item: &mut Item, is_last: bool, recurses: &impl Fn(&Item) -> bool) {
    match item {
        Item::Rule(_) if !is_last && recurses(item) => *item = Item::Nested(Box::new(item.clone())),
        Item::Nested(_) => {}
        Item::Sequence(items) => {
            for (later, item) in items.iter_mut().rev().enumerate() {
                mark_calls(item, is_last && later == 0, recurses);
            }
        }
        _ => {
            let is_last = is_last && !matches!(item, Item::Repeat { max, .. } if *max != Some(1));
            item.parts_mut().iter_mut().for_each(|part| mark_calls(part, is_last, recurses));
        }
    }
}

fn unmarked_calls(item: &Item) -> Vec<usize> {
    match item {
        Item::Rule(rule) => vec![*rule],
        Item::Nested(_) => Vec::new(),
        _ => item.parts().iter().flat_map(unmarked_calls).collect(),
    }
}
