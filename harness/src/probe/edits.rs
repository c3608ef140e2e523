//! One symbol dropped, doubled, moved, replaced or added, at each place of each accepted sentence.
//! Raselimo, Taljaard and Fischer (SLE 2019) call these rule mutations and word mutations.

use std::collections::HashSet;

use quartet_grammars::TokenKind;

use super::{
    oracle::Oracle,
    phrasebook::{Phrasebook, Specimen},
};
use crate::{
    generate::{folklore, spellings, vocabulary::reads_as},
    parts::{is_one_character, is_over_characters},
    shrink::characters,
    symbols::Symbol,
};

/// What a parser is most apt to let in where the grammar has something else.
const INTRUDERS: [&str; 10] = [" ", "x", "0", "\n", ",", "-", "+", ".", "_", "\r"];

/// A set with more of ASCII than this is the inside of a string or a comment.
const BROAD: usize = 40;

/// Longer spellings are left to the cases.
const LONGEST_TOKEN: usize = 48;

/// One symbol of a specimen, with the text on either side.
struct Spot<'b> {
    book: &'b Phrasebook<'b>,
    specimen: &'b Specimen,
    position: usize,
}

type Edit = fn(&Spot<'_>) -> Vec<String>;

/// The edits that find most for their number come first, in case the questions run out.
pub(super) fn probe(book: &Phrasebook<'_>, oracle: &mut Oracle<'_>) {
    let spots = |is_first: bool| {
        let specimens = book.specimens.iter().filter(move |it| it.is_first == is_first);
        specimens.flat_map(move |specimen| {
            (0..specimen.pieces.len()).map(move |position| Spot { book, specimen, position })
        })
    };
    let all = |edit: Edit, is_first| spots(is_first).flat_map(move |spot| edit(&spot));
    let (mut tokens, mut places) = (HashSet::new(), HashSet::new());
    oracle.try_all(all(rearranged, true).chain(all(look_alikes, true)));
    let everywhere = spots(true).chain(spots(false));
    oracle.try_all(everywhere.flat_map(|spot| misspelt(&spot, &mut tokens)));
    oracle.try_all(all(rearranged, false).chain(all(other_texts, true)));
    let sets = spots(true).filter(|spot| places.insert((spot.specimen.production, spot.position)));
    oracle.try_all(sets.flat_map(|spot| every_character(&spot)).chain(all(intruders, true)));
    for edit in [look_alikes, other_texts, intruders] {
        oracle.try_all(all(edit, false));
    }
    oracle.try_all(all(other_tokens, true).chain(all(other_tokens, false)));
    oracle.try_all(all(unused_marks, true));
}

impl Spot<'_> {
    fn symbol(&self) -> Symbol {
        self.book.symbols(self.specimen.production)[self.position]
    }

    fn text(&self) -> &str {
        &self.specimen.pieces[self.position]
    }

    fn before(&self) -> String {
        let pieces = self.book.join(&self.specimen.pieces[..self.position]);
        self.book.join(&[&self.specimen.context.before, &pieces])
    }

    /// The sentence with `new` in the place of so many symbols.
    fn replacing(&self, count: usize, new: &[&str]) -> String {
        let rest = self.book.join(&self.specimen.pieces[self.position + count..]);
        self.book.join(&[&self.before(), &self.book.join(new), &rest, &self.specimen.context.after])
    }

    fn with(&self, new: impl AsRef<str>) -> String {
        self.replacing(1, &[new.as_ref()])
    }

    /// `new` before the symbol, after the last, and in the place of a single token.
    fn beside(&self, new: &str) -> impl Iterator<Item = String> + use<> {
        let is_last = self.position + 1 == self.specimen.pieces.len();
        let is_token = self.symbol().terminal().is_some() || self.is_character();
        let edits = [
            Some(self.replacing(0, &[new])),
            is_last.then(|| self.replacing(1, &[self.text(), new])),
            is_token.then(|| self.with(new)),
        ];
        edits.into_iter().flatten()
    }

    fn is_character(&self) -> bool {
        is_one_character(self.book.model, self.symbol())
    }
}

