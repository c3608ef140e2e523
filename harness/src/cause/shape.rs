//! What is remarkable about a text, once the choice among like characters is set aside.

use std::collections::BTreeSet;

use quartet_grammars::{Token, TokenKind};

use crate::{
    generate::Model,
    parts::is_over_characters,
    symbols::{Id, TokenId, terminal_of},
};

/// A spelling of more bytes than this may fail for its length alone.
const LONG_SPELLING: usize = 16;

/// The classes of a text's characters, with one for each run.
pub(crate) type Shape = Vec<char>;

/// One character for all those that a lexer is likely to treat alike.
pub(crate) fn class_of(character: char) -> char {
    match character {
        '0'..='9' => '0',
        'a'..='z' | 'A'..='Z' => 'a',
        ' '..='~' => character,
        _ if character.is_whitespace() || character.is_ascii_control() => '\t',
        _ => 'é',
    }
}

pub(crate) fn shape(text: &str) -> Shape {
    let mut classes: Shape = text.chars().map(class_of).collect();
    classes.dedup();
    classes.extend((text.len() > LONG_SPELLING).then_some('…'));
    classes
}

/// Like [`shape`], for a shrunk text: a letter or a control character that is left there matters.
pub(crate) fn outline(text: &str) -> Shape {
    let kind = |c: char| match c {
        '0'..='9' => '0',
        '\'' => '"',
        _ if c.is_ascii() => c,
        _ => ['é', '中', '😀'][c.len_utf8() - 2],
    };
    let mut kinds: Shape = text.chars().map(kind).collect();
    kinds.dedup();
    kinds.extend((text.len() > LONG_SPELLING).then_some('…'));
    kinds
}

/// The classes in a text, in no order.
fn makeup(text: &str) -> Shape {
    BTreeSet::from_iter(shape(text)).into_iter().collect()
}

/// The tokens that aren't in their plainest spelling. If there are none: odd characters, and words
/// that have stray ASCII or tokens run together.
pub(crate) fn oddities(model: &Model, input: &str) -> BTreeSet<Shape> {
    if is_over_characters(model) {
        return BTreeSet::new();
    }
    let (vocabulary, text) = (&model.vocabulary, |token: &Token| &input[token.span.range()]);
    let tokens: Vec<Token> = model.reference.lexer().tokens(input).collect();
    let is_spelt_oddly = |token: &&Token| {
        terminal_of(**token)
            .is_some_and(|terminal| vocabulary.words[terminal].shortest != text(token))
    };
    let spellings = tokens.iter().filter(is_spelt_oddly).map(|token| makeup(text(token)));
    let spellings: BTreeSet<Shape> = spellings.collect();
    if !spellings.is_empty() {
        return spellings;
    }

    let is_in_word = |token: &Token| match token.kind {
        TokenKind::Terminal(terminal) => vocabulary.words[TokenId::new(terminal)].pattern.is_some(),
        TokenKind::Invalid => text(token).starts_with(|c: char| c.is_ascii_graphic()),
        TokenKind::Skipped => false,
    };
    let words = tokens.split(|token| !is_in_word(token)).filter_map(|word| match word {
        [] | [Token { kind: TokenKind::Terminal(_), .. }] => None,
        _ => Some(shape(&word.iter().map(text).collect::<String>())),
    });
    let is_odd = |token: &&Token| {
        token.terminal().is_none() && !is_in_word(token) && text(token) != vocabulary.separator
    };
    tokens.iter().filter(is_odd).map(|token| shape(text(token))).chain(words).collect()
}
