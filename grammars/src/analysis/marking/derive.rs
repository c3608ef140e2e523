//! Derivations that show why a token is in a set.

use std::collections::{HashMap, VecDeque, hash_map::Entry};

use crate::{Analysis, END, Symbol};

/// The most steps of a derivation. A longer one would explain nothing.
const MOST_STEPS: usize = 60;

/// A production, and a position in it.
type Place = (usize, usize);

/// Forms, each of which comes from the one before by one production.
pub(super) struct Derivation<'a> {
    analysis: &'a Analysis,
    pub(super) forms: Vec<Vec<Symbol>>,
}

impl<'a> Derivation<'a> {
    pub(super) fn from(analysis: &'a Analysis, form: &[Symbol]) -> Self {
        Self { analysis, forms: vec![form.to_vec()] }
    }

    /// From the start, or from a rule that it never comes to, up to `rule` with `token` after it.
    pub(super) fn of_follow(analysis: &'a Analysis, rule: usize, token: usize) -> Option<Self> {
        let Analysis { bnf, sets, .. } = analysis;
        let rest = |(production, at): Place| &bnf.productions()[production].symbols[at + 1..];
        let head = |(production, _): Place| bnf.productions()[production].head;
        let uses = uses(analysis);
        let gives = |it: usize| {
            uses[it].iter().copied().find(|&place| sets.first_of(bnf, rest(place)).contains(token))
        };
        // A rule has the FOLLOW of each rule that it can end.
        let ending = |it: usize| uses[it].iter().filter(|&&place| sets.can_vanish(rest(place)));
        let ending = |it: usize| ending(it).map(|&place| (head(place), place)).collect();
        let is_source = |it: usize| it == 0 && token == END || gives(it).is_some();
        let (mut top, mut way) = search(rule, ending, is_source)?;
        if let Some(place) = gives(top).filter(|_| (top, token) != (0, END)) {
            let using = |it: usize| uses[it].iter().map(|&place| (head(place), place)).collect();
            let above;
            (top, above) =
                search(head(place), using, |it| it == 0).unwrap_or((head(place), Vec::new()));
            way = [above, vec![place], way].concat();
        }
        let (mut derivation, mut at) = (Self::from(analysis, &[Symbol::Nonterminal(top)]), 0);
        for (production, position) in way {
            derivation.apply(at, production)?;
            at += position;
        }
        derivation.bring(at + 1, Some(token))
    }

    /// Goes on until `token` stands at `at`, or with `None` until nothing does.
    pub(super) fn bring(mut self, at: usize, token: Option<usize>) -> Option<Self> {
        let Analysis { bnf, sets, .. } = self.analysis;
        while let Some(&Symbol::Nonterminal(rule)) = self.form().get(at) {
            let Some(token) = token.filter(|&token| sets.first(rule).contains(token)) else {
                self.erase(at)?;
                continue;
            };
            let leading = |rule: usize| {
                let symbols =
                    |it: usize| sets.leading(&bnf.productions()[it].symbols).iter().enumerate();
                let all = bnf.nonterminals()[rule].productions.clone();
                all.flat_map(move |it| symbols(it).map(move |(at, &symbol)| (symbol, (it, at))))
            };
            let own = |it: usize| leading(it).find(|found| found.0 == Symbol::Terminal(token));
            let inner = |it| {
                leading(it)
                    .filter_map(|(symbol, place)| Some((symbol.nonterminal()?, place)))
                    .collect()
            };
            let (last, way) = search(rule, inner, |it| own(it).is_some())?;
            for (production, position) in way.into_iter().rev().chain([own(last)?.1]) {
                self.apply(at, production)?;
                (0..position).try_for_each(|_| self.erase(at))?;
            }
        }
        Some(self)
    }

    /// Derives nothing from the nullable rule at `at`.
    fn erase(&mut self, at: usize) -> Option<()> {
        let wanted = self.form().len() - 1;
        while self.form().len() > wanted {
            self.apply(at, self.analysis.shortest.production(self.form()[at].nonterminal()?))?;
        }
        Some(())
    }

    fn apply(&mut self, at: usize, production: usize) -> Option<()> {
        let (form, body) = (self.form(), &self.analysis.bnf.productions()[production].symbols);
        self.forms.push([&form[..at], body, &form[at + 1..]].concat());
        (self.forms.len() <= MOST_STEPS).then_some(())
    }

    fn form(&self) -> &[Symbol] {
        &self.forms[self.forms.len() - 1]
    }
}

/// The places of each nonterminal. Like the sets, this counts every production.
fn uses(Analysis { bnf, .. }: &Analysis) -> Vec<Vec<Place>> {
    let mut uses = vec![Vec::new(); bnf.nonterminals().len()];
    for (index, production) in bnf.productions().iter().enumerate() {
        for (at, symbol) in production.symbols.iter().enumerate() {
            symbol.nonterminal().into_iter().for_each(|used| uses[used].push((index, at)));
        }
    }
    uses
}

/// The nearest rule that is a goal, and the places on the way from it back to `from`.
fn search(
    from: usize,
    next: impl Fn(usize) -> Vec<(usize, Place)>,
    is_goal: impl Fn(usize) -> bool,
) -> Option<(usize, Vec<Place>)> {
    let mut came_from = HashMap::from([(from, None)]);
    let mut queue = VecDeque::from([from]);
    while let Some(rule) = queue.pop_front() {
        if is_goal(rule) {
            let way = std::iter::successors(came_from[&rule], |(before, _)| came_from[before]);
            return Some((rule, way.map(|(_, place)| place).collect()));
        }
        for (other, place) in next(rule) {
            if let Entry::Vacant(new) = came_from.entry(other) {
                new.insert(Some((rule, place)));
                queue.push_back(other);
            }
        }
    }
    None
}
