//! The failing inputs that are worth shrinking.
//!
//! A common fault must not crowd out a rare one, so the simplest input is kept for each feature
//! that a failing input has. What is kept is bounded, and the same in whatever order inputs come.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use quartet_grammars::{Lexer, Token, TokenKind};

use crate::{
    Fault, Finding, Harness,
    judge::{Symptom, Trial},
    shrink::{class_of, complexity},
};

/// The most features kept for one symptom.
const FEATURE_LIMIT: usize = 400;

/// How many characters of an error's place tell it from others.
const SITE_LENGTH: usize = 4;

/// Something in an input that a fault might depend on. `None` stands for text that is no token.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Feature {
    /// Where the reference stops: the token before, and the classes of the next characters.
    Site(Option<usize>, String),
    /// One token after another.
    Pair(Option<usize>, Option<usize>),
    /// A class of character in a token.
    Character(Option<usize>, char),
    /// About how long the input is.
    Size(u32),
}

#[derive(Default)]
pub(super) struct Suspects(pub(super) BTreeMap<Symptom, Lineup>);

/// The inputs with one symptom.
pub(super) struct Lineup {
    /// The simplest, with its answers, in case the fault never shows again.
    pub(super) first: Finding,
    by_feature: BTreeMap<Feature, Arc<str>>,
}

impl Suspects {
    pub(super) fn add(&mut self, harness: &Harness<'_>, input: &str, trial: &Trial) {
        let shared: Arc<str> = input.into();
        for symptom in &trial.symptoms {
            let finding = || harness.finding(input, trial, symptom);
            let new = || Lineup { first: finding(), by_feature: BTreeMap::new() };
            let lineup = self.0.entry(symptom.clone()).or_insert_with(new);
            if complexity(input) < complexity(&lineup.first.input) {
                lineup.first = finding();
            }
            let features = features(harness, input, symptom.fault);
            lineup.admit(features.into_iter().map(|feature| (feature, shared.clone())));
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
            ours.admit(theirs.by_feature);
        }
    }
}

impl Lineup {
    fn admit(&mut self, inputs: impl IntoIterator<Item = (Feature, Arc<str>)>) {
        for (feature, input) in inputs {
            let kept = self.by_feature.entry(feature).or_insert_with(|| input.clone());
            if complexity(&input) < complexity(kept) {
                *kept = input;
            }
        }
        if self.by_feature.len() > 2 * FEATURE_LIMIT {
            self.by_feature = self.simplest().into_iter().collect();
        }
    }

    fn simplest(&self) -> Vec<(Feature, Arc<str>)> {
        let mut entries: Vec<_> = self.by_feature.clone().into_iter().collect();
        entries.sort_by(|(_, a), (_, b)| complexity(a).cmp(&complexity(b)));
        entries.truncate(FEATURE_LIMIT);
        entries
    }

    /// The inputs, simplest first.
    pub(super) fn inputs(&self) -> Vec<Arc<str>> {
        let mut inputs: Vec<_> = self.simplest().into_iter().map(|(_, input)| input).collect();
        inputs.dedup();
        inputs
    }
}

pub(super) fn features(harness: &Harness<'_>, input: &str, fault: Fault) -> BTreeSet<Feature> {
    let lexer = harness.model().reference.lexer();
    let error = harness.truth(input).error().map(|error| error.at);
    let mut features = BTreeSet::new();
    if let Some(at) = error.filter(|_| fault.needs_valid() == Some(false)) {
        let before = tokens(lexer, input).take_while(|token| token.span.start() < at).last();
        let mut classes: Vec<char> = input[at..].chars().take(32).map(class_of).collect();
        classes.dedup();
        let site = classes.into_iter().take(SITE_LENGTH).collect();
        features.insert(Feature::Site(before.and_then(Token::terminal), site));
        // Whatever made the parser go on is right there.
        if fault == Fault::AcceptsInvalid {
            return features;
        }
    }
    features.insert(Feature::Size(input.len().checked_ilog(16).unwrap_or(0)));
    let pairs = tokens(lexer, input).zip(tokens(lexer, input).skip(1));
    features
        .extend(pairs.map(|(first, second)| Feature::Pair(first.terminal(), second.terminal())));
    for token in lexer.tokens(input) {
        let classes = input[token.span.range()].chars().map(class_of);
        features.extend(classes.map(|class| Feature::Character(token.terminal(), class)));
    }
    features
}

fn tokens<'l>(lexer: &'l Lexer, input: &'l str) -> impl Iterator<Item = Token> {
    lexer.tokens(input).filter(|token| token.kind != TokenKind::Skipped)
}
