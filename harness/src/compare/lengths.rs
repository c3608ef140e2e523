//! All the words of each rule, one length after another.

use quartet_grammars::ids::{Per, RuleId};

use super::{
    budget::Budget,
    rules::{Item, Normal},
    words::{LONGEST, Set, Words},
};

pub(super) struct Lengths<'n> {
    normal: &'n Normal,
    /// The round in which each rule gets its shortest words.
    first_rounds: Per<RuleId, usize>,
    rounds: usize,
    /// For each rule its shortest words, then those that have one letter more, and so on.
    pub(super) sets: Per<RuleId, Vec<Set>>,
    pub(super) words: Words,
}

impl<'n> Lengths<'n> {
    /// Round `n` works out just what the sentences of `n` letters need.
    pub(super) fn of_sentences(normal: &'n Normal, budget: Budget) -> Self {
        let sets = normal.rules.ids().map(|_| Vec::new()).collect();
        let first_rounds = normal.in_sentence.clone();
        Self { normal, first_rounds, rounds: 0, sets, words: Words::new(budget) }
    }

    /// Each round adds one length to every rule.
    pub(super) fn of_rules(normal: &'n Normal, budget: Budget) -> Self {
        let first_round = |bodies: &Vec<_>| if bodies.is_empty() { usize::MAX } else { 1 };
        let first_rounds = normal.rules.bodies.values().iter().map(first_round).collect();
        Self { first_rounds, ..Self::of_sentences(normal, budget) }
    }

    /// Goes one round on, and gives the newest words of the two starts. After `None` there are no
    /// more rounds.
    pub(super) fn grow(&mut self) -> Option<[Set; 2]> {
        let Normal { rules, shortest, .. } = self.normal;
        self.rounds += 1;
        self.words.budget.spend(1 + self.sets.values().len() / 8)?;
        let due = rules.ids().rev().filter(|&rule| self.first_rounds[rule] <= self.rounds);
        let length = |rule: RuleId| shortest.of(&[Item::Rule(rule)]) + self.sets[rule].len();
        let mut due: Vec<(usize, RuleId)> = due.map(|rule| (length(rule), rule)).collect();
        due.sort_by_key(|&(length, _)| length);
        if self.rounds > LONGEST || due.last().is_some_and(|&(length, _)| length > LONGEST) {
            return None;
        }
        for alike in due.chunk_by(|one, other| one.0 == other.0) {
            for &(_, rule) in alike {
                self.sets[rule].push(Set::NONE);
            }
            alike.iter().try_for_each(|&(_, rule)| self.add(rule, 2).map(drop))?;
            // A body of one item has words of the same length, which may not all be there yet.
            while alike
                .iter()
                .try_fold(false, |grew, &(_, rule)| Some(self.add(rule, 1)? | grew))?
            {}
        }
        Some(rules.starts.map(|start| self.sets[start].last().copied().unwrap_or(Set::NONE)))
    }

    /// Adds what the bodies of so many items give to the rule's newest set. Says whether it grew.
    fn add(&mut self, rule: RuleId, items: usize) -> Option<bool> {
        let newest = self.sets[rule].len() - 1;
        let mut all = self.sets[rule][newest];
        for body in self.normal.rules.bodies[rule].iter().filter(|body| body.len() == items) {
            let Some(spare) = newest.checked_sub(self.normal.shortest.extra(rule, body)) else {
                continue;
            };
            // The spare letters are shared out between the two items in every way.
            for share in if items == 1 { spare } else { 0 }..=spare {
                self.words.budget.spend(1)?;
                let mut words = self.set(body[0], share);
                if let Some(&second) = body.get(1) {
                    let rest = self.set(second, spare - share);
                    words = self.words.join(words, rest)?;
                }
                all = self.words.union(all, words)?;
            }
        }
        Some(std::mem::replace(&mut self.sets[rule][newest], all) != all)
    }

    fn set(&mut self, item: Item, spare: usize) -> Set {
        match item {
            Item::Letter(letter) if spare == 0 => self.words.letter(letter),
            Item::Letter(_) => Set::NONE,
            Item::Rule(rule) => self.sets[rule][spare],
        }
    }
}
