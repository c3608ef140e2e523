//! Stage 4: decides, from the whole file, which bare marks are notation and which are terminals.

mod annotations;
mod bars;
mod brackets;
mod ends;
mod operators;

use std::collections::HashSet;

use super::{
    layout::{Definition, Layout},
    lexeme::{Kind, Lexeme},
};
use crate::{ReadOptions, Role};

/// The marks whose roles are reported. A pair of brackets goes by its opener.
const REPORTED: [&str; 10] = ["( )", "[ ]", "{ }", "?", "*", "+", ",", ";", ".", "/"];

/// The habits of a file's author.
pub(crate) struct Style {
    /// Terminals are in quotes, so a bare mark is most likely notation.
    pub(crate) quoted: bool,
    /// Punctuation is in quotes too, and not only words.
    pub(crate) quotes_marks: bool,
    /// Every rule is `name = … ;`, as in EBNF.
    is_ebnf: bool,
    /// Symbols are single letters with nothing between them, as in `S -> aSb`.
    pub(crate) compact: bool,
    /// The rules are formulas, which take the punctuation of the sentence around them.
    pub(crate) is_latex: bool,
    literals: HashSet<String>,
}

impl Style {
    pub(crate) fn of(layout: &Layout, is_latex: bool, is_compact: bool) -> Self {
        let quoted = layout.quotes_terminals();
        let literals = layout.lexemes().filter(|lexeme| lexeme.kind == Kind::Quoted);
        let literals: HashSet<String> = literals.map(|literal| literal.text.clone()).collect();
        let is_ebnf = |rule: &Definition| {
            rule.arrow.is("=") && rule.body.last().is_some_and(|last| last.is(";"))
        };
        Self {
            quoted,
            quotes_marks: quoted
                && literals.iter().any(|text| !text.starts_with(char::is_alphanumeric)),
            is_ebnf: layout.definitions.iter().all(is_ebnf),
            compact: !quoted && is_compact,
            is_latex,
            literals,
        }
    }

    /// Whether the file has this mark in quotes, so that it must be notation where it is bare.
    pub(crate) fn quotes(&self, mark: &str) -> bool {
        self.literals.contains(mark)
    }
}

/// Turns the marks that are notation into [`Kind::Notation`], and reports the roles.
pub(crate) fn decide(
    layout: &mut Layout,
    style: &Style,
    options: &ReadOptions,
) -> Vec<(&'static str, Role)> {
    let mut removed = ends::remove(layout, style);
    annotations::remove(layout, style);
    removed.extend(bars::add(layout, style, !removed.is_empty()));
    operators::decide(layout, style);
    brackets::decide(layout, style, options.brackets);
    roles(layout, &removed)
}

/// The role of each mark that is in a rule, or has been `removed` from one.
pub(crate) fn roles(layout: &Layout, removed: &[Lexeme]) -> Vec<(&'static str, Role)> {
    let role_of = |marks: &'static str| {
        let is_use = |lexeme: &&Lexeme| lexeme.is(&marks[..1]);
        let has = |kind| layout.lexemes().chain(removed).filter(is_use).any(|it| it.kind == kind);
        match (has(Kind::Notation), has(Kind::Mark)) {
            (true, true) => Some((marks, Role::Mixed)),
            (true, false) => Some((marks, Role::Notation)),
            (false, true) => Some((marks, Role::Terminal)),
            (false, false) => None,
        }
    };
    REPORTED.into_iter().filter_map(role_of).collect()
}
