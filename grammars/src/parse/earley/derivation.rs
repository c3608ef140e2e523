//! Reads a concrete tree off a finished chart.

use super::{Chart, NONE};
use crate::{NodeKind, Origin, Span, Symbol, Tree, TreeBuilder};

enum Task {
    /// A finished item.
    Item(u32),
    /// A nonterminal that matched nothing.
    Empty(usize),
    Token,
    CloseRule,
}

impl Chart<'_> {
    /// The tree of an accepted input, whose tokens are at `spans`.
    pub(super) fn into_tree(mut self, source: &str, spans: &[Span]) -> Tree {
        let (bnf, shortest) = (self.parser.bnf, self.parser.shortest);
        let mut tree = TreeBuilder::default();
        let (mut stack, mut next, mut last_end) = (Vec::new(), 0, 0);
        self.push_children(self.readers[0], &mut stack);
        while let Some(task) = stack.pop() {
            let production = match task {
                Task::Item(item) => self.items[item as usize].production as usize,
                Task::Empty(nonterminal) => shortest.production(nonterminal),
                Task::Token => {
                    tree.node(NodeKind::Leaf, &source[spans[next].range()], spans[next]);
                    last_end = spans[next].end();
                    next += 1;
                    continue;
                }
                Task::CloseRule => {
                    tree.close_rule(last_end);
                    continue;
                }
            };
            let production = &bnf.productions()[production];
            let head = &bnf.nonterminals()[production.head];
            if head.origin == Origin::Rule {
                let start = spans.get(next).copied().unwrap_or(Span::empty(last_end));
                tree.open(&head.name, start);
                stack.push(Task::CloseRule);
            }
            if let Task::Item(item) = task {
                self.push_children(item, &mut stack);
            } else {
                let parts = production.symbols.iter().rev();
                stack.extend(parts.filter_map(|part| part.nonterminal()).map(Task::Empty));
            }
        }
        tree.finish()
    }

    /// Pushes what an item has read, last first.
    fn push_children(&mut self, item: u32, stack: &mut Vec<Task>) {
        let mut item = self.items[item as usize];
        while item.previous != NONE {
            let previous = self.items[item.previous as usize];
            stack.push(match self.rest(previous)[0] {
                Symbol::Terminal(_) => Task::Token,
                Symbol::Nonterminal(empty) if item.child == NONE => Task::Empty(empty),
                Symbol::Nonterminal(_) => Task::Item(self.unfold(item.child, item.previous)),
            });
            item = previous;
        }
    }

    /// Makes the items that a shortcut from `child` to `top` left out, and returns the highest.
    fn unfold(&mut self, mut child: u32, top: u32) -> u32 {
        loop {
            let call = self.calls[self.items[child as usize].call as usize];
            if call.shortcut == NONE || call.waiter == top {
                return child;
            }
            self.push_successor(call.waiter, child);
            child = self.items.len() as u32 - 1;
        }
    }
}
