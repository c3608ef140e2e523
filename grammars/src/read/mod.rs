//! From the text of a grammar file to a [`Grammar`].

pub(crate) mod bundled;
mod typed;

use std::fmt;

use crate::{Grammar, GrammarError, Span, Warning};

/// How to read a grammar file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What every bare bracket is. `None` decides from the whole file.
    pub brackets: Option<Role>,
    /// A bare symbol that stands for the empty string, such as `$`.
    pub empty: Option<String>,
    /// The rule to start from, in place of the one that the file names or begins with.
    pub start: Option<String>,
    /// Whether the grammar is over characters: there are no tokens, and nothing is skipped.
    pub characters: bool,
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
        typed::read(text, options)
    }
}

fn too_many(limit: usize, what: impl fmt::Display, span: Span) -> GrammarError {
    GrammarError::new(format!("the grammar is too big: the limit is {limit} {what}"), span)
}
