//! Descriptions of one character, such as `? any letter except x ?`.
//!
//! A word that is not known here gets a warning.

use crate::{automata::characters::CharSet, model::course::words_of};

type Ranges = &'static [(char, char)];

/// The words that narrow a description down, each with the characters that it allows.
#[rustfmt::skip]
const KINDS: &[(&[&str], Ranges)] = &[
    (&["hex"], &[('0', '9'), ('a', 'f'), ('A', 'F')]),
    (&["upper", "uppercase", "capital"], &[('A', 'Z')]),
    (&["lower", "lowercase", "small"], &[('a', 'z')]),
    (&["letter", "letters", "alphabetic"], &[('a', 'z'), ('A', 'Z')]),
    (&["digit", "digits"], &[('0', '9')]),
    (&["white", "whitespace"], &[('\t', '\n'), ('\r', '\r'), (' ', ' ')]),
    (&["space", "blank"], &[(' ', ' ')]),
    (&["tab", "tabulation"], &[('\t', '\t')]),
    (&["newline", "line"], &[('\n', '\n')]),
    (&["return"], &[('\r', '\r')]),
    (&["form"], &[('\x0c', '\x0c')]),
    (&["vertical"], &[('\x0b', '\x0b')]),
    (&["control"], &[('\0', '\x1f')]),
    (&["quote", "quotes", "double"], &[('"', '"')]),
    (&["apostrophe"], &[('\'', '\'')]),
    (&["backslash"], &[('\\', '\\')]),
];

/// Words that are followed by the name of a wider kind, as in "capital letter".
#[rustfmt::skip]
const NARROW: &[&str] = &[
    "hex", "upper", "uppercase", "capital", "lower", "lowercase", "small", "white",
    "vertical", "double",
];

/// Words that describe more than one character.
const SEVERAL: &[&str] = &["sequence", "followed", "more", "string", "list"];

/// Words that say nothing more.
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "a", "an", "any", "all", "the", "one", "single", "or", "and", "for", "than", "char", "chars",
    "character", "characters", "unicode", "ascii", "us", "iso", "6429", "visible", "printable",
    "valid", "case", "decimal", "new", "feed", "carriage", "horizontal", "end", "of", "break",
];

/// The regular expression, and the words that were not understood.
// given: S = '#', ? any hexadecimal digit ? ;
// takes: #f
// stops: #g
// given: S = '"', { ? any character except " or x ? }, '"' ;
// takes: "a b"
// stops: "a x"
// given: S = 'a', ? ISO 6429 character Horizontal Tabulation ?, ? U+0021 ? ;
// takes: a	!
// stops: a !
// given: S = 'a', ? any Greek character ? ;
// reads: S = "a" "any Greek character" ;
// warns: without `greek`
pub(super) fn described(prose: &str) -> Option<(String, Vec<String>)> {
    let is_exception = |word: &&str| ["except", "but", "excluding", "other", "not"].contains(word);
    let prose = prose.replace("single quote", "apostrophe");
    let all: Vec<&str> = prose.split_whitespace().collect();
    let (kind, exceptions) = all.split_at(all.iter().position(is_exception).unwrap_or(all.len()));
    if kind.iter().any(|word| SEVERAL.contains(word)) {
        return None;
    }
    let mut unknown = Vec::new();
    let mut set = characters(kind, &mut unknown);
    if set.is_empty() && kind.iter().any(|word| word.to_lowercase().starts_with("char")) {
        set = CharSet::any();
    }
    let set = set.minus(&characters(exceptions.get(1..).unwrap_or_default(), &mut unknown));
    let is_run = set.contains('\t') && !set.contains('a') && prose.ends_with("characters");
    (!set.is_empty()).then(|| (format!("{set}{}", if is_run { "+" } else { "" }), unknown))
}

/// All the characters that some words name.
fn characters(words: &[&str], unknown: &mut Vec<String>) -> CharSet {
    let (mut set, mut is_narrowed) = (CharSet::default(), false);
    for word in words {
        if let Some(character) = character(word) {
            set.add(&CharSet::one(character));
            continue;
        }
        for word in words_of(word).iter().filter(|word| !FILLERS.contains(&word.as_str())) {
            let word = if word.starts_with("hex") { "hex" } else { word };
            let Some((_, ranges)) = KINDS.iter().find(|(names, _)| names.contains(&word)) else {
                unknown.push(word.into());
                continue;
            };
            if !std::mem::replace(&mut is_narrowed, NARROW.contains(&word)) {
                set.add(&CharSet::new(ranges.iter().copied()));
            }
        }
    }
    set
}

/// The one character that a word is, or gives the code of.
fn character(word: &str) -> Option<char> {
    let word = word.strip_suffix(',').filter(|word| !word.is_empty()).unwrap_or(word);
    if let Some(code) = word.strip_prefix("U+").or(word.strip_prefix("0x")) {
        return char::from_u32(u32::from_str_radix(code, 16).ok()?);
    }
    let is_quoted = word.len() > 2 && word.starts_with(['"', '\'']);
    match if is_quoted { word.get(1..word.len() - 1)? } else { word } {
        "\\n" => Some('\n'),
        "\\\\" => Some('\\'),
        "\\\"" => Some('"'),
        "a" | "A" if !is_quoted => None,
        bare => bare.parse().ok(),
    }
}
