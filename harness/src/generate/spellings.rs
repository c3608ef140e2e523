//! Texts for a token: each branch and boundary of its pattern and just past it, long literals,
//! keywords in disguise, and what other languages allow.

use std::collections::BTreeSet;

use quartet_grammars::parts::{CharSet, Pattern};

use super::{Model, folklore, pattern};
use crate::symbols::{Symbol, TokenId};

/// Rounds of a repetition: around the sizes of machine words, integers and buffers.
const LONG_RUNS: [usize; 9] = [7, 8, 9, 17, 19, 20, 33, 300, 5000];

/// The most variants of one pattern, and the most bytes in one.
const VARIANT_LIMIT: usize = 3000;
const LENGTH_LIMIT: usize = 40_000;

/// The most ranges of one set whose edges are tried.
const RANGE_LIMIT: usize = 12;

/// Many are not this token, and some are no token at all.
pub(crate) fn of(model: &Model, terminal: TokenId) -> Vec<String> {
    let word = &model.vocabulary.words[terminal];
    let mut texts = match &word.pattern {
        Some(pattern) => [variants(pattern), disguises(model, terminal)].concat(),
        None => misspellings(&word.shortest),
    };
    texts.sort_unstable();
    texts.dedup();
    texts
}

/// What might be taken for a token of this class, or one for something else.
fn disguises(model: &Model, terminal: TokenId) -> Vec<String> {
    let is_match = |text: &String| model.spells(Symbol::Terminal(terminal), text);
    let mut texts: Vec<String> = folklore::VALUES.iter().map(|&text| text.into()).collect();
    let terminals = model.reference.grammar().terminals();
    for keyword in terminals.iter().filter(|terminal| terminal.is_keyword()) {
        let near: Vec<String> = misspellings(&keyword.name).into_iter().filter(is_match).collect();
        texts.extend((!near.is_empty()).then(|| keyword.name.clone()));
        texts.extend(near);
    }
    let shortest = &model.vocabulary.words[terminal].shortest;
    let (start, end) = shortest.split_at(shortest.ceil_char_boundary(1));
    if is_match(&format!("{start} {end}")) {
        texts.extend(folklore::INSIDES.iter().map(|inside| format!("{start}{inside}{end}")));
    }
    texts
}

/// A literal cut short, run on, split, doubled and in other cases.
fn misspellings(literal: &str) -> Vec<String> {
    let (first, rest) = literal.split_at(literal.ceil_char_boundary(1));
    let most = &literal[..literal.floor_char_boundary(literal.len().saturating_sub(1))];
    let mut texts = vec![most.to_owned(), format!("{first} {rest}"), literal.repeat(2)];
    if literal.contains(char::is_alphabetic) {
        texts.extend(["x", "X", "1", "_", "é"].map(|tail| format!("{literal}{tail}")));
        texts.extend([format!("x{literal}"), literal.to_uppercase(), literal.to_lowercase()]);
        texts.push(first.to_uppercase() + &rest.to_lowercase());
        // These turn into `s` and `k` under Unicode's case folding.
        texts.push(literal.replace(['s', 'S'], "ſ").replace(['k', 'K'], "\u{212a}"));
    }
    texts
}

/// Texts that each try one branch or boundary of the pattern, from inside or outside, and are
/// otherwise as short as can be.
pub(crate) fn variants(pattern: &Pattern) -> Vec<String> {
    let mut texts = match pattern {
        Pattern::Text(text) => {
            let cuts = text.char_indices().map(|(end, _)| text[..end].to_owned());
            cuts.chain([text.clone(), text.to_uppercase(), text.repeat(2)]).collect()
        }
        Pattern::Look(_) | Pattern::End | Pattern::Rule(_) => Vec::new(),
        Pattern::Set(class) => probes(class).into_iter().map(String::from).collect(),
        Pattern::Choice(parts) => parts.iter().flat_map(variants).collect(),
        Pattern::Sequence(parts) => {
            let shortest: Vec<String> = parts.iter().map(pattern::shortest).collect();
            let vary = |(index, part): (usize, &Pattern)| {
                let (before, after) = (shortest[..index].concat(), shortest[index + 1..].concat());
                let middles = variants(part).into_iter().chain([String::new()]);
                middles.map(move |middle| format!("{before}{middle}{after}"))
            };
            parts.iter().enumerate().flat_map(vary).take(VARIANT_LIMIT).collect()
        }
        Pattern::Repeat { body, min, max, .. } => {
            let once = pattern::shortest(body);
            let mut counts = vec![min.saturating_sub(1), *min, min + 1, min + 2];
            counts.extend(max.map_or(LONG_RUNS.to_vec(), |max| vec![max, max + 1]));
            counts.retain(|count| count.saturating_mul(once.len()) <= LENGTH_LIMIT);
            // A run of nines is a large number, where a run of noughts is not.
            let nines =
                matches!(&**body, Pattern::Set(class) if once == "0" && class.contains('9'));
            let runs = counts.iter().map(|&n| if nines && n > 2 { "9" } else { &once }.repeat(n));
            let others = once.repeat(min.saturating_sub(1));
            let varied = variants(body).into_iter().map(|text| format!("{others}{text}"));
            runs.chain(varied).collect::<Vec<_>>()
        }
    };
    texts.truncate(VARIANT_LIMIT);
    texts
}

/// Both sides of each edge of a class, the look-alikes, and ASCII but for the middles of ranges.
fn probes(class: &CharSet) -> BTreeSet<char> {
    // Letters beside those of a small class are near misses: other escapes, or other exponents.
    let has_some_letters = ('a'..='z').any(|c| class.contains(c)) && !class.contains('z');
    let ascii = (' '..='~').filter(|&c| match c {
        'a'..='z' if has_some_letters => true,
        _ => !c.is_ascii_alphanumeric() || "019aexzAEZ".contains(c),
    });
    edges(class).chain(ascii).chain(folklore::STRAYS.iter().copied()).collect()
}

/// The characters on both sides of each end of a set's ranges.
pub(crate) fn edges(set: &CharSet) -> impl Iterator<Item = char> {
    let ranges = set.ranges().iter().take(RANGE_LIMIT).chain(set.ranges().last());
    let edges = ranges.flat_map(|&(low, high)| {
        let (low, high) = (u32::from(low), u32::from(high));
        [low.saturating_sub(1), low, high, high + 1]
    });
    edges.filter_map(char::from_u32)
}
