//! Where in the grammar a fault lies, and what stands there.

use std::{collections::BTreeSet, ops::Range};

use quartet_grammars::{Symbol, TokenKind};

use super::{
    Witness,
    contrast::{Contrast, joins},
    cures::Cure,
    shape::{Shape, makeup, outline},
};
use crate::{
    Fault,
    generate::{Model, vocabulary::reads_as},
    parts::{Part, is_one_character, is_over_characters, is_spelt, parts},
};

/// Text that no language takes for more of a sentence.
const JUNK: &str = " §";

/// Each variant has an input that it stands for, from a JSON parser with that fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// `[""]`: a part with this outline, inside those rules.
    Part { symbol: Symbol, within: BTreeSet<Symbol>, outline: Shape },
    /// `[0 0]`: a mark is missing from this rule.
    Lacks(Symbol, String),
    /// `0/**/`: this stands between tokens.
    Gap(Shape),
    /// `0`, where `[0]` passes.
    Top,
    /// `0a`: anything may follow.
    Rest,
    /// `{"":0,"":0}`: two parts of this kind are the same.
    Clash(Symbol),
    /// A text that cannot be made short, with these kinds of character.
    Long(Shape),
    /// A text with this outline, and no control.
    Whole(Shape),
}

/// The part that a control differs in.
pub(super) struct Culprit {
    pub(super) place: Place,
    /// Its text in the failing input, and in the control.
    pub(super) texts: (String, String),
}

impl Culprit {
    pub(super) fn of(witness: &mut Witness<'_>, contrast: &Contrast) -> Self {
        let (model, text, control) = (witness.model(), &contrast.text, contrast.control());
        let whole = |place| Self { place, texts: (text.clone(), control.clone()) };
        let Cure::Change(hole, good) = &contrast.cure else {
            return whole(Place::Top);
        };
        let (bad, filled) = (&text[hole.clone()], hole.start..hole.start + good.len());
        if is_gap(witness, bad, &control, &filled) {
            return whole(Place::Gap(outline(bad)));
        }
        // The failing text's own derivation says more, if it has one.
        let own = parts(model, text);
        let is_sentence = !own.is_empty();
        let (parts, hole) =
            if is_sentence { (own, hole) } else { (parts(model, &control), &filled) };
        let Some(part) = parts.iter().rfind(|part| encloses(model, part, hole)) else {
            return whole(Place::Whole(outline(text)));
        };
        let source = if is_sentence { text } else { &control };
        let with = |middle: &str| {
            [&source[part.span.start..hole.start], middle, &source[hole.end..part.span.end]]
                .concat()
        };
        let above = std::iter::successors(Some(part), |part| Some(&parts[part.parent?]));
        let within = above.map(|outer| outer.symbol).collect();
        let is_mark = good.starts_with(|c: char| c.is_ascii_punctuation());
        let place = match !is_sentence && bad.is_empty() && is_mark {
            true => Place::Lacks(part.symbol, good.clone()),
            false => Place::Part { symbol: part.symbol, within, outline: outline(&with(bad)) },
        };
        Self { place, texts: (with(bad), with(good)) }
    }
}

impl Place {
    pub(super) fn of_whole(text: &str, is_long: bool) -> Self {
        if is_long { Self::Long(makeup(text)) } else { Self::Whole(outline(text)) }
    }
}

/// Whether the part holds the hole, and says more than a rule such as `DIGIT` does.
fn encloses(model: &Model, part: &Part, hole: &Range<usize>) -> bool {
    let Part { symbol, span, parent } = part;
    let holds = match hole.is_empty() && parent.is_some() {
        true => span.start < hole.start && hole.end < span.end,
        false => span.start <= hole.start && hole.end <= span.end,
    };
    holds
        && match symbol {
            Symbol::Terminal(_) => is_spelt(model, *symbol),
            Symbol::Nonterminal(_) => !is_one_character(model, *symbol),
        }
}

/// Whether `bad` stands between two tokens, and is a blank or would do as ill at either end.
fn is_gap(witness: &mut Witness<'_>, bad: &str, control: &str, filled: &Range<usize>) -> bool {
    let (model, good) = (witness.model(), &control[filled.clone()]);
    let lexer = model.reference.lexer();
    let tokens = lexer.tokens(control).filter(|token| token.kind != TokenKind::Skipped);
    let mut spans = tokens.map(|token| token.span.range());
    let is_between = !is_over_characters(model)
        && (good.is_empty() || reads_as(lexer, good, TokenKind::Skipped))
        && !spans.any(|span| span.start < filled.end && filled.start < span.end);
    let mut at_ends = [[bad, control], [control, bad]].into_iter().map(|texts| texts.concat());
    is_between
        && (bad.starts_with(|c: char| c.is_whitespace() || c.is_control())
            || bad.len() > 1 && at_ends.all(|text| witness.shows(&text)))
}

/// Whether the parser has stopped reading by the place of the error that it overlooks.
pub(super) fn ignores_rest(witness: &mut Witness<'_>, text: &str) -> bool {
    if witness.symptom.fault != Fault::AcceptsInvalid {
        return false;
    }
    let reference = &witness.model().reference;
    let start = reference.accept(text).err().map(|error| &text[..error.at]);
    start.is_some_and(|start| {
        reference.accept(start).is_ok() && witness.shows(&[start, JUNK].concat())
    })
}

/// Shrinks a text whose rest is ignored, and keeps that rest apart: `0a`, and not `00`.
pub(super) fn shrink_ignored(witness: &mut Witness<'_>, text: &str) -> String {
    let reference = &witness.model().reference;
    let end = |text: &str| reference.accept(text).err().map_or(0, |error| error.at);
    witness.shrink([&text[..end(text)], JUNK].concat(), |witness, text, _| {
        joins(text, &(end(text)..end(text))) == 0
            && witness.shows(text)
            && ignores_rest(witness, text)
    })
}
