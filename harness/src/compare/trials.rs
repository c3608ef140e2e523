//! Trying texts on both grammars. No difference is reported that their parsers have not shown.

use std::collections::HashSet;

use quartet_grammars::{ErrorKind, Reference, Tree};

use super::{
    grouping,
    letters::{Letter, Letters},
    verdict::{Difference, Disagreement, Side},
};
use crate::{Generator, Style, shrink::Shrinker};

/// What a text counts for beside its bytes.
const TEXT_COST: usize = 8;

/// The sizes of the few long sentences that are tried, in bytes. Only the first is for a
/// grammar that is not LL(1), since its parser may take cubic time.
const LONG: [usize; 3] = [150, 300, 600];

/// The most kinds of skipped text that are put between the tokens of a sentence.
const MOST_GAPS: usize = 8;

pub(super) struct Trials<'t> {
    pub(super) generators: &'t [Generator; 2],
    pub(super) letters: &'t Letters,
    /// Each grammar's [tails](grouping::tails), if trees are compared.
    pub(super) tails: Option<[HashSet<String>; 2]>,
}

impl Trials<'_> {
    fn references(&self) -> [&Reference; 2] {
        self.generators.each_ref().map(Generator::reference)
    }

    /// Tries a word with its tokens apart, and then together. If the lexers may differ in what they
    /// skip, each kind of skipped text is tried too.
    pub(super) fn word(&self, word: &[Letter]) -> Option<Difference> {
        let (tokens, gaps) = (self.letters.spell(word), &self.letters.gaps);
        let plain = gaps.iter().take(1).map(String::as_str).chain([""]).map(|gap| tokens.join(gap));
        let others = gaps.iter().take(if self.letters.is_exact { 0 } else { MOST_GAPS });
        let others = others.flat_map(|gap| [tokens.join(gap), tokens.join(&gaps[0]) + gap]);
        let mut seen = HashSet::new();
        plain.chain(others).filter(|text| seen.insert(text.clone())).find_map(|it| self.text(&it))
    }

    /// Tries random sentences of both grammars, and near misses, of about `bytes` in all.
    pub(super) fn random(&self, mut bytes: usize) -> Option<Difference> {
        let are_ll1 = self.references().iter().all(|reference| reference.sets().is_ll1());
        let sizes = if are_ll1 { &LONG[..] } else { &LONG[..1] };
        for seed in 0.. {
            for generator in self.generators {
                let style = if seed % 2 == 0 { Style::Tidy } else { Style::Wild };
                let sentence = generator.sentence(seed, style);
                let size = sizes.get((seed as usize).wrapping_sub(20));
                let long = size.and_then(|&size| generator.sized(seed, size, style));
                let near = sentence.as_ref().filter(|_| !self.letters.is_exact);
                let near = near.and_then(|text| generator.damaged(seed, text, style));
                // To find no sentence takes many attempts.
                bytes = bytes.checked_sub(if sentence.is_some() { 0 } else { 200 * TEXT_COST })?;
                for text in [sentence, long, near].into_iter().flatten() {
                    if let Some(found) = self.text(&text) {
                        return Some(found);
                    }
                    bytes = bytes.checked_sub(text.len() + TEXT_COST)?;
                }
            }
        }
        None
    }

    /// The simplest input that shrinking makes of a difference, with the same grammars accepting it.
    pub(super) fn shrink(&self, mut best: Difference) -> Difference {
        let side = best.accepted_by();
        let model = &self.generators[usize::from(side == Some(Side::Other))].model;
        let mut shrinker = Shrinker::new(best.input.clone());
        while let Some((text, _)) = shrinker.propose(model) {
            if let Some(found) = self.text(&text).filter(|it| it.accepted_by() == side) {
                shrinker.accept(text);
                // With as many tokens, the spaces between them are worth keeping.
                if found.tokens < best.tokens || !self.letters.is_exact {
                    best = found;
                }
            }
        }
        best
    }

    pub(super) fn text(&self, text: &str) -> Option<Difference> {
        let references = self.references();
        let only = |side: Side, index: usize, error| {
            Some((
                index,
                Disagreement::Only { side, tree: references[index].parse(text).ok()?, error },
            ))
        };
        // A parser that has met one of its limits has not said no.
        let (accepting, kind) = match references.map(|reference| reference.check(text)) {
            [Ok(()), Err(error)] if error.kind == ErrorKind::Unexpected => {
                only(Side::Key, 0, error)?
            }
            [Err(error), Ok(())] if error.kind == ErrorKind::Unexpected => {
                only(Side::Other, 1, error)?
            }
            [Ok(()), Ok(())] => (0, Disagreement::Grouping { trees: self.unlike_trees(text)? }),
            _ => return None,
        };
        let tokens =
            references[accepting].lexer().tokens(text).filter_map(|it| it.terminal()).count();
        Some(Difference { input: text.into(), tokens, is_shortest: false, kind })
    }

    /// A tree of each grammar, with other groups. If both have several, two that differ say nothing.
    fn unlike_trees(&self, text: &str) -> Option<[Tree; 2]> {
        let tails = self.tails.as_ref()?;
        let [ones, others] = self.references().map(|reference| {
            let accepted = reference.accept(text).ok()?;
            let second = accepted.second_tree();
            Some(Vec::from_iter([accepted.into_tree()].into_iter().chain(second)))
        });
        let (ones, others) = ones.zip(others).filter(|it| it.0.len() == 1 || it.1.len() == 1)?;
        let mut pairs = ones.iter().flat_map(|one| others.iter().map(move |other| [one, other]));
        pairs.find(|&pair| grouping::differ(text, pair, tails)).map(|pair| pair.map(Tree::clone))
    }
}
