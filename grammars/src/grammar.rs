//! A grammar as its author wrote it: EBNF rules, terminals and directives.

use crate::{Span, Symbol};

/// The index of the terminal `<end>` in every grammar.
pub const END: usize = 0;

/// What is skipped between tokens unless the grammar has a `%skip`.
const DEFAULT_SKIP: &str = r"[ \t\r\n]+";

/// A context-free grammar in EBNF. Rules and terminals are referred to by their indexes.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) rules: Vec<Rule>,
    pub(crate) terminals: Vec<Terminal>,
    pub(crate) skip: Option<(String, Span)>,
    pub(crate) ignore_case: bool,
    pub(crate) openers: Vec<Opener>,
    pub(crate) recovery_hints: Vec<RecoveryHint>,
}

/// A rule with all of its alternatives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The name, without angle brackets.
    pub name: String,
    /// The right-hand side.
    pub body: Expr,
    /// Where the name is first defined.
    pub span: Span,
}

/// A right-hand side, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr {
    /// A terminal or a rule.
    Symbol(Symbol),
    /// One after another. The empty sequence is ε.
    Sequence(Vec<Expr>),
    /// `a | b`
    Choice(Vec<Expr>),
    /// `[ a ]`
    Optional(Box<Expr>),
    /// `{ a }`
    ZeroOrMore(Box<Expr>),
    /// `a+`
    OneOrMore(Box<Expr>),
}

/// A kind of token.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Terminal {
    /// Its name in sets and errors: a literal's text, `<number>` for a class, or `<end>`.
    pub name: String,
    /// What it matches.
    pub kind: TerminalKind,
    /// Where it is defined or first used.
    pub span: Span,
}

/// What a [`Terminal`] matches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TerminalKind {
    /// The end of the input.
    End,
    /// Its own name. A literal that is a word matches only a whole word.
    Literal,
    /// A regular expression, in the syntax of the `regex` crate.
    Pattern(String),
}

/// `%nest RULE ITEM`: in `rule`, the first token of `item` opens a level that lasts to the end of
/// the sequence that `item` is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Opener {
    pub(crate) rule: usize,
    pub(crate) item: Symbol,
}

/// `%recover CALLER CALLEE TOKEN…`: more tokens for the recovery set of one call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RecoveryHint {
    pub(crate) caller: usize,
    pub(crate) callee: usize,
    pub(crate) terminals: Vec<usize>,
}

impl Grammar {
    /// The rules. There is at least one, and the first is the start.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The terminals, starting with [`END`]. Of two patterns that match the same text, the earlier wins.
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// The regular expression for what is skipped between tokens.
    pub fn skip_pattern(&self) -> &str {
        self.skip
            .as_ref()
            .map_or(DEFAULT_SKIP, |(pattern, _)| pattern)
    }

    /// Whether literals match in any ASCII case.
    pub fn ignores_case(&self) -> bool {
        self.ignore_case
    }
}

impl Terminal {
    /// Whether this is a literal that is a word, `[A-Za-z][A-Za-z0-9_]*`.
    pub fn is_keyword(&self) -> bool {
        self.kind == TerminalKind::Literal
            && self
                .name
                .starts_with(|first: char| first.is_ascii_alphabetic())
            && self.name.bytes().all(is_word_byte)
    }
}

pub(crate) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
