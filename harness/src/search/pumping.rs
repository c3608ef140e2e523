//! Long lists and deep nesting, made by going round each cycle of the grammar many times.

use std::collections::HashSet;

use fastrand::Rng;
use quartet_grammars::{MAX_DEPTH, Origin};

use crate::generate::{
    Model, Style,
    rules::{Frame, Place},
};
use crate::{
    clock::Clock,
    symbols::{Production, Symbol},
};

/// More items than there are levels, so that a list that counts as nesting shows.
const LONG_LIST: usize = MAX_DEPTH + 44;

/// Rounds of recursion that the grammar doesn't mark with `%nest`. No limit is known for it, so
/// no parser should be blamed for having one.
const MODEST: usize = 16;

/// The most places whose cycles are pumped, and the most tokens in one input.
const PLACE_LIMIT: usize = 200;
const TOKEN_LIMIT: usize = 20_000;

pub(super) fn cases(model: &Model, rng: &mut Rng, clock: Clock<'_>) -> Vec<String> {
    let rules = &model.rules;
    let places = || rules.all_places();
    let marks_nesting = places().any(|place| rules.opens_level(place));
    let (mut cases, mut seen) = (Vec::new(), HashSet::new());
    for &place in places()
        .filter(|place| rules.recurs(place))
        .take(PLACE_LIMIT)
        .take_while(|_| !clock.is_up())
    {
        let Some(cycle) = Cycle::through(model, place) else {
            continue;
        };
        let mut members: Vec<_> = cycle.places.iter().map(|p| (p.production, p.position)).collect();
        members.sort_unstable();
        if seen.insert(members) {
            cases.extend(cycle.rounds(marks_nesting).filter_map(|n| cycle.text(&cycle.frame, n)));
        }
        if cycle.is_list() && marks_nesting {
            cases.extend(cycle.lists_of_openers());
        }
    }
    if marks_nesting && model.reference.sets().is_ll1() {
        cases.extend(model.filled(6000, Style::Tidy, false, rng));
        cases.extend(model.filled(2000, Style::Wild, true, rng));
    }
    cases
}

/// The shortest way from a nonterminal back to itself that starts at a given place.
struct Cycle<'m> {
    model: &'m Model,
    places: Vec<Place>,
    frame: Frame,
}

impl<'m> Cycle<'m> {
    fn through(model: &'m Model, place: Place) -> Option<Self> {
        let back = model.rules.routes_from(place.child).to(place.head)?;
        let places = [vec![place], back].concat();
        Some(Self { frame: model.rules.frame(&places), model, places })
    }

    fn levels(&self, places: &[Place]) -> usize {
        places.iter().filter(|p| self.model.rules.opens_level(p)).count()
    }

    fn is_list(&self) -> bool {
        let is_one_sided = self.frame.before.is_empty() || self.frame.after.is_empty();
        // Without a table, a long ambiguous list takes the reference cubic time.
        is_one_sided && self.levels(&self.places) == 0 && self.model.reference.sets().is_ll1()
    }

    /// How many times to go round: for nesting, to either side of the limit.
    fn rounds(&self, marks_nesting: bool) -> impl Iterator<Item = usize> {
        let head = self.places[0].head;
        let origin = self.model.reference.bnf()[head].origin;
        let is_repetition = origin == Origin::Repetition && self.places.len() == 1;
        let outer = self.levels(&self.model.rules.from_start.to(head).unwrap_or_default());
        let many = match MAX_DEPTH.saturating_sub(outer).checked_div(self.levels(&self.places)) {
            Some(limit) => vec![limit / 2, limit.saturating_sub(1), limit, limit + 1, limit + 9],
            None if self.is_list() && (marks_nesting || is_repetition) => vec![LONG_LIST],
            None => Vec::new(),
        };
        [3, MODEST].into_iter().chain(many)
    }

    fn text(&self, round: &Frame, rounds: usize) -> Option<String> {
        let (rules, head) = (&self.model.rules, self.places[0].head);
        if (round.before.len() + round.after.len()) * rounds > TOKEN_LIMIT {
            return None;
        }
        let middle = round.repeated(rounds).around(&rules.shortest(&[Symbol::Nonterminal(head)]));
        Some(self.model.vocabulary.plainly(&rules.context(head)?.around(&middle)))
    }

    /// For each opener, a long list whose every item opens a level and closes it again. These show
    /// a parser that forgets to close one.
    fn lists_of_openers(&self) -> Vec<String> {
        let (rules, first) = (&self.model.rules, self.places[0]);
        let is_item = |p: &&Place| p.production == first.production && p.position < first.position;
        let Some(item) = rules.places[first.head].iter().rfind(is_item) else {
            return Vec::new();
        };
        let routes = rules.routes_from(item.child);
        let symbols = &rules.production(first.production).symbols;
        let rest = rules.frame(&self.places[1..]);
        let productions = rules.heads().flat_map(|head| rules.choices(head));
        let openers = productions.map(|p| rules.production(p)).filter(|p| !p.nested.is_empty());
        let list = |opener: &Production| {
            let way = routes.to(opener.head).filter(|way| self.levels(way) == 0)?;
            let before = [
                rules.shortest(&symbols[..item.position]),
                rules.frame(&way).around(&rules.shortest(&opener.symbols)),
                rules.shortest(&symbols[item.position + 1..first.position]),
                rest.before.clone(),
            ];
            let round = Frame { before: before.concat(), after: self.frame.after.clone() };
            self.text(&round, LONG_LIST)
        };
        openers.take(PLACE_LIMIT / 10).filter_map(list).collect()
    }
}
