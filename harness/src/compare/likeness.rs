//! Guesses which rules have the same language. A proof is guided by the guesses, and relies on none.

use foldhash::HashMap;
use quartet_grammars::ids::{Id, Per, RuleId};

use super::{
    budget::Budget,
    lengths::Lengths,
    recursion::corners,
    rules::{Form, Item, NEVER, Normal, knots},
};

/// Rules are told apart by their words of so many lengths, as far as the steps go.
const LENGTHS: usize = 6;
const STEPS: usize = 300_000;

/// Some facts about a language that are quick to work out. A letter is a bit, which others may share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Outline {
    shortest: usize,
    first_letters: u64,
    all_letters: u64,
}

/// Rules that seem to have one language. A rule starts only with rules of lower classes, as far as
/// such an order exists.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Class(usize);

pub(super) struct Likeness<'n> {
    normal: &'n Normal,
    outlines: Per<RuleId, Outline>,
    pub(super) classes: Per<RuleId, Class>,
}

impl<'n> Likeness<'n> {
    pub(super) fn new(normal: &'n Normal) -> Self {
        let rules = &normal.rules;
        let unknown = Outline { shortest: NEVER, first_letters: 0, all_letters: 0 };
        let outlines = rules.ids().map(|_| unknown).collect();
        let mut likeness = Self { normal, outlines, classes: Per::default() };
        let mut users: Per<RuleId, Vec<RuleId>> = rules.ids().map(|_| Vec::new()).collect();
        for (rule, bodies) in rules.bodies.iter() {
            bodies.iter().flatten().filter_map(|it| it.rule()).for_each(|it| users[it].push(rule));
        }
        let mut stale = std::collections::BTreeSet::from_iter(rules.ids());
        while let Some(rule) = stale.pop_last() {
            let outline = likeness.outline(&rules.bodies[rule]);
            if std::mem::replace(&mut likeness.outlines[rule], outline) != outline {
                stale.extend(&users[rule]);
            }
        }
        Self { classes: likeness.find_classes(), ..likeness }
    }

    /// The outline of all that some forms derive.
    pub(super) fn outline<'f>(&self, forms: impl IntoIterator<Item = &'f Form>) -> Outline {
        let mut all = Outline { shortest: NEVER, first_letters: 0, all_letters: 0 };
        for form in forms {
            all.shortest = all.shortest.min(self.normal.shortest.of(form));
            for (position, &item) in form.iter().enumerate() {
                let (first, any) = match item {
                    Item::Letter(letter) => {
                        (1 << (letter.index() % 64), 1 << (letter.index() % 64))
                    }
                    Item::Rule(it) => {
                        (self.outlines[it].first_letters, self.outlines[it].all_letters)
                    }
                };
                all.first_letters |= if position == 0 { first } else { 0 };
                all.all_letters |= any;
            }
        }
        all
    }

    fn find_classes(&self) -> Per<RuleId, Class> {
        let rules = &self.normal.rules;
        let mut lengths = Lengths::of_rules(self.normal, Budget(STEPS));
        let done = (0..LENGTHS).take_while(|_| lengths.grow().is_some()).count();
        let mut numbers = HashMap::default();
        let number = |rule: RuleId| {
            let next = numbers.len();
            *numbers.entry((self.outlines[rule], lengths.sets[rule].get(..done))).or_insert(next)
        };
        let groups: Per<RuleId, usize> = rules.ids().map(number).collect();
        let edges = corners(rules).map(|(rule, corner)| (groups[rule], groups[corner]));
        let mut ranks = vec![0; numbers.len()];
        for (rank, group) in knots(numbers.len(), edges).into_iter().flatten().enumerate() {
            ranks[group] = rank;
        }
        groups.values().iter().map(|&group| Class(ranks[group])).collect()
    }
}
