//! What one ANTLR 4 file says.

use super::text::WrittenSet;
use crate::{Span, Warning, model::labels::Labels};

pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Default)]
pub(super) struct File {
    /// Whether it starts with `parser grammar`, and so has its tokens from another file.
    pub(super) is_parser: bool,
    pub(super) is_lexer: bool,
    /// The option `tokenVocab`.
    pub(super) vocabulary: Option<(String, Span)>,
    pub(super) imports: Vec<(String, Span)>,
    pub(super) any_case: bool,
    /// The names in `tokens { … }`.
    pub(super) declared: Vec<String>,
    pub(super) rules: Vec<Rule>,
    pub(super) warnings: Vec<Warning>,
}

pub(super) struct Rule {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) is_fragment: bool,
    pub(super) mode: String,
    /// The rule's own `caseInsensitive`.
    pub(super) any_case: Option<bool>,
    pub(super) alternatives: Vec<(Element, Vec<Command>)>,
    /// The alternatives that have `<assoc=right>`.
    pub(super) right_associative: Vec<usize>,
    pub(super) labels: Labels,
}

/// What follows `->` in a lexer rule, such as `pushMode(STRING)`.
pub(super) struct Command {
    pub(super) name: String,
    pub(super) argument: Option<String>,
    pub(super) span: Span,
}

pub(super) enum Element {
    Name(String, Span),
    Literal(Vec<u32>, Span),
    Set(WrittenSet),
    /// `.`
    Any,
    Not(Box<Element>, Span),
    Sequence(Vec<Element>),
    Choice(Vec<Element>),
    Repeat {
        body: Box<Element>,
        min: usize,
        max: Option<usize>,
        lazy: bool,
    },
}

impl Rule {
    /// The text of a rule that is just one literal.
    pub(super) fn literal(&self) -> Option<&[u32]> {
        match &self.alternatives[..] {
            [(Element::Literal(codes, _), _)] if !self.is_fragment => Some(codes),
            _ => None,
        }
    }

    pub(super) fn is_lexical(&self) -> bool {
        is_token_name(&self.name)
    }
}

pub(super) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Element {
    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Not(body, _) | Self::Repeat { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    pub(super) fn for_each<'e>(&'e self, visit: &mut impl FnMut(&'e Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.for_each(visit));
    }
}
