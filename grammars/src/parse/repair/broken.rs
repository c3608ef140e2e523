//! Ways to mend a token from the inside: a string that is not closed, a bad escape, a pasted look-alike.

use super::words::{Rewrite, Words};
use crate::{Span, look_alike};

/// How much of a line is looked at, and at how many places in it a closer is tried.
const LONGEST_LINE: usize = 400;
const MOST_PLACES: usize = 16;

/// Quotes that are not the grammar's, and what closes each.
const OTHER_QUOTES: [(char, char); 5] =
    [('\'', '\''), ('"', '"'), ('“', '”'), ('‘', '’'), ('`', '`')];

/// The rewrites that might mend this word, the likeliest first.
pub(super) fn rewrites(words: &Words<'_>, word: usize, delimiters: &[[String; 2]]) -> Vec<Rewrite> {
    let (span, is_invalid) = (words.all[word].span, words.all[word].token.is_none());
    let rest = &words.source[span.start()..];
    let line = rest[..rest.floor_char_boundary(LONGEST_LINE)]
        .split(['\n', '\r'])
        .next()
        .unwrap_or_default();
    let mut rewrites = Vec::new();
    let mut offer = |start: usize, end: usize, text: String| {
        rewrites.push(Rewrite {
            span: Span::new(span.start() + start, span.start() + end),
            text,
            first: word,
        });
    };
    let text = words.text(word);
    let plain =
        |character: char| look_alike(character).map_or(character.into(), |(_, meant)| meant);
    if is_invalid && text.chars().any(|character| look_alike(character).is_some()) {
        offer(0, text.len(), text.chars().map(plain).collect());
    }
    for [opener, closer] in delimiters {
        if let Some(inside) = line.strip_prefix(opener.as_str()) {
            let content = inside.find(closer.as_str()).map(|end| &inside[..end]);
            if let Some(content) = content.filter(|_| is_invalid) {
                escapes(content).for_each(|(start, end, text)| {
                    offer(opener.len() + start, opener.len() + end, text)
                });
            }
            for place in places(inside) {
                offer(opener.len() + place, opener.len() + place, closer.clone());
            }
        } else if opener == closer {
            if let Some(end) = end_of_other_quote(line) {
                let mut content = line[..end].chars();
                _ = (content.next(), content.next_back());
                offer(0, end, format!("{opener}{}{closer}", content.as_str()));
            } else if text.starts_with(char::is_alphanumeric) {
                offer(0, 0, opener.clone());
                if is_invalid {
                    offer(0, text.len(), format!("{opener}{text}{closer}"));
                }
            }
        }
    }
    rewrites
}

/// Where a string might have been meant to end: with its line, or else after some word.
fn places(inside: &str) -> impl Iterator<Item = usize> {
    let inside = inside.trim_end();
    let after_words = inside.char_indices().filter(move |&(at, next)| {
        let ends_word = inside[..at].ends_with(char::is_alphanumeric) && !next.is_alphanumeric();
        (ends_word || ",;)]}".contains(next)) && !next.is_whitespace()
    });
    [inside.len()].into_iter().chain(after_words.map(|(at, _)| at).take(MOST_PLACES))
}

/// A backslash that was meant as itself, and a tab that must be an escape.
fn escapes(content: &str) -> impl Iterator<Item = (usize, usize, String)> {
    let backslashes = content.match_indices('\\').take(MOST_PLACES);
    let one = backslashes.map(|(at, _)| (at, at, "\\".into()));
    let all = content.replace('\\', r"\\").replace('\t', r"\t");
    one.chain((all != content).then_some((0, content.len(), all)))
}

/// The length of a string in other quotes, at the start of `line`.
fn end_of_other_quote(line: &str) -> Option<usize> {
    let (inside, closer) = OTHER_QUOTES
        .iter()
        .find_map(|&(opener, closer)| Some((line.strip_prefix(opener)?, closer)))?;
    Some(line.len() - inside.len() + inside.find(closer)? + closer.len_utf8())
}
