//! Turns a splice of tokens into a rewrite of the text, spaced as a person would space it.

use std::collections::HashMap;

use super::{
    habits::Habits,
    samples::sample,
    words::{Rewrite, Splice, Words},
};
use crate::{Reference, Span, model::ids::TokenId};

pub(super) struct Writer<'w> {
    reference: &'w Reference,
    words: &'w Words<'w>,
    samples: HashMap<TokenId, String>,
}

/// Where spaces go. The later ones are for a lexer that would misread the earlier.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    Usual,
    Nowhere,
    Everywhere,
}

impl Spacing {
    /// What stands between two tokens.
    fn gap(self, left: &str, right: &str) -> &'static str {
        let is_tight = left.ends_with(['(', '[', '{', '.'])
            || matches!(right, "," | ";" | ":" | "." | ")" | "]" | "}")
            || left.chars().next_back().is_none_or(char::is_whitespace)
            || right.chars().next().is_none_or(char::is_whitespace);
        if self == Self::Everywhere || self == Self::Usual && !is_tight { " " } else { "" }
    }
}

impl<'w> Writer<'w> {
    pub(super) fn new(reference: &'w Reference, words: &'w Words<'w>) -> Self {
        Self { reference, words, samples: HashMap::new() }
    }

    /// The first of the [`rewrites`](Self::rewrites) that the lexer reads as it is meant.
    pub(super) fn exactly(
        &mut self,
        splice: &Splice,
        habits: &Habits<'_>,
        lexed: &mut usize,
    ) -> Option<Rewrite> {
        let words = self.words;
        let is_exact = |rewrite: &Rewrite| {
            words.after(rewrite, lexed).is_some_and(|it| words.agree(&it, splice))
        };
        self.rewrites(splice, habits).into_iter().find(is_exact)
    }

    /// Ways to write a splice, the neatest first.
    pub(super) fn rewrites(&mut self, splice: &Splice, habits: &Habits<'_>) -> Vec<Rewrite> {
        let (words, reference) = (self.words, self.reference);
        for &token in &splice.added {
            self.samples.entry(token).or_insert_with(|| sample(reference, token));
        }
        let texts: Vec<&str> =
            splice.added.iter().map(|token| self.samples[token].as_str()).collect();
        let (after_last, next) = (words.end_before(splice.at), words.all[splice.at].span);
        let opens_line = |&first: &TokenId| {
            splice.at < words.last()
                && words.starts_line(splice.at)
                && habits.opens_line(first, splice.at - 1)
        };
        let spans = match splice.removed {
            0 if splice.at == 0 || splice.added.first().is_some_and(opens_line) => {
                vec![Span::empty(next.start()), Span::empty(after_last)]
            }
            0 => vec![Span::empty(after_last), Span::empty(next.start())],
            _ => vec![next.to(words.all[splice.end() - 1].span)],
        };
        let spacings: &[Spacing] = match reference.grammar().is_over_characters() {
            true => &[Spacing::Nowhere],
            false => &[Spacing::Usual, Spacing::Nowhere, Spacing::Everywhere],
        };
        let ways = spans.into_iter().flat_map(|span| spacings.iter().map(move |&it| (span, it)));
        ways.map(|(span, spacing)| self.write(splice, span, &texts, spacing)).collect()
    }

    fn write(&self, splice: &Splice, span: Span, texts: &[&str], spacing: Spacing) -> Rewrite {
        let gap = |left, right| spacing.gap(left, right);
        let Words { source, all, .. } = self.words;
        let touches_left = splice.at > 0 && self.words.end_before(splice.at) == span.start();
        let touches_right = all[splice.end()].span.start() == span.end();
        let left = if touches_left { self.words.text(splice.at - 1) } else { "" };
        let right = if touches_right { self.words.text(splice.end()) } else { "" };
        let Some(last) = texts.last() else {
            // A word that goes takes a space with it, if there would be one too many.
            let has_spare = source[..span.start()].ends_with(' ')
                && !self.words.starts_line(splice.at)
                && spacing == Spacing::Usual
                && gap("x", right).is_empty();
            let text = if touches_left && touches_right { gap(left, right) } else { "" };
            return Rewrite {
                span: Span::new(span.start() - usize::from(has_spare), span.end()),
                text: text.into(),
                first: splice.at,
            };
        };
        // A word that is replaced keeps the spacing that it had, if the lexer allows.
        let is_spaced = splice.removed != 1 || spacing == Spacing::Everywhere;
        let outer = |left, right| if is_spaced { gap(left, right) } else { "" };
        let mut text = outer(left, texts[0]).to_owned();
        texts.windows(2).for_each(|pair| text.extend([pair[0], gap(pair[0], pair[1])]));
        text.extend([last, outer(last, right)]);
        Rewrite { span, text, first: splice.at }
    }
}
