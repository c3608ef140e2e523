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
pub(crate) use exhaustive::{Viable, extensions};
use paths::Path;
use slots::{Slot, slots};

use crate::{
    Coverage, Harness, Share,
    clock::Clock,
    generate::{Model, damage, rng_for},
    parts::is_over_characters,
};

/// The most inputs of one family. Only a very large grammar has more.
const FAMILY_LIMIT: usize = 20_000;

/// The most bytes that go into planning one family, which keeps the first case from being late.
const WORK_LIMIT: usize = 1 << 20;

/// What a systematic input was made to cover, and does, by the reference's lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Goal {
    Production,
    Path,
    Spelling,
}

#[derive(Clone)]
struct Case {
    text: String,
    goal: Option<Goal>,
}

enum Planned {
    Case(Case),
    Path(Path),
    /// Room for a random sentence.
    Sentence,
}

/// The endless, numbered inputs of one seed.
pub(crate) struct Plan<'m> {
    model: &'m Model,
    seed: u64,
    recovery: bool,
    any_depth: bool,
    systematic: Vec<Planned>,
    corpus: Corpus<'m>,
    /// What there is to cover, with nothing reached yet.
    totals: Coverage,
}

/// Where the case of some number comes from.
enum Source<'p> {
    File(&'p str),
    Corpus,
    Systematic(&'p Planned),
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
        let [productions, paths] = paths::all(model, &mut totals);
        let corpus = Corpus::new(model, corpus, clock);
        let bounds = bounds::cases(model, clock, &mut totals);
        let mut writing = rng.fork();
        let sentences = productions.iter().chain(&paths);
        let sentences = sentences.filter_map(|path| paths::case(model, path, &mut writing));
        let errors = cells::cases(model, sentences, rng, clock);

        let has_limit =
            !any_depth && model.rules.all_places().any(|it| model.rules.opens_level(it));
        let is_too_deep = |text: &str| {
            let error = || model.reference.check(text).err();
            has_limit
                && text.len() > MAX_DEPTH
                && !clock.is_up()
                && error().is_some_and(|e| e.kind == ErrorKind::TooDeep)
        };
        let planned = |cases: Vec<Case>| -> Vec<_> {
            cases.into_iter().filter(|case| !is_too_deep(&case.text)).map(Planned::Case).collect()
        };
        let families = [
            planned(family(errors.into_iter().chain([String::new()]))),
            paths.into_iter().map(Planned::Path).collect(),
            planned(family(near_misses::cases(model, rng, clock))),
            planned(match is_over_characters(model) {
                true => family(bounds::strays(model, clock)),
                false => lexical::cases(model, rng, clock, &mut totals),
            }),
            planned(family(
                pumping::cases(model, rng, clock).into_iter().chain(busy_nests::cases(model, rng)),
            )),
        ];
        totals.cells = cells::reachable(model, clock).map(Share::none_of);

        let mut shuffled = |mut cases: Vec<Planned>| {
            rng.shuffle(&mut cases);
            cases
        };
        // Most of these are no sentences, so a third of the places are left for some that are.
        let mut rest = Vec::new();
        for (number, case) in in_turn(families.map(&mut shuffled)).enumerate() {
            rest.extend([case].into_iter().chain((number % 2 == 1).then_some(Planned::Sentence)));
        }
        let productions = shuffled(productions.into_iter().map(Planned::Path).collect());
        let systematic: Vec<_> = in_turn([productions, rest, shuffled(planned(bounds))]).collect();
        totals.cases.total =
            systematic.iter().filter(|it| !matches!(it, Planned::Sentence)).count();
        Self { systematic, model, seed, recovery: harness.recovery, any_depth, corpus, totals }
    }

    /// The case of this number. What it covers is noted in `reached`.
    pub(crate) fn input(&self, index: u64, reached: &mut Reached) -> String {
        let rng = &mut rng_for(self.seed, index);
        match self.source(index) {
            Source::File(text) => text.to_owned(),
            Source::Corpus => self.corpus.case(rng),
            Source::Systematic(planned) => match self.case(planned, rng) {
                Some(case) => {
                    reached.note(self.model, &case);
                    case.text
                }
                None => self.model.random_text(0, rng),
            },
            Source::Random => self.random_input(rng),
        }
    }

    fn case(&self, planned: &Planned, rng: &mut Rng) -> Option<Case> {
        match planned {
            Planned::Case(case) => Some(case.clone()),
            Planned::Path(path) => paths::case(self.model, path, rng),
            Planned::Sentence => None,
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
        self.systematic.get(index).map_or(Source::Random, Source::Systematic)
    }

    fn random_input(&self, rng: &mut Rng) -> String {
        let again = if rng.u8(..48) == 0 { rng.choice(&self.systematic) } else { None };
        let again = again.and_then(|planned| self.case(planned, rng));
        // Damage could take a long input past the nesting limit, behind an earlier error.
        if let Some(case) = again.filter(|case| self.any_depth || case.text.len() < MAX_DEPTH) {
            let mut text = case.text;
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
