//! A grammar as it is meant beside another, which may spell what this one leaves to convention.

use crate::{
    Grammar, Terminal, TerminalKind,
    model::{grammar::is_word, token_rules::pattern_of},
};

/// The [explicit](Grammar::explicit) grammar, but with the other's spelling wherever a course's
/// conventions would have to guess. A sentence for a person comes with each thing that it takes over.
pub fn explicit_beside(written: &Grammar, other: &Grammar) -> (Grammar, Vec<String>) {
    let (mut grammar, mut notes) = (written.explicit(), Vec::new());
    if written.course.is_none() || written.over_characters || other.over_characters {
        return (grammar, notes);
    }
    let (other_guesses, other) = (other.course.is_some(), other.explicit());
    let mut spacing_changes = false;
    for terminal in &mut grammar.terminals[1..] {
        let is_literal = terminal.kind == TerminalKind::Literal;
        let is_same =
            |it: &&Terminal| is_literal && it.kind == terminal.kind && it.name == terminal.name;
        let name = terminal.alias.as_deref().unwrap_or(terminal.bare_name()).to_owned();
        let spells_it = |it: &&Terminal| {
            !it.guessed
                && it.inline.is_none()
                && it.alias.as_deref().unwrap_or(it.bare_name()) == name
        };
        if let Some(same) = other.terminals.iter().find(is_same) {
            let was_keyword = terminal.is_keyword();
            terminal.whole_word = same.whole_word && (terminal.whole_word || !other_guesses);
            spacing_changes |= !other_guesses && terminal.is_keyword() != was_keyword;
        } else if let Some(spelled) = other.terminals[1..].iter().find(spells_it)
            && (terminal.guessed || is_literal && is_word(&terminal.name))
            && let Ok(pattern) = pattern_of(&other, spelled)
        {
            notes.push(format!("`{name}` is taken to be spelled as in the grammar that spells it"));
            let kind = match &spelled.kind {
                TerminalKind::Literal if other.ignore_case => {
                    TerminalKind::Pattern(pattern.to_string())
                }
                kind => kind.clone(),
            };
            *terminal =
                Terminal { kind, level: terminal.level, span: terminal.span, ..spelled.clone() };
        }
    }
    let spacing =
        "words are taken to need a space between them just where the other grammar says so";
    notes.extend(spacing_changes.then(|| spacing.into()));
    (grammar, notes)
}
