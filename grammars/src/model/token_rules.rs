//! A lexer as a list of rules. Most grammars only imply one, but ANTLR's spell it out.

use regex_syntax::hir::Look;

use super::pattern::Pattern;
use crate::{Grammar, GrammarError, Span, TerminalKind};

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
    /// Whether the token that this ends or begins is kept from the parser.
    pub(crate) hidden: bool,
    pub(crate) mode_changes: Vec<ModeChange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gives {
    Terminal(usize),
    Skipped,
    /// The start of a token that the next match goes on with.
    More,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModeChange {
    Set(usize),
    Push(usize),
    Pop,
}

impl Effect {
    pub(crate) fn giving(gives: Gives) -> Self {
        Self { gives, hidden: false, mode_changes: Vec::new() }
    }

    /// The terminal that the parser gets, if any.
    pub(crate) fn terminal(&self) -> Option<usize> {
        match self.gives {
            Gives::Terminal(terminal) if !self.hidden => Some(terminal),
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

    /// A grammar's literals, then its patterns, then what it skips.
    pub(crate) fn implied_by(grammar: &Grammar) -> Result<Self, GrammarError> {
        let (mut literals, mut patterns) = (Vec::new(), Vec::new());
        for (index, terminal) in grammar.terminals.iter().enumerate() {
            let rule = |pattern| TokenRule::new(pattern, Gives::Terminal(index), terminal.span);
            match &terminal.kind {
                TerminalKind::End => {}
                TerminalKind::Literal => {
                    let mut parts = vec![grammar.literal_pattern(&terminal.name)];
                    parts.extend(terminal.is_keyword().then_some(Pattern::Look(WORD_END)));
                    literals.push(rule(Pattern::all_of(parts)));
                }
                TerminalKind::Pattern(regex) => {
                    patterns.push(rule(Pattern::of_regex(regex, terminal.span)?));
                }
            }
        }
        let span = grammar.skip.as_ref().map_or(Span::default(), |(_, span)| *span);
        let skip = Pattern::of_regex(grammar.skip_pattern(), span)?;
        patterns.push(TokenRule::new(skip, Gives::Skipped, span));
        literals.append(&mut patterns);
        Ok(Self::in_one_mode(literals))
    }
}

/// Holds where no letter, digit or underscore comes next.
pub(crate) const WORD_END: Look = Look::WordEndHalfAscii;
