//! The texts that are laid over a grammar, as one list of lexemes.

use super::super::scan::{self, Kind, Lexeme};
use crate::{
    Grammar, GrammarError, Span, automata::pattern::Pattern, model::limits::too_many,
    read::cursor::Result,
};

/// The texts count their offsets from here, past the end of any file.
const FIRST_OFFSET: usize = Grammar::MAX_BYTES + 1;

pub(super) struct Texts {
    pub(super) lexemes: Vec<Lexeme>,
    /// Where each text starts, and where the next would.
    starts: Vec<usize>,
}

impl Texts {
    pub(super) fn new() -> Self {
        Self { lexemes: Vec::new(), starts: vec![FIRST_OFFSET] }
    }

    /// The last `;` of a text may be left out.
    pub(super) fn add(&mut self, text: &str) -> Result<()> {
        let start = self.starts[self.starts.len() - 1];
        let moved = |span: Span| Span::new(start + span.start(), start + span.end());
        if start - FIRST_OFFSET + text.len() > Grammar::MAX_BYTES {
            return Err(too_many(Grammar::MAX_BYTES, "bytes", Span::default()));
        }
        self.starts.push(start + text.len() + 1);
        let mut lexemes = scan::scan(text)
            .map_err(|error| GrammarError::new(error.message, moved(error.span)))?;
        if let Some(last) = lexemes.last().filter(|last| last.kind != Kind::Mark(';')) {
            lexemes.push(Lexeme { kind: Kind::Mark(';'), span: Span::empty(last.span.end()) });
        }
        for Lexeme { kind, span } in lexemes {
            // Later, a fault could no longer be placed.
            if let Kind::Regex(regex) = &kind {
                Pattern::of_regex(regex, moved(span))?;
            }
            self.lexemes.push(Lexeme { kind, span: moved(span) });
        }
        Ok(())
    }

    /// The error, with its place counted in the text that it is about.
    pub(super) fn place(&self, error: GrammarError) -> GrammarError {
        let Some(index) = self.starts.iter().rposition(|&start| start <= error.span.start()) else {
            return error;
        };
        let start = self.starts[index];
        let span = Span::new(error.span.start() - start, error.span.end() - start);
        GrammarError { span, in_rules: Some(index), ..error }
    }
}

/// Whether a place is in one of the texts, and not in the file.
fn holds(span: Span) -> bool {
    span.start() >= FIRST_OFFSET
}

/// What comes from the texts has no place in the file.
pub(super) fn forget_places(grammar: &mut Grammar) {
    let spans = (grammar.rules.iter_mut().map(|rule| &mut rule.span))
        .chain(grammar.terminals.iter_mut().map(|terminal| &mut terminal.span))
        .chain(grammar.skip.iter_mut().map(|(_, span)| span));
    spans.filter(|span| holds(**span)).for_each(|span| *span = Span::default());
}
