//! The `--rule`s that a program needs, ready to paste.

use crate::text::Message;

/// What is missing from a grammar. Each rule has been tried, and gets the program further.
pub(crate) struct Cure {
    /// What the grammar lacks, ending with the condition under which `rule` is right.
    pub(crate) reason: String,
    /// The rule for the error at hand.
    pub(crate) rule: String,
    /// The rules for that error and the later ones together.
    pub(crate) all: Vec<String>,
    /// Whether the whole program parses with all of them.
    pub(crate) is_complete: bool,
    /// Whether one of them takes the place of a `%skip` that the user has passed.
    pub(crate) replaces_skip: bool,
}

impl Cure {
    pub(crate) fn add_to(&self, mut message: Message) -> Message {
        message = message.help(format!("{}, pass {}", self.reason, flag(&self.rule)));
        if self.all != [self.rule.as_str()] {
            let flags = Vec::from_iter(self.all.iter().map(|rule| flag(rule))).join(" ");
            let effect = if self.is_complete { "parses" } else { "gets further still" };
            message = message.help(format!("more is missing, and the input {effect} with {flags}"));
        }
        match self.replaces_skip {
            true => message.help("that `%skip` takes the place of the one that you have passed"),
            false => message,
        }
    }
}

fn flag(rule: &str) -> String {
    format!("--rule '{}'", rule.replace('\'', r"'\''"))
}
