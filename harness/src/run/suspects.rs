//! The failing inputs that are worth shrinking.
//!
//! A common fault must not crowd out a rare one, so inputs are kept for each feature that a failing
//! input has. The simplest is kept because it is least likely to have two faults, and the first
//! so that a longer run still has what a shorter one had. The order of their coming doesn't matter.

use std::{collections::BTreeMap, sync::Arc};

use super::features::{Feature, features};
use crate::{Finding, Harness, fault::Symptom, judge::Trial, shrink::complexity};

/// The most features kept for one symptom.
const FEATURE_LIMIT: usize = 10_000;

#[derive(Default)]
pub(super) struct Suspects(pub(super) BTreeMap<Symptom, Lineup>);

/// The inputs with one symptom.
pub(super) struct Lineup {
    /// The simplest, with its answers, in case the fault never shows again.
    pub(super) first: Finding,
    /// How many of the search's cases had it.
    pub(super) count: u64,
    /// Those of probes are kept apart, as the simpler cases that stop at a wall would displace them.
    by_feature: BTreeMap<(bool, Feature), Kept>,
    /// Those that the user asked for, which are shrunk before any other.
    replayed: Vec<Arc<str>>,
    leads: Vec<Arc<str>>,
    is_full: bool,
}

#[derive(Clone)]
struct Kept {
    first: (Source, Arc<str>),
    simplest: Arc<str>,
}

/// Where an input came from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Source {
    Replay,
    /// The search's case of this number.
    Case(u64),
    /// A change to a sentence that the parser accepts.
    Probe,
    /// A probe that is kept whatever its features.
    Lead,
}

impl Suspects {
    pub(super) fn add(
        &mut self,
        harness: &Harness<'_>,
        input: &str,
        source: Source,
        trial: &Trial,
    ) {
        let shared: Arc<str> = input.into();
        let kept = Kept { first: (source, shared.clone()), simplest: shared.clone() };
        for symptom in &trial.symptoms {
            let finding = || harness.finding(input, trial, symptom);
            let lineup = self.0.entry(symptom.clone()).or_insert_with(|| Lineup::new(finding()));
            if complexity(input) < complexity(&lineup.first.input) {
                lineup.first = finding();
            }
            lineup.count += u64::from(matches!(source, Source::Case(_)));
            lineup.replayed.extend((source == Source::Replay).then(|| shared.clone()));
            lineup.leads.extend((source == Source::Lead).then(|| shared.clone()));
            let features = features(harness, input, symptom, &trial.wording(symptom, input));
            lineup
                .admit(features.into_iter().map(|f| ((source >= Source::Probe, f), kept.clone())));
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        for (symptom, theirs) in other.0 {
            let Some(ours) = self.0.get_mut(&symptom) else {
                self.0.insert(symptom, theirs);
                continue;
            };
            if complexity(&theirs.first.input) < complexity(&ours.first.input) {
                ours.first = theirs.first;
            }
            ours.count += theirs.count;
            ours.is_full |= theirs.is_full;
            ours.replayed.extend(theirs.replayed);
            ours.leads.extend(theirs.leads);
            ours.admit(theirs.by_feature);
        }
    }
}

impl Lineup {
    fn new(first: Finding) -> Self {
        Self {
            first,
            count: 0,
            by_feature: BTreeMap::new(),
            replayed: Vec::new(),
            leads: Vec::new(),
            is_full: false,
        }
    }

    fn admit(&mut self, inputs: impl IntoIterator<Item = ((bool, Feature), Kept)>) {
        for (feature, new) in inputs {
            let kept = self.by_feature.entry(feature).or_insert_with(|| new.clone());
            if complexity(&new.simplest) < complexity(&kept.simplest) {
                kept.simplest = new.simplest;
            }
            if (new.first.0, complexity(&new.first.1)) < (kept.first.0, complexity(&kept.first.1)) {
                kept.first = new.first;
            }
        }
        while self.by_feature.len() > FEATURE_LIMIT {
            self.by_feature.pop_last();
            self.is_full = true;
        }
    }

    /// At least how many inputs there was no room for.
    pub(super) fn dropped(&self) -> usize {
        self.is_full.into()
    }

    /// The replayed inputs, one for each message, and then all the others, the simplest first.
    pub(super) fn inputs(&self) -> Vec<Arc<str>> {
        let mut ranks: BTreeMap<_, (u8, &Arc<str>)> = BTreeMap::new();
        let kept = self.by_feature.iter().flat_map(|((_, feature), kept)| {
            let rank = if matches!(feature, Feature::Wording(_)) { 1 } else { 2 };
            [(rank, &kept.simplest), (3, &kept.first.1)]
        });
        let kept = kept.chain(self.leads.iter().map(|input| (2, input)));
        for (rank, input) in self.replayed.iter().map(|input| (0, input)).chain(kept) {
            let best = ranks.entry(complexity(input)).or_insert((rank, input));
            best.0 = best.0.min(rank);
        }
        let mut inputs: Vec<_> = ranks.into_values().collect();
        inputs.sort_by_key(|&(rank, _)| rank);
        inputs.into_iter().map(|(_, input)| input.clone()).collect()
    }
}
