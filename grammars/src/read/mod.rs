//! From the text of a grammar file to a [`Grammar`].
//!
//! Each notation has a reader, and `notation` chooses among them. All but `typed` follow a
//! definition, and never guess. A reader gives tokens to a `builder`, or rules over `characters`.

mod abnf;
mod antlr;
mod builder;
pub(crate) mod bundled;
mod characters;
mod cursor;
mod doubts;
mod foreign;
mod iso;
mod notation;
mod own;
mod pieces;
pub mod reader_parts;
mod typed;
mod w3c;
mod yacc;

use std::collections::HashMap;

use crate::{
    Bnf, Grammar, GrammarError, Span, Warning,
    analysis::levels::{Levelled, Otherwise},
    explicit,
    model::limits::too_many,
};
pub use notation::Notation;
pub use pieces::{Piece, PieceKind};

/// How to read a grammar file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The notation. `None` decides by the extension, and then by the text.
    pub notation: Option<Notation>,
    /// The extension of the file's name, without its dot.
    pub extension: Option<String>,
    /// The texts of the grammars that [`Grammar::imports`] names. No reader opens a file.
    pub imports: HashMap<String, String>,
    /// What every bare bracket is. `None` decides from the whole file.
    pub brackets: Option<Role>,
    /// A bare symbol that stands for the empty string, such as `$`.
    pub empty: Option<String>,
    /// The rule to start from, in place of the one that the file names or begins with.
    pub start: Option<String>,
    /// Whether the grammar is over characters: there are no tokens, and nothing is skipped.
    pub characters: bool,
    /// Rules and directives in our notation, to lay over the file. A rule replaces the one of its
    /// name, or spells a token that had no rule. A name that the grammar never uses is an error.
    pub rules: Vec<String>,
    /// `quartet_pest_reader::read`, without which a pest grammar is refused.
    pub pest_reader: Option<Reader>,
}

type Reader = fn(&str, &ReadOptions) -> Result<Reading, GrammarError>;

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
    /// The notation that it was read in.
    pub notation: Notation,
    /// The role of each mark that the file uses bare and that could have either:
    /// `( )`, `[ ]`, `{ }`, `?`, `*`, `+`, `,`, `;`, `.` and `/`.
    pub marks: Vec<(&'static str, Role)>,
    /// What was guessed at or passed over, in the order of the file.
    pub warnings: Vec<Warning>,
    /// A line for each convention of a course by which inputs are parsed, such as that `id` matches
    /// any name. The grammar's sets do not depend on them.
    pub conventions: Vec<String>,
    /// For a typed grammar or an ISO one, the whole file in order, but for its white space: what
    /// each piece was read as, or why it was passed over. For other notations there are none.
    pub pieces: Vec<Piece>,
    /// The rules that have been written into an exception.
    in_exceptions: Vec<String>,
}

impl Reading {
    fn new(grammar: Grammar, notation: Notation, warnings: Vec<Warning>) -> Self {
        let (marks, conventions, pieces, in_exceptions) = Default::default();
        Self { grammar, notation, marks, warnings, conventions, pieces, in_exceptions }
    }
}

impl Grammar {
    /// Reads the text of a grammar file, in whichever notation it is. pest's needs
    /// [`ReadOptions::pest_reader`].
    pub fn read(text: &str) -> Result<Self, GrammarError> {
        read(text, &ReadOptions::default()).map(|reading| reading.grammar)
    }

    /// Reads the text of a grammar file, and says how it was understood.
    pub fn read_with(text: &str, options: &ReadOptions) -> Result<Reading, GrammarError> {
        let mut reading = read(text, options)?;
        let Reading { grammar, notation, warnings, in_exceptions, .. } = &mut reading;
        if matches!(notation, Notation::Typed | Notation::Iso) {
            warnings.extend(doubts::of_names(grammar, in_exceptions, options.start.is_some()));
        } else if options.start.is_none() && *notation != Notation::Quartet {
            warnings.extend(doubts::narrow_start(grammar));
        }
        // ANTLR's reader knows its own lexer, and classes of characters do not overlap.
        if grammar.token_rules.is_none() && !grammar.over_characters {
            warnings.extend(doubts::shadowed_tokens(grammar));
        }
        warnings.sort_by_key(|warning| warning.span.start());
        Ok(reading)
    }

    /// The names of the other grammars that an ANTLR file needs, for [`ReadOptions::imports`].
    /// Each is in a file of that name with `.g4`, and may need more in turn.
    pub fn imports(text: &str) -> Vec<String> {
        if text.len() > Self::MAX_BYTES { Vec::new() } else { antlr::imports(text) }
    }
}

fn read(text: &str, options: &ReadOptions) -> Result<Reading, GrammarError> {
    if text.len() > Grammar::MAX_BYTES {
        return Err(too_many(Grammar::MAX_BYTES, "bytes", Span::default()));
    }
    let mut reading = notation::read(text, options)?;
    let wants_characters = own::overlay::lay_over(&mut reading, text, options)?;
    let grammar = &mut reading.grammar;
    grammar.undefined.iter().for_each(|&terminal| grammar.terminals[terminal].guessed = true);
    if (options.characters || wants_characters) && !grammar.over_characters {
        if grammar.token_rules.is_some() {
            let message = "an ANTLR grammar has a lexer, so it cannot be over characters";
            return Err(GrammarError::new(message, Span::default()));
        }
        *grammar = characters::of_tokens(grammar)?;
    }
    if let Some(name) = &options.start {
        grammar.start_at(doubts::rule_named(
            name,
            grammar.rules.iter().map(|rule| rule.name.as_str()),
        )?);
    }
    if grammar.has_precedence() {
        Levelled::new(grammar, &Bnf::new(grammar), Otherwise::Both)?;
    }
    // A student's EBNF may happen to be our notation. If it spells its names or numbers letter by
    // letter, and says nothing else of tokens, no program would parse by an exact reading.
    let is_unsure = reading.notation == Notation::Quartet
        && options.notation.is_none()
        && own::has_only_rules(text);
    if is_unsure {
        grammar.course.get_or_insert_default();
    }
    match explicit::apply(grammar).filter(|applied| !is_unsure || applied.has_tokens) {
        Some(applied) => reading.conventions = applied.notes,
        None => grammar.course = None,
    }
    if is_unsure && grammar.course.is_some() {
        reading.notation = Notation::Typed;
    }
    Ok(reading)
}
