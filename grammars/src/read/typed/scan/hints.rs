//! What the scanner needs to know of the whole file.
//!
//! Whether `#` starts a comment, or `'` a terminal, depends on the other lines. So a file is
//! scanned twice: the first look finds its names and whether it quotes its terminals.

use std::collections::HashSet;

use crate::read::typed::lexeme::is_space;

#[derive(Default)]
pub(crate) struct Hints {
    pub(crate) first_look: bool,
    pub(crate) is_document: bool,
    /// Whether terminals are in quotes.
    pub(crate) quoted: bool,
    /// Whether `#name` stands for an action.
    pub(crate) action_symbols: bool,
    pub(crate) heads: HashSet<String>,
    /// The names that head a rule as `[Name]`.
    pub(crate) square_names: HashSet<String>,
    /// Every name in a rule, on either side.
    pub(crate) names: HashSet<String>,
}

impl Hints {
    pub(crate) fn for_first_look(text: &str, is_document: bool) -> Self {
        Self {
            first_look: true,
            is_document,
            action_symbols: text.lines().any(has_two_actions),
            ..Self::default()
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
