//! What the traced copy of a hand-written parser calls. build/traced.rs puts the calls in.

use std::{
    cell::RefCell,
    mem,
    sync::mpsc::{self, SyncSender},
};

use quartet_grammars::{Span, Tree};

use super::Event;
use crate::node::{Kind, Node};

/// How many events cross from one thread to the other at a time.
const BATCH: usize = 1024;

/// The most bytes that a node may span and still be shown. Showing every node of a deep tree would
/// take quadratic time.
const LONGEST_SHOWN: usize = 200;

thread_local! {
    static PROBES: RefCell<Option<Probes>> = const { RefCell::new(None) };
}

/// The parser's end of a trace.
pub(super) struct Probes {
    batch: Vec<Event>,
    sender: SyncSender<Vec<Event>>,
}

pub(super) fn channel() -> (Probes, impl Iterator<Item = Event>) {
    let (sender, receiver) = mpsc::sync_channel(1);
    (Probes { batch: Vec::new(), sender }, receiver.into_iter().flatten())
}

impl Probes {
    /// Runs `parse`, and sends on what it reports.
    pub(super) fn watch<T>(self, parse: impl FnOnce() -> T) -> T {
        PROBES.set(Some(self));
        let result = parse();
        if let Some(mut probes) = PROBES.take() {
            probes.send();
        }
        result
    }

    fn send(&mut self) {
        // This fails only if the observer has panicked.
        let _ = self.sender.send(mem::take(&mut self.batch));
    }
}

fn report(event: Event) {
    PROBES.with_borrow_mut(|probes| {
        let Some(probes) = probes else { return };
        probes.batch.push(event);
        if probes.batch.len() == BATCH {
            probes.send();
        }
    });
}

pub(crate) fn moved_to(start: usize, end: usize) {
    report(Event::Token(Span::new(start, end)));
}

pub(crate) fn called(function: &'static str, floor: Option<u8>) {
    report(Event::Call { function, floor });
}

/// `value` is `None` if the call failed.
pub(crate) fn returned(value: Option<Option<Tree>>) {
    report(value.map_or(Event::Fail, Event::Return));
}

pub(crate) fn compared(level: u8, floor: u8, binds_tighter: bool) {
    report(Event::Compare { level, floor, binds_tighter });
}

impl<K: Kind> Node<K> {
    pub(crate) fn small_tree(&self) -> Option<Tree> {
        (self.span.range().len() <= LONGEST_SHOWN).then(|| self.to_tree())
    }
}

/// Lets the copy call `small_tree` on whatever a function returns. A node's own method comes first.
pub(crate) trait NotANode {
    fn small_tree(&self) -> Option<Tree> {
        None
    }
}

impl<T> NotANode for T {}
