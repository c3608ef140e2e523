//! A lexer as a list of rules, each with what its match does.

use super::pattern::Pattern;
use crate::Span;

/// The longest match among the rules of the current mode wins, and between equals the earliest.
#[derive(Clone, Debug)]
pub(crate) struct TokenRules {
    pub(crate) rules: Vec<TokenRule>,
    /// The rules of each mode. Lexing starts in the first. A rule in none is only called by others.
    pub(crate) modes: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub(crate) struct TokenRule {
    pub(crate) span: Span,
    pub(crate) alternatives: Vec<(Pattern, Effect)>,
}

/// What a match does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Effect {
    pub(crate) gives: Gives,
    /// Whether the token that this ends or begins is kept from the parser, if the rule says.
    pub(crate) hides: Option<bool>,
    pub(crate) mode_changes: Vec<ModeChange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Gives {
    Terminal(usize),
    Skipped,
    /// The start of a token that the next match goes on with.
    More,
    /// The end of the input, whatever comes after it.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum ModeChange {
    Set(usize),
    Push(usize),
    Pop,
}

impl Effect {
    pub(crate) fn giving(gives: Gives) -> Self {
        Self { gives, hides: None, mode_changes: Vec::new() }
    }

    /// The terminal that the parser gets, if any.
    pub(crate) fn terminal(&self) -> Option<usize> {
        match self.gives {
            Gives::Terminal(terminal) if self.hides != Some(true) => Some(terminal),
            _ => None,
        }
    }
}

impl TokenRule {
    pub(crate) fn new(pattern: Pattern, gives: Gives, span: Span) -> Self {
        Self { span, alternatives: vec![(pattern, Effect::giving(gives))] }
    }
}

impl TokenRules {
    pub(crate) fn in_one_mode(rules: Vec<TokenRule>) -> Self {
        Self { modes: vec![(0..rules.len()).collect()], rules }
    }
}
