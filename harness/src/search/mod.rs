//! The inputs of a run: systematic ones first, then random ones, or else every short one.

mod bounds;
mod busy_nests;
mod cells;
mod corpus;
mod coverage;
mod exhaustive;
mod lexical;
mod near_misses;
mod paths;
mod pumping;
mod slots;

use fastrand::Rng;
use quartet_grammars::{ErrorKind, MAX_DEPTH};

use corpus::Corpus;
pub(crate) use coverage::Reached;
pub use coverage::{Coverage, Share};
pub(crate) use exhaustive::{Viable, extensions};
use slots::{Slot, slots};

use crate::{
    Harness,
    clock::Clock,
    generate::{Model, damage, rng_for},
    parts::is_over_characters,
};

/// The most inputs of one family. Only a very large grammar has more.
const FAMILY_LIMIT: usize = 20_000;

/// What a systematic input was made to cover, and does, by the reference's lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Goal {
    Production,
    Path,
    Spelling,
}

struct Case {
    text: String,
    goal: Option<Goal>,
}

/// The endless, numbered inputs of one seed.
pub(crate) struct Plan<'m> {
    model: &'m Model,
    seed: u64,
    recovery: bool,
    any_depth: bool,
    /// `None` leaves room for a random sentence.
    systematic: Vec<Option<Case>>,
    corpus: Corpus<'m>,
    /// What there is to cover, with nothing reached yet.
    totals: Coverage,
}

/// Where the case of some number comes from.
enum Source<'p> {
    File(&'p str),
    Corpus,
    Systematic(&'p Case),
    Sentence,
    Random,
}

impl<'m> Plan<'m> {
    /// If the clock runs out, the plan has fewer systematic cases.
    pub(crate) fn new(
        harness: &'m Harness<'_>,
        seed: u64,
        corpus: &'m [String],
        clock: Clock<'_>,
    ) -> Self {
        let (model, any_depth) = (harness.model(), harness.takes_any_depth());
        let rng = &mut rng_for(seed, u64::MAX);
        let mut totals = Coverage::default();
        let [productions, paths] = paths::cases(model, rng, clock, &mut totals);
        let corpus = Corpus::new(model, corpus, clock);
        let bounds = bounds::cases(model, clock, &mut totals);
        let errors = cells::cases(model, productions.iter().chain(&paths), rng, clock);
        let families = [
            family(errors.into_iter().chain([String::new()])),
            paths,
            family(near_misses::cases(model, rng, clock)),
            match is_over_characters(model) {
                true => family(bounds::strays(model, clock)),
                false => lexical::cases(model, rng, clock, &mut totals),
            },
            family(
                pumping::cases(model, rng, clock).into_iter().chain(busy_nests::cases(model, rng)),
            ),
        ];
        totals.cells = cells::reachable(model, clock).map(Share::none_of);

        let is_too_deep = |text: &str| {
            let error = || model.reference.accept(text).err();
            text.len() > MAX_DEPTH
                && !clock.is_up()
                && error().is_some_and(|e| e.kind == ErrorKind::TooDeep)
        };
        let mut shuffled = |mut cases: Vec<Case>| {
            cases.retain(|case| any_depth || !is_too_deep(&case.text));
            rng.shuffle(&mut cases);
            cases.into_iter().map(Some).collect::<Vec<_>>()
        };
        // Most of these are no sentences, so a third of the places are left for some that are.
        let mut rest = Vec::new();
        for (number, case) in in_turn(families.map(&mut shuffled)).enumerate() {
            rest.extend([case].into_iter().chain((number % 2 == 1).then_some(None)));
        }
        let systematic: Vec<_> = in_turn([shuffled(productions), rest, shuffled(bounds)]).collect();
        totals.cases.total = systematic.iter().flatten().count();
        Self { systematic, model, seed, recovery: harness.recovery, any_depth, corpus, totals }
    }

    pub(crate) fn input(&self, index: u64) -> String {
        let rng = &mut rng_for(self.seed, index);
        match self.source(index) {
            Source::File(text) => text.to_owned(),
            Source::Corpus => self.corpus.case(rng),
            Source::Systematic(case) => case.text.clone(),
            Source::Sentence => self.model.random_text(0, rng),
            Source::Random => self.random_input(rng),
        }
    }

    fn source(&self, index: u64) -> Source<'_> {
        let (files, index) = (self.corpus.texts, usize::try_from(index).unwrap_or(usize::MAX));
        let index = match index.checked_sub(files.len()) {
            None => return Source::File(&files[index]),
            Some(index) if files.is_empty() => index,
            Some(index) if index % 2 == 0 => return Source::Corpus,
            Some(index) => index / 2,
        };
        match self.systematic.get(index) {
            Some(Some(case)) => Source::Systematic(case),
            Some(None) => Source::Sentence,
            None => Source::Random,
        }
    }

    fn random_input(&self, rng: &mut Rng) -> String {
        let again = if rng.u8(..48) == 0 { rng.choice(&self.systematic) } else { None };
        let again = again.and_then(Option::as_ref);
        // Damage could take a long input past the nesting limit, behind an earlier error.
        if let Some(case) = again.filter(|case| self.any_depth || case.text.len() < MAX_DEPTH) {
            let mut text = case.text.clone();
            (0..rng.usize(1..3)).for_each(|_| damage::written(&mut text, self.model, rng));
            text
        } else if self.recovery {
            self.model.random_recovery_case(rng)
        } else {
            self.model.random_case(rng)
        }
    }
}

fn family(texts: impl IntoIterator<Item = String>) -> Vec<Case> {
    texts.into_iter().map(|text| Case { text, goal: None }).collect()
}

/// One item from each list in turn, so that a long list doesn't hold up a short one.
fn in_turn<T, const N: usize>(lists: [Vec<T>; N]) -> impl Iterator<Item = T> {
    let rounds = lists.iter().map(Vec::len).max().unwrap_or(0);
    let mut lists = lists.map(Vec::into_iter);
    (0..rounds * N).filter_map(move |turn| lists[turn % N].next())
}
