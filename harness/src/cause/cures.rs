//! The small changes that might make a failing input pass, the smallest first.

use std::{cmp::Reverse, collections::HashSet, ops::Range};

use quartet_grammars::{SyntaxError, TokenKind};

use super::samples::Samples;
use crate::{
    generate::Model,
    parts::{Part, is_over_characters, is_spelt, parts},
    shrink::{characters, complexity},
};

/// What is tried in the place of a character of a token: digits, escapes, signs and a blank.
const STAND_INS: [&str; 9] = ["0", "1", "a", "n", "t", "-", "+", ".", " "];

/// The longest run of characters or tokens that is taken out.
const LONGEST_RUN: usize = 12;

/// The most digits that are put in.
const LONGEST_PADDING: usize = 3;

/// The most tokens that are tried where the reference expects another.
const EXPECTED_LIMIT: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cure {
    /// This text in the place of those bytes.
    Change(Range<usize>, String),
    /// These texts before and after the whole.
    Wrap(String, String),
}

impl Cure {
    pub(super) fn apply(&self, text: &str) -> String {
        match self {
            Self::Change(hole, good) => [&text[..hole.start], good, &text[hole.end..]].concat(),
            Self::Wrap(before, after) => [before, text, after].concat(),
        }
    }

    /// Whether the two differ at most in what they put in.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Change(a, x), Self::Change(b, y)) => a == b && x.is_empty() == y.is_empty(),
            _ => true,
        }
    }
}

/// Each with its size. The order depends on the text alone. Of changes of one size, the last in the text comes first,
/// since `\/` should blame the slash before the backslash.
pub(super) fn candidates(model: &Model, samples: &Samples<'_>, text: &str) -> Vec<(usize, Cure)> {
    let error = model.reference.accept(text).err();
    let mut changes = match &error {
        Some(error) => mends(model, text, error),
        None => respellings(model, samples, text, &parts(model, text)),
    };
    changes.extend(deletions(model, text));
    let changes = changes.into_iter().map(|(hole, good)| trimmed(text, hole, &good));
    let mut seen = HashSet::new();
    let mut changes: Vec<_> = changes.filter(|change| seen.insert(change.clone())).collect();
    changes.retain(|(hole, good)| !hole.is_empty() || !good.is_empty());
    let size = |(hole, good): &(Range<usize>, String)| {
        let is_mark = good.len() == 1 && good.starts_with(|c: char| c.is_ascii_punctuation());
        let is_at_error = error.as_ref().is_some_and(|error| *hole == (error.at..error.at));
        // `[0 0]` lacks a comma, where `[00]` has a digit too many.
        match is_mark && is_at_error && joins(text, hole) == 0 {
            true => 0,
            false => text[hole.clone()].chars().count().max(good.chars().count()),
        }
    };
    changes.sort_by_cached_key(|change @ (hole, good)| {
        let is_blank = |text: &str| text.starts_with(|c: char| c.is_whitespace() || c.is_control());
        let is_unlike = is_blank(&text[hole.clone()]) != is_blank(good);
        // The comma of `[1,]` is one too many, and no misspelt digit.
        let is_extra =
            error.is_some() && text[hole.clone()].starts_with(|c: char| c.is_ascii_punctuation());
        let is_second_best =
            if is_extra { good.starts_with(char::is_alphanumeric) } else { good.is_empty() };
        (size(change), hole.is_empty(), Reverse(hole.end), is_unlike, is_second_best)
    });
    let small = changes.partition_point(|change| size(change) <= 1);
    let mut cures: Vec<_> = changes
        .into_iter()
        .map(|change| (size(&change), Cure::Change(change.0, change.1)))
        .collect();
    let wraps = samples.wraps.iter().map(|(a, b)| (1, Cure::Wrap(a.clone(), b.clone())));
    cures.splice(small..small, wraps);
    cures
}

type Changes = Vec<(Range<usize>, String)>;

