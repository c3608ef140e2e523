//! Throws out the calls and links that no item leads to any more, and renumbers the rest.

use super::chart::{Chart, Item, LEAST_GARBAGE, Link, NONE};

impl Chart<'_> {
    pub(super) fn size(&self) -> usize {
        self.calls.len() + self.waiters.len() + self.links.len()
    }

    /// The memory in use, with what a collection or a walk over the links adds for a while.
    pub(super) fn bytes(&self) -> usize {
        2 * (size_of_val(&*self.calls) + size_of_val(&*self.waiters) + size_of_val(&*self.links))
    }

    pub(super) fn collect(&mut self) {
        self.collect_calls();
        let items = self.items.iter_mut().map(|(item, _)| item).chain(&mut self.waiters);
        let chains = self.calls.iter_mut().map(|call| &mut call.chain);
        collect_links(&mut self.links, items.map(|item| &mut item.history).chain(chains).collect());
        // Growing by a share of what is kept makes all collections together take linear time.
        let growth = self.size() / 2 + LEAST_GARBAGE;
        self.next_collection = self.size() + growth;
        self.links.reserve_exact(growth + LEAST_GARBAGE);
    }

    fn collect_calls(&mut self) {
        let waiters_of = |call: u32| {
            let waiters = &self.calls[call as usize].waiters;
            &self.waiters[waiters.start as usize..waiters.end as usize]
        };
        let roots = self.items.iter().map(|(item, _)| item.call).collect();
        let callers = |call| waiters_of(call).iter().map(|waiter| waiter.call);
        let new_index = renumbering(self.calls.len(), roots, callers);
        let renumber = |item: &Item| Item { call: new_index[item.call as usize], ..*item };
        let (mut calls, mut waiters) = (Vec::new(), Vec::new());
        for old in (0..self.calls.len()).filter(|&old| new_index[old] != NONE) {
            let (mut call, start) = (self.calls[old].clone(), waiters.len() as u32);
            waiters.extend(waiters_of(old as u32).iter().map(renumber));
            call.waiters = start..waiters.len() as u32;
            calls.push(call);
        }
        (self.calls, self.waiters) = (calls, waiters);
        self.items.iter_mut().for_each(|(item, _)| *item = renumber(item));
    }
}

/// Keeps the links that `roots` lead to.
pub(super) fn collect_links(links: &mut Vec<Link>, roots: Vec<&mut u32>) {
    let targets = |link: u32| {
        let Link { before, inside, other, .. } = links[link as usize];
        [before, inside, other]
    };
    let new_index = renumbering(links.len(), roots.iter().map(|root| **root).collect(), targets);
    let renumber = |link: &mut u32| *link = new_index.get(*link as usize).copied().unwrap_or(NONE);
    let mut kept = new_index.iter().map(|&new| new != NONE);
    links.retain_mut(|link| {
        [&mut link.before, &mut link.inside, &mut link.other].into_iter().for_each(renumber);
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
            stack.extend(targets(node).into_iter().filter(|&target| target != NONE));
        }
    }
    let reached = new_index.iter_mut().filter(|new| **new != NONE);
    reached.zip(0..).for_each(|(new, index)| *new = index);
    new_index
}
