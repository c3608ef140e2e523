//! A text for each token, and the marks that enclose strings and comments.

use crate::{
    Reference, Span, TerminalKind,
    automata::{characters::CharSet, pattern::Pattern},
    model::ids::{Id, TokenId},
};

/// What a person would write for a name, a number, a string or a line end, the best first.
const PLAIN: [&str; 11] = ["x", "0", "1", "X", "\"\"", "''", "0.0", "\"x\"", "'x'", "\n", " "];

/// The same for one character of a set.
const PLAIN_CHARACTERS: &str = "x0a1XA \n";

/// A text that is this token. If none is found to lex as it, one that its pattern matches.
pub(super) fn sample(reference: &Reference, token: TokenId) -> String {
    let terminal = &reference.bnf()[token];
    let TerminalKind::Pattern(regex) = &terminal.kind else { return terminal.name.clone() };
    let is_token = |text: &String| {
        let first = reference.lexer().tokens(text).next();
        first.is_some_and(|it| it.terminal() == Some(token.index()) && it.span.end() == text.len())
    };
    let pattern = Pattern::of_regex(regex, Span::default()).ok();
    let matching =
        pattern.iter().flat_map(|pattern| (0..4).filter_map(move |turn| text_of(pattern, turn)));
    let matching: Vec<String> = matching.filter(|text| !text.is_empty()).collect();
    let mut all = PLAIN.map(String::from).into_iter().chain(matching.iter().cloned());
    all.find(is_token).or(matching.into_iter().next()).unwrap_or_default()
}

/// A short text that a pattern matches. A later `turn` gives a longer one, by other alternatives.
fn text_of(pattern: &Pattern, turn: usize) -> Option<String> {
    let of_parts = || pattern.parts().iter().map(|part| text_of(part, turn));
    match pattern {
        Pattern::Text(text) => Some(text.clone()),
        Pattern::Set(set) => plain_character(set).map(String::from),
        Pattern::Sequence(_) => of_parts().collect(),
        Pattern::Choice(_) => {
            let mut texts: Vec<String> = of_parts().flatten().collect();
            texts.sort_by_key(String::len);
            texts.into_iter().take(turn.max(1)).next_back()
        }
        &Pattern::Repeat { min, max, .. } => match min.max(turn).min(max.unwrap_or(usize::MAX)) {
            0 => Some(String::new()),
            rounds => Some(text_of(&pattern.parts()[0], turn.saturating_sub(1))?.repeat(rounds)),
        },
        _ => Some(String::new()),
    }
}

fn plain_character(set: &CharSet) -> Option<char> {
    let mut likely = PLAIN_CHARACTERS.chars().chain('!'..='~');
    likely.find(|&character| set.contains(character)).or(set.first())
}

/// How each kind of string or comment opens and closes, as `/*` and `*/` do.
pub(super) fn delimiters(reference: &Reference) -> Vec<[String; 2]> {
    let grammar = reference.grammar();
    let regexes = grammar.terminals().iter().filter_map(|terminal| match &terminal.kind {
        TerminalKind::Pattern(regex) => Some(regex.as_str()),
        _ => None,
    });
    let mut found = Vec::new();
    for regex in regexes.chain([grammar.skip_pattern()]) {
        let Ok(pattern) = Pattern::of_regex(regex, Span::default()) else { continue };
        pattern.for_each(&mut |part| {
            let Pattern::Sequence(items) = part else { return };
            // What may be left out at either end, such as the `b` of `b"…"`, is no delimiter.
            let is_needed =
                |item: &Pattern| !matches!(item, Pattern::Repeat { min: 0, max: Some(1), .. });
            let items: Vec<&Pattern> = items.iter().filter(|item| is_needed(item)).collect();
            let opener: Vec<String> = items.iter().map_while(|item| marks(item)).collect();
            let mut closer: Vec<String> =
                items[opener.len()..].iter().rev().map_while(|item| marks(item)).collect();
            closer.reverse();
            if !opener.is_empty() && !closer.is_empty() {
                found.push([opener.concat(), closer.concat()]);
            }
        });
    }
    found.sort();
    found.dedup();
    found
}

/// The punctuation that a part of a pattern is, if it can be nothing else.
fn marks(pattern: &Pattern) -> Option<String> {
    let text = match pattern {
        Pattern::Text(text) => text.clone(),
        Pattern::Set(set) => set.only()?.into(),
        // As in `\*+/`, at the end of a comment.
        Pattern::Repeat { body, min: 1, .. } => return marks(body),
        _ => return None,
    };
    text.chars().all(|character| character.is_ascii_punctuation()).then_some(text)
}
