//! Inputs made from the user's own files: damaged, and with parts swapped by the grammar.

use std::collections::HashMap;

use fastrand::Rng;

use crate::{
    clock::Clock,
    generate::{Model, Style, damage},
    parts::{Part, parts},
    shrink::{Edit, spell},
    symbols::Symbol,
};

/// Of a longer file, a case takes only a piece, which keeps the cases quick.
const LONGEST_CASE: usize = 600;

/// The most parts that are kept of one file, and the longest file that is taken apart.
const PART_LIMIT: usize = 5000;
const LONGEST_FILE: usize = 1 << 20;

pub(super) struct Corpus<'c> {
    model: &'c Model,
    pub(super) texts: &'c [String],
    /// For each text, some of its parts. It has none unless it is a sentence.
    parts: Vec<Vec<Part>>,
    /// The texts that each rule or token has matched.
    spares: HashMap<Symbol, Vec<&'c str>>,
}

impl<'c> Corpus<'c> {
    pub(super) fn new(model: &'c Model, texts: &'c [String], clock: Clock<'_>) -> Self {
        let mut corpus = Self { model, texts, parts: Vec::new(), spares: HashMap::new() };
        for text in texts {
            let is_wanted = text.len() <= LONGEST_FILE && !clock.is_up();
            let mut parts = if is_wanted { parts(model, text) } else { Vec::new() };
            parts.retain(|part| (1..=LONGEST_CASE).contains(&part.span.len()));
            // Most parts are single characters or tokens, which would crowd out the larger ones.
            let rng = &mut Rng::with_seed(0);
            parts.retain(|part| part.span.len() > 1 || rng.u8(..4) == 0);
            rng.shuffle(&mut parts);
            parts.truncate(PART_LIMIT);
            for Part { symbol, span, .. } in &parts {
                corpus.spares.entry(*symbol).or_default().push(&text[span.clone()]);
            }
            corpus.parts.push(parts);
        }
        corpus
    }

    /// The corpus must not be empty.
    pub(super) fn case(&self, rng: &mut Rng) -> String {
        let file = rng.usize(..self.texts.len());
        let mut text = self.spliced(file, rng).unwrap_or_else(|| self.lines(file, rng).to_owned());
        let mistakes = if self.parts[file].is_empty() { rng.usize(1..3) } else { rng.usize(..2) };
        (0..mistakes).for_each(|_| damage::written(&mut text, self.model, rng));
        text
    }

    /// The file, or a part of it in a sentence of its own, with another text for one part.
    fn spliced(&self, file: usize, rng: &mut Rng) -> Option<String> {
        let (model, text, parts) = (self.model, &self.texts[file], &self.parts[file]);
        let part = rng.choice(parts)?;
        let new = match rng.u8(..4) {
            0 => text[part.span.clone()].to_owned(),
            1 => model.write(&model.random_terminals(part.symbol, 16, rng), Style::Tidy, true, rng),
            _ => (*rng.choice(&self.spares[&part.symbol])?).to_owned(),
        };
        if text.len() <= LONGEST_CASE {
            return Some(Edit::replace(part.span.clone(), new).apply(text));
        }
        let holds =
            |outer: &&Part| outer.span.start <= part.span.start && part.span.end <= outer.span.end;
        let outer = parts.iter().filter(holds).max_by_key(|outer| outer.span.len())?;
        let context = model.rules.context(outer.symbol.nonterminal()?)?;
        let (before, after) = (outer.span.start..part.span.start, part.span.end..outer.span.end);
        let piece = [&text[before], &new, &text[after]].concat();
        Some(model.vocabulary.join(&[
            &spell(model, &context.before),
            &piece,
            &spell(model, &context.after),
        ]))
    }

    /// A file that the grammar cannot take apart stays whole unless it is very long.
    fn lines(&self, file: usize, rng: &mut Rng) -> &str {
        let text = &self.texts[file];
        if text.len() <= LONGEST_CASE * 32 {
            return text;
        }
        let from = text.floor_char_boundary(rng.usize(..text.len()));
        let piece = &text[from..text.floor_char_boundary(from + LONGEST_CASE)];
        let piece = piece.split_once('\n').map_or(piece, |(_, rest)| rest);
        piece.rsplit_once('\n').map_or(piece, |(lines, _)| lines)
    }
}
