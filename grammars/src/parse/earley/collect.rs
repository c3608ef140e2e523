//! Throws out the calls and links that no item leads to any more, and renumbers the rest.

use super::graph::{Graph, Item, Link, NONE, Waiter};

/// The least that a graph grows by between collections. Short inputs never have one.
pub(super) const LEAST_GARBAGE: usize = 1 << 14;

/// Keeps what `roots` lead to. It gives the size at which the next collection is due.
pub(super) fn collect(graph: &mut Graph, mut roots: Vec<&mut Item>) -> usize {
    collect_calls(graph, &mut roots);
    let of_waiters = graph.waiters.iter_mut().flat_map(|it| [&mut it.item.history, &mut it.chain]);
    let histories = roots.into_iter().map(|item| &mut item.history).chain(of_waiters);
    collect_links(&mut graph.links, histories.collect());
    // Growing by as much as is kept makes all collections together take linear time.
    let growth = graph.size() + LEAST_GARBAGE;
    if !graph.links.is_empty() {
        graph.links.reserve_exact(growth + LEAST_GARBAGE);
    }
    graph.size() + growth
}

fn collect_calls(graph: &mut Graph, roots: &mut [&mut Item]) {
    let callers = |call| graph.waiters_of(call).iter().map(|waiter| waiter.item.call);
    let new_index =
        renumbering(graph.calls.len(), roots.iter().map(|it| it.call).collect(), callers);
    let renumber = |item: Item| Item { call: new_index[item.call as usize], ..item };
    let (mut calls, mut waiters) = (Vec::new(), Vec::new());
    for old in (0..graph.calls.len()).filter(|&old| new_index[old] != NONE) {
        let (mut call, start) = (graph.calls[old].clone(), waiters.len() as u32);
        let own = graph.waiters_of(old as u32).iter();
        waiters.extend(own.map(|&waiter| Waiter { item: renumber(waiter.item), ..waiter }));
        (call.waiters, call.class) = (start..waiters.len() as u32, NONE);
        calls.push(call);
    }
    (graph.calls, graph.waiters) = (calls, waiters);
    roots.iter_mut().for_each(|item| **item = renumber(**item));
}

/// Keeps the links that `roots` lead to.
pub(super) fn collect_links(links: &mut Vec<Link>, roots: Vec<&mut u32>) {
    let targets = |link: u32| {
        let Link { before, inside, .. } = links[link as usize];
        [before, inside]
    };
    let new_index = renumbering(links.len(), roots.iter().map(|root| **root).collect(), targets);
    let renumber = |link: &mut u32| *link = new_index.get(*link as usize).copied().unwrap_or(NONE);
    let mut kept = new_index.iter().map(|&new| new != NONE);
    links.retain_mut(|link| {
        [&mut link.before, &mut link.inside].into_iter().for_each(renumber);
        kept.next() == Some(true)
    });
    roots.into_iter().for_each(renumber);
}

/// A new index for each of `count` nodes that is reached from those on `stack`; `NONE` for the rest.
fn renumbering<T: IntoIterator<Item = u32>>(
    count: usize,
    mut stack: Vec<u32>,
    targets: impl Fn(u32) -> T,
) -> Vec<u32> {
    let mut new_index = vec![NONE; count];
    while let Some(node) = stack.pop() {
        if node != NONE && std::mem::replace(&mut new_index[node as usize], 0) == NONE {
            for target in targets(node) {
                if target != NONE {
                    stack.push(target);
                }
            }
        }
    }
    let reached = new_index.iter_mut().filter(|new| **new != NONE);
    reached.zip(0..).for_each(|(new, index)| *new = index);
    new_index
}