/// For a sentence: other texts for each of its parts.
fn respellings(model: &Model, samples: &Samples<'_>, text: &str, parts: &[Part]) -> Changes {
    let mut changes = Changes::new();
    for Part { symbol, span, .. } in parts.iter().rev() {
        if is_spelt(model, *symbol) {
            changes.extend(stand_ins(text, span.clone()));
        }
        changes.extend(samples.of(*symbol).iter().map(|good| (span.clone(), good.clone())));
        // Ones suit a field with a range, such as a month, better than any other digit.
        changes.push((span.clone(), text[span.clone()].replace(|c: char| c.is_ascii_digit(), "1")));
    }
    changes
}

/// For a text that is no sentence: what the reference expects, at and about its error.
fn mends(model: &Model, text: &str, error: &SyntaxError) -> Changes {
    let (vocabulary, at) = (&model.vocabulary, error.at);
    let is_expected = |word: &&str| {
        let start = vocabulary.join(&[&text[..at], word]);
        model.reference.accept(&start).err().is_none_or(|error| error.at >= start.len())
    };
    let words = vocabulary.spellable.iter().map(|&t| vocabulary.words[t].shortest.as_str());
    let mut words: Vec<_> = words.filter(is_expected).collect();
    // Marks first, as a string expects almost any character.
    words.sort_by_key(|word| (word.starts_with(char::is_alphanumeric), complexity(word)));
    words.truncate(EXPECTED_LIMIT);
    let ends = text[at..].char_indices().map(|(end, _)| at + end).take(LONGEST_RUN);
    let holes = ends.chain([text.len()]).map(|end| at..end);
    let with_words = |hole: Range<usize>| words.iter().map(move |&w| (hole.clone(), w.to_owned()));
    let mut changes: Changes = holes.flat_map(with_words).collect();
    // A number may have to have so many digits.
    changes.extend((2..=LONGEST_PADDING).map(|count| (at..at, "0".repeat(count))));
    let reach = if is_over_characters(model) { 1 } else { LONGEST_RUN };
    let near = text.floor_char_boundary(at.saturating_sub(1))..text.ceil_char_boundary(at + reach);
    changes.splice(0..0, stand_ins(text, near));
    changes.push((at..text.len(), String::new()));
    changes
}

fn stand_ins(text: &str, span: Range<usize>) -> impl Iterator<Item = (Range<usize>, String)> {
    let pieces = characters(&text[span.clone()]).into_iter();
    pieces.map(move |piece| span.start + piece.start..span.start + piece.end).flat_map(|piece| {
        let others = STAND_INS.map(|good| (piece.clone(), good.to_owned()));
        others.into_iter().chain([(piece.end..piece.end, "0".to_owned())])
    })
}

fn deletions(model: &Model, text: &str) -> Changes {
    let tokens = model.reference.lexer().tokens(text).filter(|t| t.kind != TokenKind::Skipped);
    let tokens: Vec<_> = tokens.map(|token| token.span.range()).collect();
    let mut changes = Changes::new();
    for pieces in [characters(text), tokens] {
        let runs = (1..=LONGEST_RUN).flat_map(|length| pieces.windows(length));
        changes.extend(runs.map(|run| (run[0].start..run[run.len() - 1].end, String::new())));
    }
    changes
}

/// The change without what it leaves as it was at either end.
fn trimmed(text: &str, hole: Range<usize>, good: &str) -> (Range<usize>, String) {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    }
    let bad = &text[hole.clone()];
    let head = shared(bad.chars(), good.chars());
    let tail = shared(bad[head..].chars().rev(), good[head..].chars().rev());
    (hole.start + head..hole.end - tail, good[head..good.len() - tail].to_owned())
}

/// At how many ends of the hole a digit meets a digit, or a letter a letter.
pub(super) fn joins(text: &str, hole: &Range<usize>) -> usize {
    let is_join = |at: usize| {
        let (before, after) = text.split_at(at);
        let kinds = [char::is_numeric, char::is_alphabetic];
        kinds.into_iter().any(|kind| before.ends_with(kind) && after.starts_with(kind))
    };
    usize::from(is_join(hole.start)) + usize::from(!hole.is_empty() && is_join(hole.end))
}
