//! Puts a `Box` only where a type would hold itself, and finds the types that borrow.

use quartet_grammars::ids::{Id, Per, RuleId};

use super::{Part, Shape, Tree, TypeId};

pub(super) fn add(tree: &mut Tree) {
    let count = tree.rules.values().len();
    // A search through what each rule holds in place. Only a step back to a rule that is still
    // open needs a box, and such a step leads to a rule that is finished no earlier.
    let mut held: Per<RuleId, Vec<RuleId>> = Per::filled(Vec::new(), count);
    for rule in (0..count).map(RuleId::new) {
        for way in tree.rules[rule].iter_mut().flat_map(|choice| &mut choice.ways) {
            visit_held(&mut way.parts, &mut |inner, _| held[rule].push(inner));
        }
    }
    let (mut is_seen, mut rank) = (Per::filled(false, count), Per::filled(0, count));
    let mut stack = Vec::from_iter(tree.used_rules().map(|(rule, _)| (rule, false)));
    stack.reverse();
    let mut finished = 0;
    while let Some((rule, is_finished)) = stack.pop() {
        if is_finished {
            finished += 1;
            rank[rule] = finished;
        } else if !std::mem::replace(&mut is_seen[rule], true) {
            stack.push((rule, true));
            stack.extend(held[rule].iter().rev().map(|&inner| (inner, false)));
        }
    }
    let set = |owner: RuleId, parts: &mut [Part]| {
        visit_held(parts, &mut |inner, is_boxed| *is_boxed = rank[inner] >= rank[owner]);
    };
    for rule in (0..count).map(RuleId::new) {
        let ways = tree.rules[rule].iter_mut().flat_map(|choice| &mut choice.ways);
        ways.for_each(|way| set(rule, &mut way.parts));
    }
    let types = (0..tree.types.values().len()).map(TypeId::new);
    for id in types.clone() {
        let owner = tree.types[id].rule;
        tree.types[id].variants.iter_mut().for_each(|variant| set(owner, &mut variant.parts));
    }
    unbox_in_lists(tree);
    let starts_to_borrow = |tree: &Tree, id: TypeId| {
        let of = &tree.types[id];
        !of.borrows && of.variants.iter().any(|variant| borrows(tree, &variant.parts))
    };
    loop {
        let found = Vec::from_iter(types.clone().filter(|&id| starts_to_borrow(tree, id)));
        if found.is_empty() {
            return;
        }
        found.into_iter().for_each(|id| tree.types[id].borrows = true);
    }
}

/// Visits the rules that are held in place. A `Vec` keeps its items elsewhere.
fn visit_held(parts: &mut [Part], visit: &mut impl FnMut(RuleId, &mut bool)) {
    for part in parts {
        match &mut part.shape {
            Shape::Rule { rule, is_boxed, .. } => visit(*rule, is_boxed),
            Shape::Choice(choice) => {
                choice.ways.iter_mut().for_each(|way| visit_held(&mut way.parts, visit))
            }
            Shape::Option(parts) => visit_held(parts, visit),
            Shape::Word(_) | Shape::Token(_) | Shape::Repeat { .. } => {}
        }
    }
}

/// A type that is made for a part of a list is itself inside the `Vec`, and needs no boxes.
fn unbox_in_lists(tree: &mut Tree) {
    fn listed(parts: &[Part], is_in_list: bool, found: &mut Vec<TypeId>) {
        for part in parts {
            match &part.shape {
                Shape::Choice(choice) => {
                    found.extend(is_in_list.then_some(choice.of));
                    choice.ways.iter().for_each(|way| listed(&way.parts, is_in_list, found));
                }
                Shape::Option(parts) => listed(parts, is_in_list, found),
                Shape::Repeat { parts, .. } => listed(parts, true, found),
                _ => {}
            }
        }
    }
    let mut found = Vec::new();
    let ways = tree.used_rules().flat_map(|(_, choice)| &choice.ways);
    ways.for_each(|way| listed(&way.parts, false, &mut found));
    for id in found {
        for variant in &mut tree.types[id].variants {
            visit_held(&mut variant.parts, &mut |_, is_boxed| *is_boxed = false);
        }
    }
}

fn borrows(tree: &Tree, parts: &[Part]) -> bool {
    parts.iter().any(|part| match &part.shape {
        Shape::Word(_) => false,
        Shape::Token(_) => true,
        Shape::Rule { rule, .. } => tree.types[tree.type_of(*rule)].borrows,
        Shape::Choice(choice) => tree.types[choice.of].borrows,
        Shape::Option(parts) | Shape::Repeat { parts, .. } => borrows(tree, parts),
    })
}
