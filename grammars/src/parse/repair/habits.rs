//! What the input's own text says about which fix its author meant.

use std::{cell::OnceCell, collections::HashMap};

use super::words::{Splice, Words};
use crate::model::ids::{Per, TokenId};

/// How many sightings the overall rate of a token counts for, after another that is seldom seen.
const SMOOTHING: f64 = 3.0;

/// About how many tokens a grammar allows at one place. Only those compete there.
const USUAL_CHOICES: f64 = 8.0;

/// Only junk that is skipped is longer.
const MOST_IN_DOUBT: usize = 16;

pub(super) struct Habits<'w> {
    words: &'w Words<'w>,
    terminals: usize,
    counts: OnceCell<Counts>,
}

struct Counts {
    seen: Per<TokenId, Seen>,
    pairs: HashMap<[TokenId; 2], u32>,
}

#[derive(Clone, Copy, Default)]
struct Seen {
    all: u32,
    starting_lines: u32,
    ending_lines: u32,
}

impl<'w> Habits<'w> {
    pub(super) fn new(words: &'w Words<'w>, terminals: usize) -> Self {
        Self { words, terminals, counts: OnceCell::new() }
    }

    fn counts(&self) -> &Counts {
        self.counts.get_or_init(|| {
            let (mut seen, mut pairs) =
                (Per::filled(Seen::default(), self.terminals), HashMap::new());
            let mut before = Some(TokenId::END);
            for (index, word) in self.words.all.iter().enumerate() {
                let starts_line = u32::from(self.words.starts_line(index));
                before.into_iter().for_each(|before| seen[before].ending_lines += starts_line);
                if let Some(token) = word.token {
                    seen[token].all += 1;
                    seen[token].starting_lines += starts_line;
                    before
                        .into_iter()
                        .for_each(|before| *pairs.entry([before, token]).or_default() += 1);
                }
                before = word.token;
            }
            Counts { seen, pairs }
        })
    }

    /// How much likelier the tokens are after a splice, by how often each follows the one before it.
    pub(super) fn odds(&self, splice: &Splice) -> f64 {
        let all = &self.words.all;
        let before = splice.at.checked_sub(1).map_or(Some(TokenId::END), |index| all[index].token);
        let after = all[splice.end()].token;
        let old = all[splice.at..splice.end()].iter().map(|word| word.token);
        let new = splice.added.iter().copied().map(Some);
        let old = Vec::from_iter([before].into_iter().chain(old).chain([after]));
        let new = Vec::from_iter([before].into_iter().chain(new).chain([after]));
        self.chance(&new, &old) / self.chance(&old, &old)
    }

    /// The chance of all but the first of some tokens. The text in `doubt` is no evidence.
    fn chance(&self, tokens: &[Option<TokenId>], doubt: &[Option<TokenId>]) -> f64 {
        let Counts { seen, pairs } = self.counts();
        let mut chance = 1.0;
        for pair in tokens.windows(2) {
            let Some(token) = pair[1] else { continue };
            let share =
                f64::from(seen[token].all + 1) / (self.words.all.len() + self.terminals) as f64;
            let rate = (share * self.terminals as f64 / USUAL_CHOICES).clamp(share.min(0.5), 0.5);
            let (together, all) = pair[0].map_or((0, 0), |before| {
                let together = pairs.get(&[before, token]).copied().unwrap_or(0);
                let in_doubt =
                    doubt.windows(2).take(MOST_IN_DOUBT).filter(|it| *it == pair).count();
                (together.saturating_sub(in_doubt as u32), seen[before].all.saturating_sub(1))
            });
            chance *= (f64::from(together) + SMOOTHING * rate) / (f64::from(all) + SMOOTHING);
        }
        chance.max(f64::MIN_POSITIVE)
    }

    /// Between two lines, whether a new token belongs at the start of the second.
    pub(super) fn opens_line(&self, token: TokenId, before: usize) -> bool {
        let seen = &self.counts().seen;
        let ends_lines = |it: Seen| it.ending_lines > 2 && it.ending_lines * 4 > it.all * 3;
        seen[token].starting_lines > seen[token].ending_lines
            || matches!(self.words.text(before), ";" | ",")
            || self.words.all[before]
                .token
                .is_some_and(|last| ends_lines(seen[last]) && !ends_lines(seen[token]))
    }
}
