//! Inputs for the lexer: many spellings of each token, and of the text between tokens.

use std::collections::BTreeSet;

use fastrand::Rng;
use quartet_grammars::TokenKind;

use super::{Case, Coverage, FAMILY_LIMIT, Goal, WORK_LIMIT, slots};
use crate::generate::{Model, folklore, rules::Frame, spellings, vocabulary::reads_as};
use crate::{
    clock::Clock,
    symbols::{Per, Symbol, TokenId},
};

/// A spelling of up to so many bytes is always tried.
const SHORT: usize = 40;

pub(super) fn cases(
    model: &Model,
    rng: &mut Rng,
    clock: Clock<'_>,
    totals: &mut Coverage,
) -> Vec<Case> {
    let mut lexical = Lexical { model, cases: Vec::new(), spellings: 0, work: 0 };
    let frames = frames(model, clock);
    for (terminal, frame) in frames.iter().take_while(|_| !clock.is_up()) {
        lexical.token(*terminal, frame);
    }
    lexical.gaps(&frames, rng);
    totals.spellings.total += lexical.spellings;
    lexical.cases
}

/// Each terminal that some sentence has, with the rest of the shortest such sentence.
fn frames(model: &Model, clock: Clock<'_>) -> Vec<(TokenId, Frame)> {
    let mut frames: Per<TokenId, Option<Frame>> =
        model.vocabulary.words.iter().map(|_| None).collect();
    let size = |frame: &Frame| frame.before.len() + frame.after.len();
    for slot in slots(model, clock) {
        if let Symbol::Terminal(terminal) = slot.symbol() {
            let frame = slot.frame(model, 1);
            if frames[terminal].as_ref().is_none_or(|best| size(&frame) < size(best)) {
                frames[terminal] = Some(frame);
            }
        }
    }
    frames.iter().filter_map(|(terminal, frame)| Some((terminal, frame.clone()?))).collect()
}

struct Lexical<'m> {
    model: &'m Model,
    cases: Vec<Case>,
    spellings: usize,
    /// How many bytes of spellings have been read.
    work: usize,
}

impl Lexical<'_> {
    fn token(&mut self, terminal: TokenId, frame: &Frame) {
        let vocabulary = &self.model.vocabulary;
        let word = &vocabulary.words[terminal];
        let (before, after) = (vocabulary.plainly(&frame.before), vocabulary.plainly(&frame.after));
        for text in spellings::of(self.model, terminal) {
            self.work += text.len();
            if self.work > WORK_LIMIT && text.len() > SHORT {
                continue;
            }
            let is_match = self.model.spells(Symbol::Terminal(terminal), &text);
            let case = vocabulary.join(&[&before, &text, &after]);
            self.add(case, is_match && word.pattern.is_some(), !text.is_ascii());
        }
        self.add([before.as_str(), &word.shortest, &after].concat(), false, false);
        self.add(vocabulary.join(&[&before, &(word.shortest.clone() + &after)]), false, false);
    }

    /// Each kind of skipped text, and much that isn't, before, inside and after a sentence.
    fn gaps(&mut self, frames: &[(TokenId, Frame)], rng: &mut Rng) {
        let vocabulary = &self.model.vocabulary;
        let mut gaps: BTreeSet<String> = folklore::GAPS.iter().map(|&gap| gap.into()).collect();
        gaps.extend(vocabulary.skipped.pattern.iter().flat_map(spellings::variants));
        let fits =
            |gap: &String| vocabulary.longest_gap.is_none_or(|it| gap.trim_ascii().len() <= it);
        gaps.retain(fits);
        for gap in gaps {
            let Some((terminal, frame)) = rng.choice(frames) else {
                return;
            };
            let terminals = frame.around(&[*terminal]);
            let is_skipped = reads_as(self.model.reference.lexer(), &gap, TokenKind::Skipped);
            let places = [terminals.len(), 0, terminals.len().div_ceil(2)];
            let is_blank = !gap.starts_with(|c: char| c.is_ascii_graphic());
            let places = match is_skipped || is_blank {
                true => &places[..],
                false => &places[rng.usize(..3)..][..1],
            };
            for (index, &place) in places.iter().enumerate() {
                let (before, after) = terminals.split_at(place);
                let (before, after) = (vocabulary.plainly(before), vocabulary.plainly(after));
                let is_comment = is_skipped && !is_blank && !after.is_empty();
                let end = if is_comment && vocabulary.skips_line_ends { "\n" } else { "" };
                let case = format!("{before}{gap}{end}{after}");
                self.add(case, is_skipped && index == 0, is_skipped && !gap.is_ascii());
            }
        }
    }

    fn add(&mut self, text: String, is_spelling: bool, then_error: bool) {
        self.spellings += usize::from(is_spelling);
        if self.cases.len() >= FAMILY_LIMIT {
            return;
        }
        // An error after non-ASCII text tells offsets in bytes from offsets in characters.
        if then_error && is_spelling {
            self.cases.push(Case { text: format!("{text}\n§"), goal: None });
        }
        let goal = is_spelling.then_some(Goal::Spelling);
        self.cases.push(Case { text, goal });
    }
}
