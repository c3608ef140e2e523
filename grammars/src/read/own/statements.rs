//! Cuts lexemes into rules and directives, each of which ends with `;`.

use std::collections::HashMap;

use super::scan::{Kind, Lexeme};
use crate::{GrammarError, Span, read::cursor::Result};

#[derive(Default)]
pub(super) struct Statements<'l> {
    pub(super) rules: Vec<Definition<'l>>,
    pub(super) directives: Vec<Directive<'l>>,
    /// How many definitions each name has.
    counts: HashMap<&'l str, usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Definition<'l> {
    pub(super) name: &'l str,
    pub(super) span: Span,
    /// With its `;`.
    pub(super) body: &'l [Lexeme],
}

pub(super) struct Directive<'l> {
    pub(super) name: &'l str,
    pub(super) span: Span,
    pub(super) words: &'l [Lexeme],
}

impl<'l> Statements<'l> {
    pub(super) fn of(lexemes: &'l [Lexeme]) -> Result<Self> {
        let mut all = Self::default();
        for statement in lexemes.split_inclusive(|lexeme| lexeme.kind == Kind::Mark(';')) {
            match statement {
                [.., last] if last.kind != Kind::Mark(';') => {
                    return Err(expected("`;` after this", last.span));
                }
                [Lexeme { kind: Kind::Directive(name), span }, words @ .., _] => {
                    all.directives.push(Directive { name, span: *span, words });
                }
                [
                    Lexeme { kind: Kind::Name(name), span },
                    Lexeme { kind: Kind::Mark('='), .. },
                    body @ ..,
                ] => {
                    all.rules.push(Definition { name, span: *span, body });
                    *all.counts.entry(name).or_default() += 1;
                }
                _ => return Err(expected("a name and `=`, or a directive", statement[0].span)),
            }
        }
        Ok(all)
    }

    pub(super) fn has(&self, directive: &str) -> bool {
        self.directives.iter().any(|it| it.name == directive)
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.counts.contains_key(name)
    }

    /// The one lexeme that a name is defined as, if it is no more than that.
    pub(super) fn only(&self, definition: &Definition<'l>) -> Option<&'l Kind> {
        let [only, _] = definition.body else { return None };
        (self.counts[definition.name] == 1).then_some(&only.kind)
    }

    /// A name whose one definition is just a pattern is a token class.
    pub(super) fn class(&self, definition: &Definition<'l>) -> Option<&'l str> {
        match self.only(definition)? {
            Kind::Regex(regex) => Some(regex),
            _ => None,
        }
    }
}

pub(super) fn expected(what: &str, span: Span) -> GrammarError {
    GrammarError::new(format!("expected {what}"), span)
}
