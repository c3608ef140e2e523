//! Inputs for a person to read: `x + total`, where the generator alone writes `mtppjxlb + rylhklv`.

mod spelling;

use std::{
    collections::HashSet,
    hash::{DefaultHasher, Hash, Hasher},
};

use fastrand::Rng;
use quartet_harness::{Generator, Style};

use spelling::Speller;

/// How many texts are tried for one that is new, and after how many of these it tries longer ones.
const ATTEMPTS: usize = 40;
const SHORT_ATTEMPTS: usize = 20;

/// The most texts that are remembered, so as not to repeat them.
const MOST_REMEMBERED: usize = 1 << 20;

/// A series of inputs. None is blank or a repeat, for as long as the language has others to give.
pub(crate) struct Examples<'g> {
    generator: &'g Generator,
    style: Style,
    speller: Speller<'g>,
    seeds: Rng,
    seen: HashSet<u64>,
    has_repeated: bool,
}

impl<'g> Examples<'g> {
    pub(crate) fn new(generator: &'g Generator, style: Style, seed: u64) -> Self {
        let (speller, seeds) = (Speller::new(generator.reference()), Rng::with_seed(seed));
        Self { generator, style, speller, seeds, seen: HashSet::new(), has_repeated: false }
    }

    /// A sentence, of about `size` bytes if that is given. `None` if none is found.
    pub(crate) fn sentence(&mut self, size: Option<usize>) -> Option<String> {
        self.fresh(size, Self::spelt)
    }

    /// Such a sentence with a mistake in it. `None` if no text is found that the grammar rejects.
    pub(crate) fn mistake(&mut self, size: Option<usize>) -> Option<String> {
        let damaged = |examples: &mut Self, size| {
            let sentence = examples.spelt(size).unwrap_or_default();
            examples.generator.damaged(examples.seeds.u64(..), &sentence, examples.style)
        };
        self.fresh(size, |examples, size| (0..SHORT_ATTEMPTS).find_map(|_| damaged(examples, size)))
    }

    /// Whether the language has run out of new texts.
    pub(crate) fn has_repeated(&self) -> bool {
        self.has_repeated
    }

    fn fresh(
        &mut self,
        size: Option<usize>,
        make: impl Fn(&mut Self, Option<usize>) -> Option<String>,
    ) -> Option<String> {
        let mut best = make(self, size)?;
        // What is wild may be anything, and what has a size may be too long to make twice.
        if self.style == Style::Wild || size.is_some_and(|size| size > spelling::LONGEST_PARSED) {
            return Some(best);
        }
        for attempt in 0..ATTEMPTS {
            if !is_blank(&best) && (self.has_repeated || self.is_new(&best)) {
                return Some(best);
            }
            let longer = (attempt >= SHORT_ATTEMPTS)
                .then(|| (best.len() + attempt).min(spelling::LONGEST_PARSED));
            best = make(self, size.or(longer)).filter(|text| !is_blank(text)).unwrap_or(best);
        }
        self.has_repeated |= !self.is_new(&best);
        Some(best)
    }

    fn spelt(&mut self, size: Option<usize>) -> Option<String> {
        let seed = self.seeds.u64(..);
        let text = match size {
            Some(size) => self.generator.sized(seed, size, self.style)?,
            None => self.generator.sentence(seed, self.style)?,
        };
        Some(match self.style {
            Style::Tidy => self.speller.respelt(text, size.is_some(), seed),
            _ => text,
        })
    }

    fn is_new(&mut self, text: &str) -> bool {
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        match self.seen.len() < MOST_REMEMBERED {
            true => self.seen.insert(hasher.finish()),
            false => !self.seen.contains(&hasher.finish()),
        }
    }
}

fn is_blank(text: &str) -> bool {
    text.trim().is_empty()
}
