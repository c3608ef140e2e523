//! How a grammar groups an input, whatever its rules are called.
//!
//! A *group* is a node of two or more tokens. Two kinds do not count, so that the usual ways to
//! write `1 - 2 - 3` from left to right agree: a node that starts where its parent does, as in
//! `E = E - T`, and a *tail* such as `E'` in `E = T E'`, which stands for brackets.

use std::{
    collections::{BTreeSet, HashSet},
    ops::Range,
};

use quartet_grammars::{
    Event, NodeKind, Origin, Reference, Tree,
    ids::{Id, Per, RuleId},
};

use super::{
    letters::Letter,
    rules::{Form, Item, Rules, Shortest},
};

/// The names of the rules that can match nothing, and are used only at the end of an alternative.
pub(super) fn tails(reference: &Reference) -> HashSet<String> {
    let bnf = reference.bnf();
    let early = bnf.productions().iter().flat_map(|it| it.symbols.iter().rev().skip(1));
    let early: HashSet<usize> =
        early.filter_map(|symbol| symbol.nonterminal()).chain([0]).collect();
    let rules = reference.grammar().rules().iter().enumerate();
    let tails = rules.filter(|(it, _)| reference.sets().is_nullable(*it) && !early.contains(it));
    tails.map(|(_, rule)| rule.name.clone()).collect()
}

/// Rules whose words show the groups: a [`Letter::CLOSE`] follows each group or token but the first
/// in its parent. So a sentence of `n` tokens has `2n - 1` letters.
pub(super) fn with_groups(rules: &Rules, references: [&Reference; 2]) -> Rules {
    let count = rules.bodies.values().len();
    let mut is_node = Per::filled(false, count);
    for (start, reference) in rules.starts.into_iter().zip(references) {
        let tails = tails(reference);
        for (index, it) in reference.bnf().nonterminals().iter().enumerate() {
            is_node[RuleId::new(start.index() + index)] =
                matches!(it.origin, Origin::Rule | Origin::Level) && !tails.contains(&it.name);
        }
    }
    // A rule keeps its id for where it is the first thing in a group. A copy is for later places.
    let later = |item: &Item| match *item {
        Item::Letter(Letter::END) => vec![*item],
        Item::Letter(_) => vec![*item, Item::Letter(Letter::CLOSE)],
        Item::Rule(rule) => vec![Item::Rule(RuleId::new(count + rule.index()))],
    };
    let shortest = Shortest::new(rules);
    let can_vanish = |item: Item| shortest.of(&[item]) == 0;
    let mut bodies: Per<RuleId, Vec<Form>> = Per::filled(Vec::new(), 2 * count);
    for (rule, all) in rules.bodies.iter() {
        for body in all {
            // Any item can be the first if those before it vanish. They share rules for the rest.
            let solid = body.iter().position(|&item| !can_vanish(item)).unwrap_or(body.len());
            let mut rest = Form::new();
            for (at, item) in body.iter().enumerate().rev() {
                if at <= solid {
                    bodies[rule].push([&[*item], &rest[..]].concat());
                }
                rest = vec![Item::Rule(bodies.push(vec![[later(item), rest].concat()]))];
            }
        }
        let whole = vec![Item::Rule(rule), Item::Letter(Letter::CLOSE)];
        bodies[RuleId::new(count + rule.index())] = match is_node[rule] {
            true => can_vanish(whole[0]).then(Form::new).into_iter().chain([whole]).collect(),
            false => all.iter().map(|body| body.iter().flat_map(later).collect()).collect(),
        };
    }
    let starts = rules.starts.map(|start| {
        let empty = can_vanish(Item::Rule(start)).then(Form::new);
        bodies.push(empty.into_iter().chain([vec![Item::Rule(start)]]).collect())
    });
    Rules { bodies, starts }
}

/// Whether two trees of `text` have other groups. Where their tokens differ, white space is left
/// out, and a group must have two tokens in both.
pub(super) fn differ(text: &str, trees: [&Tree; 2], tails: &[HashSet<String>; 2]) -> bool {
    let mut leaves: [Vec<Range<usize>>; 2] = trees.map(|tree| {
        let leaves = tree.nodes().filter(|node| node.kind() == NodeKind::Leaf);
        leaves.map(|leaf| leaf.span().range()).filter(|it| !it.is_empty()).collect()
    });
    if leaves[0] != leaves[1] {
        leaves.iter_mut().for_each(|all| all.retain(|it| !text[it.clone()].trim().is_empty()));
    }
    let inside = |side: usize, span: Range<usize>| {
        let [from, to] =
            [span.start, span.end].map(|at| leaves[side].partition_point(|it| it.start < at));
        &leaves[side][from..to]
    };
    let groups = |side: usize| {
        let (mut groups, mut starts) = (BTreeSet::new(), Vec::new());
        for event in trees[side].walk() {
            let Event::Enter(node) = event else {
                starts.pop();
                continue;
            };
            let outer = starts.last().copied();
            match inside(side, node.span().range()) {
                [first, .., last] if !tails[side].contains(node.label()) => {
                    if outer.is_some_and(|outer| outer != first.start)
                        && inside(1 - side, first.start..last.end).len() > 1
                    {
                        groups.insert((first.start, last.end));
                    }
                    starts.push(first.start);
                }
                _ => starts.push(outer.unwrap_or_default()),
            }
        }
        groups
    };
    groups(0) != groups(1)
}
