//! Mistakes, made in a list of tokens or in text. Some leave a sentence; the reference decides.

use fastrand::Rng;
use quartet_grammars::Span;

use super::{Model, folklore, vocabulary::Vocabulary};
use crate::symbols::TokenId;

/// Drops, adds, replaces, swaps or repeats tokens, or cuts the list short.
pub(crate) fn tokens(tokens: &mut Vec<TokenId>, vocabulary: &Vocabulary, rng: &mut Rng) {
    let Some(other) = vocabulary.any_terminal(rng) else {
        return;
    };
    if tokens.is_empty() {
        return tokens.push(other);
    }
    let at = rng.usize(..tokens.len());
    let run = at..tokens.len().min(at + rng.usize(2..5));
    match rng.u8(..13) {
        0..3 => drop(tokens.remove(at)),
        3..5 => tokens.insert(at + rng.usize(..2), other),
        5..7 => tokens[at] = other,
        7 => tokens[run.start..run.end.min(at + 2)].reverse(),
        8 => tokens.insert(at, tokens[at]),
        9 => tokens.truncate(at),
        10 => drop(tokens.drain(run)),
        11 => tokens.push(other),
        _ => {
            let copy = tokens[run.clone()].to_vec();
            let to = [run.end, rng.usize(..=tokens.len())][rng.usize(..2)];
            tokens.splice(to..to, copy);
        }
    }
}

/// Drops, adds or changes characters, glues two tokens together, or cuts the text short.
pub(crate) fn text(text: &mut String, rng: &mut Rng) {
    let at = text.floor_char_boundary(rng.usize(..=text.len()));
    let here = at..text.ceil_char_boundary(at + 1);
    match rng.u8(..12) {
        0 | 1 => text.replace_range(here, ""),
        2 => text.truncate(at),
        3 | 4 => text.insert(at, character(rng)),
        5 => text.replace_range(here, character(rng).encode_utf8(&mut [0; 4])),
        6 => text.insert(at, ' '),
        7 | 8 => glue(text, at),
        9 => change_case(text, at),
        10 => text.replace_range(here.clone(), &text[here].repeat(2)),
        _ => {
            let list = [folklore::VALUES, folklore::GAPS, folklore::INSIDES][rng.usize(..3)];
            text.insert_str(at, list[rng.usize(..list.len())]);
        }
    }
}

/// Makes either kind of mistake in text that is already written.
pub(crate) fn written(source: &mut String, model: &Model, rng: &mut Rng) {
    let from = rng.usize(..=source.len());
    let pieces = model.reference.lexer().tokens(source);
    let token = { pieces }.find(|token| token.span.end() > from && token.terminal().is_some());
    match token.filter(|_| rng.u8(..5) < 3).and_then(|t| one_token(source, t.span, model, rng)) {
        Some(damaged) => *source = damaged,
        None => text(source, rng),
    }
}

/// Drops or replaces the token at `span`, or adds one beside it. No two words run together.
pub(crate) fn one_token(source: &str, span: Span, model: &Model, rng: &mut Rng) -> Option<String> {
    let vocabulary = &model.vocabulary;
    let old = &source[span.range()];
    let new = vocabulary.words[vocabulary.any_terminal(rng)?].any_tidy(rng);
    let added = if rng.bool() { [new, old] } else { [old, new] };
    let middle = vocabulary.join(&[["", ""], [new, ""], added][rng.usize(..3)]);
    let mut damaged = source[..span.start()].to_owned();
    for part in [&middle, &source[span.end()..]] {
        let is_solid = |c: char| !c.is_whitespace();
        if damaged.ends_with(is_solid) && part.starts_with(is_solid) {
            damaged.push_str(&vocabulary.separator);
        }
        damaged.push_str(part);
    }
    Some(damaged)
}

fn character(rng: &mut Rng) -> char {
    match rng.u8(..3) {
        0 => folklore::STRAYS[rng.usize(..folklore::STRAYS.len())],
        _ => rng.char(' '..='~'),
    }
}

/// Removes the first run of white space from `from` on.
fn glue(text: &mut String, from: usize) {
    if let Some(offset) = text[from..].find(char::is_whitespace) {
        let start = from + offset;
        let end = text.len() - text[start..].trim_start().len();
        text.replace_range(start..end, "");
    }
}

/// Changes the case of the first letter from `from` on.
fn change_case(text: &mut str, from: usize) {
    if let Some(offset) = text[from..].find(|c: char| c.is_ascii_alphabetic()) {
        let letter = &mut text[from + offset..=from + offset];
        if letter.starts_with(char::is_uppercase) {
            letter.make_ascii_lowercase();
        } else {
            letter.make_ascii_uppercase();
        }
    }
}