/// `{a=1 b=2}` lacks a symbol, and `1.e5` a character from deep inside one.
fn rearranged(spot: &Spot<'_>) -> Vec<String> {
    let (text, before) = (spot.text(), spot.before());
    let mut edits = vec![spot.with(""), spot.replacing(1, &[text, text])];
    edits.extend([spot.book.join(&[&before, text]), before]);
    if let Some(next) = spot.specimen.pieces.get(spot.position + 1) {
        edits.extend([spot.replacing(2, &[next, text]), spot.replacing(2, &[])]);
    }
    let tokens = spot.book.model.reference.lexer().tokens(text);
    let tokens = tokens.filter(|token| token.kind != TokenKind::Skipped).map(|it| it.span.range());
    for span in tokens.chain(characters(text)) {
        edits.push(spot.with([&text[..span.start], &text[span.end..]].concat()));
    }
    edits
}

/// Each other text of the symbol, once and twice: `1.1.1`, and `++1`.
fn other_texts(spot: &Spot<'_>) -> Vec<String> {
    let texts = spot.book.texts(spot.symbol()).iter();
    texts.flat_map(|text| [spot.with(text), spot.replacing(1, &[text, text])]).collect()
}

/// What looks like the symbol's first character, and what lies just outside its set.
fn look_alikes(spot: &Spot<'_>) -> Vec<String> {
    let (model, text) = (spot.book.model, spot.text());
    let is_token = spot.is_character() || spot.symbol().terminal().is_some();
    let mut edits = Vec::new();
    for span in characters(text).into_iter().filter(|_| is_token) {
        let others = text[span.clone()].chars().flat_map(folklore::look_alikes);
        let (before, after) = (&text[..span.start], &text[span.end..]);
        edits.extend(others.map(|other| spot.with(format!("{before}{other}{after}"))));
    }
    if spot.is_character() {
        let set = model.first_characters(spot.symbol());
        edits.extend(spellings::edges(&set).map(|edge| spot.with(String::from(edge))));
    }
    edits
}

fn intruders(spot: &Spot<'_>) -> Vec<String> {
    let intruders = INTRUDERS.into_iter().filter(|_| is_over_characters(spot.book.model));
    intruders.flat_map(|new| spot.beside(new)).collect()
}

fn other_tokens(spot: &Spot<'_>) -> Vec<String> {
    let vocabulary = &spot.book.model.vocabulary;
    let words = vocabulary.spellable.iter().map(|&terminal| &vocabulary.words[terminal].shortest);
    words.flat_map(|new| spot.beside(new)).collect()
}

/// A mark that the grammar has no use for may start an extension, as `%` does in `::1%eth0`.
fn unused_marks(spot: &Spot<'_>) -> Vec<String> {
    let lexer = spot.book.model.reference.lexer();
    let marks = ('!'..='~').filter(char::is_ascii_punctuation).map(String::from);
    let unused = marks.filter(|mark| reads_as(lexer, mark, TokenKind::Invalid));
    unused.flat_map(|new| spot.beside(&new)).collect()
}

/// Each character of ASCII that a set has, and for a broad set every other too.
fn every_character(spot: &Spot<'_>) -> Vec<String> {
    if !spot.is_character() {
        return Vec::new();
    }
    let is_member = |c: &char| spot.book.model.spells(spot.symbol(), &String::from(*c));
    let is_broad = ('\0'..='\u{7f}').filter(is_member).count() > BROAD;
    let all = ('\0'..='\u{7f}').chain(folklore::STRAYS.iter().copied());
    all.filter(|c| is_broad || is_member(c)).map(|c| spot.with(String::from(c))).collect()
}

/// The lexer's inputs again: in the first accepted sentence of each token, and in the first that
/// goes on after it, in case the parser ignores the rest of its input.
fn misspelt(spot: &Spot<'_>, seen: &mut HashSet<(Symbol, bool)>) -> Vec<String> {
    let (model, pieces) = (spot.book.model, &spot.specimen.pieces);
    let is_at_end = spot.position + 1 == pieces.len() && spot.specimen.context.after.is_empty();
    match spot.symbol() {
        Symbol::Terminal(terminal)
            if !is_over_characters(model) && seen.insert((spot.symbol(), is_at_end)) =>
        {
            let texts = spellings::of(model, terminal).into_iter();
            texts.filter(|text| text.len() < LONGEST_TOKEN).map(|text| spot.with(text)).collect()
        }
        _ => Vec::new(),
    }
}
