//! Reads grammars as people type them. docs/grammars.md describes the notations.
//!
//! Text becomes lexemes (`scan`), and lexemes become rules and directives (`layout`). The whole
//! file then decides which bare marks are notation (`marks`, `brackets`) and where one symbol ends
//! and the next begins (`ranges`, `words`). Only then is each rule parsed (`build`).

mod brackets;
mod build;
mod comments;
mod enclosed;
mod heads;
mod layout;
mod lexeme;
mod marks;
mod names;
mod ranges;
mod scan;
mod words;

use std::fmt;

use crate::{Grammar, GrammarError, Span};
use layout::Layout;
use scan::Hints;

/// How to read a grammar file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What every bare bracket is. `None` decides from the whole file.
    pub brackets: Option<Role>,
}

/// What a mark outside quotes is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A part of the notation.
    Notation,
    /// A terminal.
    Terminal,
    /// Each use is judged on its own, and the file has both.
    Mixed,
}

impl Role {
    /// The role's name in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Notation => "notation",
            Self::Terminal => "terminal",
            Self::Mixed => "mixed",
        }
    }
}

/// A grammar, and how its file was understood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar.
    pub grammar: Grammar,
    /// The role of each mark that the file uses bare and that could have either:
    /// `( )`, `[ ]`, `{ }`, `?`, `*`, `+`, `,`, `;`, `.` and `/`.
    pub marks: Vec<(&'static str, Role)>,
    /// What was guessed at or passed over, in the order of the file.
    pub warnings: Vec<Warning>,
}

/// Something in a grammar file that may not mean what its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What was done about it, for a person.
    pub message: String,
    /// Where in the grammar's text.
    pub span: Span,
}

impl Warning {
    fn new(message: impl Into<String>, span: Span) -> Self {
        let message = message.into();
        Self { message, span }
    }
}

impl Grammar {
    /// The longest grammar file, in bytes.
    pub const MAX_BYTES: usize = 2 << 20;
    /// The most symbols on all right-hand sides together.
    pub const MAX_SYMBOLS: usize = 100_000;
    /// The most productions, counting those of brackets and repetitions.
    pub const MAX_PRODUCTIONS: usize = 20_000;
    /// The most different terminals.
    pub const MAX_TERMINALS: usize = 10_000;
    /// The deepest nesting of brackets and repetitions in a rule.
    pub const MAX_NESTING: usize = 64;
    /// The longest name of a rule or a terminal, in bytes.
    pub const MAX_NAME: usize = 1024;

    /// Reads the text of a grammar file.
    pub fn read(text: &str) -> Result<Self, GrammarError> {
        Self::read_with(text, &ReadOptions::default()).map(|reading| reading.grammar)
    }

    /// Reads the text of a grammar file, and says how it was understood.
    pub fn read_with(text: &str, options: &ReadOptions) -> Result<Reading, GrammarError> {
        if text.len() > Self::MAX_BYTES {
            return Err(too_many(Self::MAX_BYTES, "bytes", Span::default()));
        }
        // Whether `#` starts a comment or `'` a terminal depends on the rest of the file.
        let hints = Hints::before_reading(text);
        let first_look = Layout::new(scan::scan(text, &hints)?, false);
        let hints = hints.after(&first_look);
        let mut layout = Layout::new(scan::scan(text, &hints)?, hints.quoted);
        if let Some(fault) = layout.fault.take() {
            return Err(fault);
        }
        ranges::read(&mut layout);
        let marks = marks::decide(&mut layout, options);
        words::separate(&mut layout, text);
        layout.warnings.extend(marks::doubts(&layout, options));
        let grammar = build::build(&mut layout)?;
        let mut warnings = layout.warnings;
        warnings.sort_by_key(|warning| warning.span.start());
        Ok(Reading { grammar, marks, warnings })
    }
}

fn too_many(limit: usize, what: impl fmt::Display, span: Span) -> GrammarError {
    GrammarError::new(format!("the grammar is too big: the limit is {limit} {what}"), span)
}
