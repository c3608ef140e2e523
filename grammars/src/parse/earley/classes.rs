//! Finds the calls that can go on in just the same ways.
//!
//! By `File = { Batch } ; Batch = Query+ ;` a batch could begin at every query, so the hundredth
//! query would have a hundred calls of `Batch` around it. They all lead to the same place. Two are
//! enough to show that the input is ambiguous, and without the rest the parse stays linear.

use std::collections::HashMap;

use super::graph::{Graph, Item, NONE};
use crate::model::ids::RuleId;

/// Who waits for whom: the nonterminal that is called, the waiter's dot, and the waiter's own call.
type Wait = (RuleId, u32, Caller);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Caller {
    /// One of the same round. These may wait for each other in a circle, so they go by name.
    Sibling(RuleId),
    Class(u32),
}

#[derive(Default)]
pub(super) struct Classes {
    known: HashMap<(RuleId, Vec<Wait>), u32>,
    /// How many waits the keys have together.
    pub(super) size: usize,
}

impl Classes {
    /// The call's waiters must have been filed.
    pub(super) fn of(&mut self, graph: &mut Graph, call: u32) -> u32 {
        let mut stack = Vec::from_iter((graph.calls[call as usize].class == NONE).then_some(call));
        while let Some(&next) = stack.last() {
            if graph.calls[next as usize].class != NONE {
                stack.pop();
            } else if let Some(waits) = waits(graph, next, &mut stack) {
                let (call, count) = (&mut graph.calls[next as usize], self.known.len() as u32);
                self.size += waits.len();
                call.class = *self.known.entry((call.rule, waits)).or_insert(count);
            }
        }
        graph.calls[call as usize].class
    }

    /// Keeps two of the entries that have the same dot and calls of one class. A call made since
    /// `first_new` has no class yet.
    pub(super) fn thin<T>(
        &mut self,
        graph: &mut Graph,
        entries: &mut Vec<T>,
        item: impl Fn(&T) -> Item,
        first_new: usize,
    ) {
        let mut dots: Vec<u32> = entries.iter().map(|entry| item(entry).dot).collect();
        dots.sort_unstable();
        let crowded = dots.chunk_by(u32::eq).filter(|run| run.len() > 2);
        let crowded: Vec<u32> = crowded.map(|run| run[0]).collect();
        let mut seen: HashMap<(u32, Caller), u8> = HashMap::new();
        entries.retain(|entry| {
            let Item { dot, call, .. } = item(entry);
            if crowded.binary_search(&dot).is_err() {
                return true;
            }
            let caller = match call as usize >= first_new {
                true => Caller::Sibling(graph.calls[call as usize].rule),
                false => Caller::Class(self.of(graph, call)),
            };
            let count = seen.entry((dot, caller)).or_default();
            *count = count.saturating_add(1);
            *count <= 2
        });
    }
}

/// All that decides how a call can go on. `None` if some earlier calls need their classes first,
/// and those are then on `stack`.
fn waits(graph: &Graph, call: u32, stack: &mut Vec<u32>) -> Option<Vec<Wait>> {
    let (born, height) = (graph.calls[call as usize].born, stack.len());
    let (mut siblings, mut waits, mut next) = (vec![call], Vec::new(), 0);
    while let Some(&callee) = siblings.get(next) {
        next += 1;
        for Item { dot, call, .. } in graph.waiters_of(callee).iter().map(|waiter| waiter.item) {
            let caller = &graph.calls[call as usize];
            let caller = if caller.born == born {
                siblings.extend((!siblings.contains(&call)).then_some(call));
                Caller::Sibling(caller.rule)
            } else {
                stack.extend((caller.class == NONE).then_some(call));
                Caller::Class(caller.class)
            };
            waits.push((graph.calls[callee as usize].rule, dot, caller));
        }
    }
    waits.sort_unstable();
    waits.dedup();
    (stack.len() == height).then_some(waits)
}
