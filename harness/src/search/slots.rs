//! Each symbol of each production, as a hole in the shortest sentence that has it.

use std::rc::Rc;

use quartet_grammars::Origin;

use super::WORK_LIMIT;
use crate::{
    clock::Clock,
    generate::{Model, rules::Frame},
    symbols::{RuleId, Symbol},
};

pub(super) struct Slot<'m> {
    pub(super) head: RuleId,
    pub(super) symbols: &'m [Symbol],
    pub(super) position: usize,
    context: Rc<Frame>,
}

/// They end early if the time is up, or if there are very many in long sentences.
pub(super) fn slots<'m>(model: &'m Model, clock: Clock<'m>) -> impl Iterator<Item = Slot<'m>> {
    let rules = &model.rules;
    let heads = rules.heads().filter(|&head| !is_set(model, head));
    let contexts = heads.filter_map(|head| Some((head, Rc::new(rules.context(head)?))));
    let slots = contexts.flat_map(move |(head, context)| {
        let productions = rules.choices(head).map(|index| &rules.production(index).symbols[..]);
        let places =
            productions.flat_map(|symbols| (0..symbols.len()).map(move |at| (symbols, at)));
        places.map(move |(symbols, position)| Slot {
            head,
            symbols,
            position,
            context: context.clone(),
        })
    });
    // Each slot makes a dozen inputs or so.
    let mut work = 0;
    slots.take_while(move |slot| {
        work += 12 * (slot.context.before.len() + slot.context.after.len());
        work <= WORK_LIMIT && !clock.is_up()
    })
}

/// A set of characters is tried where it is used, and not member by member.
fn is_set(model: &Model, head: RuleId) -> bool {
    model.reference.bnf()[head].origin == Origin::Set
}

impl Slot<'_> {
    pub(super) fn symbol(&self) -> Symbol {
        self.symbols[self.position]
    }

    /// The rest of the sentence, without so many symbols from this one on.
    pub(super) fn frame(&self, model: &Model, width: usize) -> Frame {
        let (before, from) = self.symbols.split_at(self.position);
        Frame {
            before: [&self.context.before[..], &model.rules.shortest(before)].concat(),
            after: [&model.rules.shortest(&from[width..])[..], &self.context.after].concat(),
        }
    }

    /// The frame without this symbol, with something for each option before it.
    pub(super) fn full_frame(&self, model: &Model) -> Frame {
        let rules = &model.rules;
        let something = |&symbol: &Symbol| {
            let choices = symbol.nonterminal().into_iter().flat_map(|rule| rules.choices(rule));
            let choices = choices.filter(|&p| rules.production_cost[p] > 0);
            match choices.min_by_key(|&p| rules.production_cost[p]) {
                Some(production) => rules.shortest(&rules.production(production).symbols),
                None => rules.shortest(&[symbol]),
            }
        };
        let before = self.symbols[..self.position].iter().flat_map(something);
        let before = self.context.before.iter().copied().chain(before).collect();
        Frame { before, ..self.frame(model, 1) }
    }

    /// The two sides of that frame, spelt plainly.
    pub(super) fn texts(&self, model: &Model, width: usize) -> (String, String) {
        let Frame { before, after } = self.frame(model, width);
        (model.vocabulary.plainly(&before), model.vocabulary.plainly(&after))
    }
}
