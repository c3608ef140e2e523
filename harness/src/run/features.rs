//! What in an input a fault might depend on.

use std::collections::{BTreeSet, HashSet};

use quartet_grammars::{Lexer, SyntaxError, Token, TokenKind};

use crate::{
    Fault, Harness,
    cause::{class_of, outline},
    fault::Symptom,
    generate::Model,
    parts::{is_over_characters, is_spelt, parts},
    symbols::{Symbol, TokenId, terminal_of},
};

/// How many kinds of character at an error's place tell it from others.
const SITE_LENGTH: usize = 4;

/// The longest token, in bytes, whose whole outline is a feature.
const SHORT_TOKEN: usize = 4;

/// A longer input has no features but its size and its message.
const LONGEST_INPUT: usize = 20_000;

/// `None` stands for text that is no token, or for the want of a part.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Feature {
    /// The wording of the parser's message.
    Wording(String),
    /// Where the reference stops: the token before, what it expects, and the next characters.
    Site(Option<TokenId>, String, Vec<char>),
    /// One token after another.
    Pair(Option<TokenId>, Option<TokenId>),
    /// A part of a sentence, with the two rules above it.
    Part(Symbol, Option<Symbol>, Option<Symbol>),
    /// Two parts with the same text, each in a rule of this kind.
    Twins(Symbol, Option<Symbol>),
    /// A kind of character in a token or a rule.
    Character(Option<Symbol>, char),
    /// The outline of a short token.
    Spelling(Symbol, Vec<char>),
    /// About how long the input is.
    Size(u32),
}

pub(super) fn features(
    harness: &Harness<'_>,
    input: &str,
    symptom: &Symptom,
    wording: &str,
) -> BTreeSet<Feature> {
    let model = harness.model();
    let mut features = BTreeSet::from([Feature::Wording(wording.to_owned())]);
    let error = model.reference.accept(input).err();
    if let Some(error) = &error {
        features.insert(site(model, input, error));
        // Whatever made the parser go on is right there.
        if symptom.fault == Fault::AcceptsInvalid {
            return features;
        }
    }
    features.insert(Feature::Size(input.len().checked_ilog(16).unwrap_or(0)));
    if input.len() <= LONGEST_INPUT {
        features.extend(error.is_none().then(|| of_parts(model, input)).into_iter().flatten());
        if !is_over_characters(model) {
            features.extend(of_tokens(model.reference.lexer(), input));
        }
    }
    features
}

fn site(model: &Model, input: &str, error: &SyntaxError) -> Feature {
    let before = tokens(model.reference.lexer(), input);
    let before = before.take_while(|token| token.span.start() < error.at).last();
    let next = input[error.at..].chars().take(32);
    let mut next: Vec<char> =
        next.map(|c| if c.is_ascii_control() { c } else { class_of(c) }).collect();
    next.dedup();
    let by_characters = is_over_characters(model);
    next.truncate(if by_characters { 1 } else { SITE_LENGTH });
    // `NaN` and `Infinity` are two mistakes.
    next.extend(
        input[error.at..].chars().next().filter(|c| !by_characters && c.is_ascii_uppercase()),
    );
    // Characters say less than tokens do, so it takes a few to tell one rule from another.
    if by_characters {
        let mut last: Vec<_> = input[..error.at].chars().rev().take(32).map(class_of).collect();
        last.dedup();
        next.extend(last.into_iter().take(SITE_LENGTH - 1));
    }
    let before = before.and_then(terminal_of).filter(|_| !by_characters);
    Feature::Site(before, error.expected.join(" "), next)
}

fn of_parts(model: &Model, input: &str) -> Vec<Feature> {
    let (parts, mut features) = (parts(model, input), Vec::new());
    let mut seen = HashSet::new();
    for part in &parts {
        let parent = part.parent.map(|index| &parts[index]);
        let grandparent = parent.and_then(|parent| Some(parts[parent.parent?].symbol));
        let (parent, text) = (parent.map(|parent| parent.symbol), &input[part.span.clone()]);
        if is_over_characters(model) && part.symbol.terminal().is_some() {
            features.extend(text.chars().map(|c| Feature::Character(parent, class_of(c))));
            continue;
        }
        if !text.is_empty() {
            features.push(Feature::Part(part.symbol, parent, grandparent));
            let is_twin = !seen.insert((part.symbol, parent, text));
            features.extend(is_twin.then_some(Feature::Twins(part.symbol, parent)));
        }
        let is_word = is_spelt(model, part.symbol) || is_over_characters(model);
        if is_word && (1..=SHORT_TOKEN).contains(&text.len()) {
            let shape = match text.contains('\\') {
                true => outline(text),
                false => outline(&text.chars().map(class_of).collect::<String>()),
            };
            let is_short_input = input.len() <= 3 * SHORT_TOKEN;
            features.extend(is_short_input.then_some(Feature::Spelling(part.symbol, shape)));
        }
    }
    features
}

fn of_tokens(lexer: &Lexer, input: &str) -> Vec<Feature> {
    let pairs = tokens(lexer, input).zip(tokens(lexer, input).skip(1));
    let mut features: Vec<_> =
        pairs.map(|(a, b)| Feature::Pair(terminal_of(a), terminal_of(b))).collect();
    for token in lexer.tokens(input) {
        let (symbol, text) = (terminal_of(token).map(Symbol::Terminal), &input[token.span.range()]);
        features.extend(text.chars().map(|c| Feature::Character(symbol, class_of(c))));
    }
    features
}

fn tokens<'l>(lexer: &'l Lexer, input: &'l str) -> impl Iterator<Item = Token> {
    lexer.tokens(input).filter(|token| token.kind != TokenKind::Skipped)
}
