//! What a course's grammar leaves unsaid about its tokens.

use std::fmt::{self, Formatter};

use crate::{Grammar, Symbol};

/// `%course`: inputs are parsed with a course's conventions, which `explicit` applies.
/// The rules stay as they are written, and so do their sets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Course {
    pub(crate) stand_ins: Vec<StandIn>,
}

/// `%course "id" /[a-z]+/`: a literal that also stands for whatever a pattern matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StandIn {
    pub(crate) terminal: usize,
    pub(crate) regex: String,
}

impl Course {
    pub(super) fn write(&self, f: &mut Formatter<'_>, grammar: &Grammar) -> fmt::Result {
        if self.stand_ins.is_empty() {
            return writeln!(f, "%course ;");
        }
        self.stand_ins.iter().try_for_each(|StandIn { terminal, regex }| {
            let literal = grammar.display_symbol(Symbol::Terminal(*terminal));
            writeln!(f, "%course {literal} /{regex}/ ;")
        })
    }
}

/// The words of a name in small letters: `intLiteral` and `INT_LITERAL` are `int` and `literal`.
pub(crate) fn words_of(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for character in name.chars() {
        if character.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase());
        last = character;
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_owned).collect()
}
