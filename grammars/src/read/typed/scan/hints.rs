//! What the scanner needs to know of the whole file.
//!
//! Whether `#` starts a comment, or `'` a terminal, depends on the other lines. So a file is
//! scanned twice: the first look finds its names and whether it quotes its terminals.

use std::collections::HashSet;

use crate::read::typed::{layout::Layout, lexeme::is_space, page::Page};

#[derive(Default)]
pub(crate) struct Hints {
    pub(super) first_look: bool,
    pub(super) is_document: bool,
    /// Whether terminals are in quotes.
    pub(crate) quoted: bool,
    /// Whether this is for yacc, where braces hold code.
    pub(super) actions: bool,
    /// Whether `#name` stands for an action.
    pub(super) action_symbols: bool,
    pub(super) heads: HashSet<String>,
    /// The names that head a rule as `[Name]`.
    pub(super) square_names: HashSet<String>,
    /// Every name in a rule, on either side.
    pub(super) names: HashSet<String>,
}

impl Hints {
    pub(crate) fn for_first_look(page: &Page) -> Self {
        Self {
            first_look: true,
            is_document: page.is_document,
            actions: page.text.lines().any(|line| line.trim_matches(is_space) == "%%"),
            action_symbols: page.text.lines().any(has_two_actions),
            ..Self::default()
        }
    }

    pub(crate) fn after(self, layout: &Layout, page: &Page) -> Self {
        let heads = layout.heads();
        let used = layout.lexemes().filter(|lexeme| lexeme.is_name());
        let names = layout.definitions.iter().map(|definition| &definition.name);
        let in_squares = names.filter(|name| page.text[name.span.range()].starts_with('['));
        Self {
            first_look: false,
            quoted: layout.quotes_terminals(),
            square_names: in_squares.map(|name| name.text.clone()).collect(),
            names: used.map(|name| name.text.clone()).chain(heads.iter().cloned()).collect(),
            heads,
            ..self
        }
    }
}

/// No line needs two comments.
fn has_two_actions(line: &str) -> bool {
    let words = line.split(is_space).skip_while(|word| !word.contains('#'));
    let is_action = |word: &&str| {
        word.strip_prefix('#').is_some_and(|name| name.starts_with(char::is_alphabetic))
    };
    !line.trim_start().starts_with('#') && words.filter(is_action).count() > 1
}
