//! Goes through the sentences of two grammars in order of length.

use super::{
    budget::Budget, lengths::Lengths, rules::Normal, trials::Trials, verdict::Difference,
    words::Set,
};

/// The most words of one length that are tried, of those that only one grammar has. Most often the
/// first is a difference, but its tokens may run together.
const MOST_SUSPECTS: usize = 40;

/// The most words that are tried one by one, where letters do not tell the whole story.
const MOST_WORDS: usize = 3_000;

pub(super) struct Search<'s> {
    normal: &'s Normal,
    trials: &'s Trials<'s>,
    /// Whether words that both grammars have need not be tried.
    is_exact: bool,
    /// No word of up to this many letters shows a difference.
    pub(super) clear: usize,
}

impl<'s> Search<'s> {
    pub(super) fn new(normal: &'s Normal, trials: &'s Trials<'s>, is_exact: bool) -> Self {
        Self { normal, trials, is_exact, clear: 0 }
    }

    /// The first difference that is found within so many steps.
    pub(super) fn run(&mut self, steps: usize) -> Option<Difference> {
        let mut lengths = Lengths::of_sentences(self.normal, Budget(steps));
        let (mut is_clear, mut words_left) = (true, MOST_WORDS);
        for length in 1.. {
            let [one, other] = lengths.grow()?;
            let words = &mut lengths.words;
            let only = [words.minus(one, other)?, words.minus(other, one)?];
            let mut suspects = only.iter().flat_map(|&set| words.iter(set).take(MOST_SUSPECTS));
            let mut try_word = |word: Vec<_>| {
                words_left = words_left.checked_sub(1 + word.len() / 8)?;
                Some(self.trials.word(&word))
            };
            if let Some(found) = suspects.by_ref().map_while(&mut try_word).flatten().next() {
                return Some(found);
            }
            if self.is_exact {
                is_clear &= only == [Set::NONE; 2];
            } else {
                for word in words.iter(one).chain(words.iter(only[1])) {
                    if let Some(found) = try_word(word)? {
                        return Some(found);
                    }
                }
            }
            self.clear = if is_clear { length } else { self.clear };
        }
        None
    }
}
