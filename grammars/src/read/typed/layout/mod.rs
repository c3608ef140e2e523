//! Stage 3: sorts the lines into rules, their continuations, directives, headers and prose.

mod habits;
mod heads;
mod loose;
mod sorter;
mod versions;

use std::collections::HashSet;

use super::{
    lexeme::{Kind, Lexeme, span_of},
    scan::Hints,
};
use crate::{GrammarError, Piece, PieceKind, Span, Warning};
pub(crate) use heads::{Head, MAX_WORDS, joined};
pub(crate) use versions::merge_versions;

/// One definition of a name, not yet parsed.
pub(crate) struct Definition {
    pub(crate) name: Lexeme,
    pub(crate) arrow: Lexeme,
    pub(crate) body: Vec<Lexeme>,
    /// Which run of rules it is in. Prose ends a run.
    passage: usize,
}

#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) definitions: Vec<Definition>,
    /// Each directive with its arguments.
    pub(crate) directives: Vec<Vec<Lexeme>>,
    /// The start rule, if a header names it.
    pub(crate) start: Option<Lexeme>,
    /// Whether the rules are the members of a set, as after `P = {`.
    pub(crate) in_set: bool,
    pub(crate) warnings: Vec<Warning>,
    /// What has been taken out of the rules or kept from them, and why.
    pub(crate) pieces: Vec<Piece>,
    /// The first line that is meant as a part of the grammar but fits nowhere.
    pub(crate) fault: Option<GrammarError>,
}

impl Layout {
    pub(crate) fn new(lexemes: &[Lexeme], quoted: bool, is_document: bool) -> Self {
        sorter::sort(lexemes, &habits::Habits::new(lexemes, quoted, is_document))
    }

    /// What this first look at `text` adds to `hints`, for the second.
    pub(crate) fn hints(&self, hints: Hints, text: &str) -> Hints {
        let heads = self.heads();
        let used = self.lexemes().filter(|lexeme| lexeme.is_name());
        let names = self.definitions.iter().map(|definition| &definition.name);
        let in_squares = names.filter(|name| text[name.span.range()].starts_with('['));
        Hints {
            first_look: false,
            quoted: self.quotes_terminals(),
            square_names: in_squares.map(|name| name.text.clone()).collect(),
            names: used.map(|name| name.text.clone()).chain(heads.iter().cloned()).collect(),
            heads,
            ..hints
        }
    }

    /// The lexemes of every right-hand side.
    pub(crate) fn lexemes(&self) -> impl Iterator<Item = &Lexeme> {
        self.definitions.iter().flat_map(|definition| &definition.body)
    }

    pub(crate) fn heads(&self) -> HashSet<String> {
        self.definitions.iter().map(|definition| definition.name.text.clone()).collect()
    }

    pub(crate) fn record(&mut self, kind: PieceKind, lexemes: &[Lexeme]) {
        self.pieces.push(Piece::new(kind, span_of(lexemes)));
    }

    pub(crate) fn warn(&mut self, message: impl Into<String>, span: Span) {
        self.warnings.push(Warning::new(message, span));
    }

    /// Whether quoted terminals outnumber the bare marks that could only be terminals.
    // given: S -> 'if' ( S ) | a = b < c
    // reads: S = "if" "(" S ")" | "a" "=" "b" "<" "c" ;
    pub(crate) fn quotes_terminals(&self) -> bool {
        let is_terminal = |lexeme: &&Lexeme| {
            lexeme.kind == Kind::Mark
                && !lexeme.text.chars().all(|c| "()[]{}?*+,;.…-/~".contains(c))
        };
        // In `string -> " characters "` the quotes are themselves the terminals.
        let is_padded = |lexeme: &&Lexeme| {
            lexeme.text.starts_with(' ') && lexeme.text.ends_with(' ') && lexeme.text.len() > 2
        };
        let quoted = self
            .lexemes()
            .filter(|lexeme| lexeme.kind == Kind::Quoted && !is_padded(lexeme))
            .count();
        quoted > 0 && quoted >= self.lexemes().filter(is_terminal).count()
    }
}

impl Definition {
    pub(crate) const fn new(name: Lexeme, arrow: Lexeme, body: Vec<Lexeme>) -> Self {
        Self { name, arrow, body, passage: 0 }
    }

    pub(crate) fn alternatives(&self) -> impl Iterator<Item = &[Lexeme]> {
        self.body.split(Lexeme::is_bar)
    }

    /// The alternatives that are not inside brackets.
    pub(crate) fn outer_alternatives(&self) -> impl Iterator<Item = &[Lexeme]> {
        let mut depth = 0;
        self.body.split(move |lexeme| {
            if lexeme.kind == Kind::Notation {
                depth += i32::from(lexeme.is_opener()) - i32::from(lexeme.is_closer());
            }
            depth == 0 && lexeme.is_bar()
        })
    }

    /// Whether `lexeme` is the name that is being defined.
    // given: <if> ::= if <x>⏎         then b⏎<x> ::= y
    // reads: if = "if" x "then" "b" ; x = "y" ;
    pub(crate) fn is_itself(&self, lexeme: &Lexeme) -> bool {
        lexeme.kind == self.name.kind && lexeme.text == self.name.text
    }
}
