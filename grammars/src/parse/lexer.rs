//! The reference lexer: the longest match among a grammar's literals, patterns and skipped text.

use std::{cmp::Reverse, collections::HashSet};

use regex_automata::{
    Anchored, Input,
    dfa::{Automaton, StartKind, dense},
    nfa::thompson,
    util::primitives::StateID,
};

use crate::{END, Grammar, GrammarError, Span, TerminalKind, model::grammar::is_word_byte};

/// The most memory that one pattern's automaton may take.
const PATTERN_SIZE_LIMIT: usize = 4 << 20;

/// The most memory that they may take together.
const TOTAL_SIZE_LIMIT: usize = 16 << 20;

/// How far apart the positions are at which a failed scan is remembered.
const DEAD_END_STRIDE: usize = 64;

/// A piece of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is.
    pub span: Span,
}

/// What a piece of the input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    /// The terminal with this index.
    Terminal(usize),
    /// White space or a comment.
    Skipped,
    /// One character that starts no token.
    Invalid,
}

impl Token {
    /// The terminal's index, unless this is skipped or invalid text.
    pub fn terminal(self) -> Option<usize> {
        match self.kind {
            TokenKind::Terminal(terminal) => Some(terminal),
            TokenKind::Skipped | TokenKind::Invalid => None,
        }
    }
}

#[derive(Clone, Debug)]
struct Literal {
    terminal: usize,
    text: Box<[u8]>,
    whole_word: bool,
}

#[derive(Debug)]
struct Pattern {
    kind: TokenKind,
    dfa: dense::DFA<Vec<u32>>,
}

/// Splits text into the tokens of a grammar.
///
/// The longest match wins. Between equals a literal wins, then the earliest pattern, and skipped
/// text comes last.
#[derive(Debug)]
pub struct Lexer {
    /// For each first byte, the literals that start with it, longest first.
    literals: Vec<Vec<Literal>>,
    patterns: Vec<Pattern>,
    ignore_case: bool,
}

impl Lexer {
    /// Compiles a grammar's terminals. This fails for a pattern that is malformed or too big.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        let ignore_case = grammar.ignore_case;
        let mut lexer = Self { literals: vec![Vec::new(); 256], patterns: Vec::new(), ignore_case };
        let mut size = 0;
        for (index, terminal) in grammar.terminals.iter().enumerate() {
            match (&terminal.kind, terminal.name.as_bytes()) {
                (TerminalKind::Pattern(regex), _) => {
                    let pattern = Pattern::new(TokenKind::Terminal(index), regex, terminal.span)?;
                    size += pattern.dfa.memory_usage();
                    if size > TOTAL_SIZE_LIMIT {
                        let message = "the patterns up to this one are too big together";
                        return Err(GrammarError::new(message, terminal.span));
                    }
                    lexer.patterns.push(pattern);
                }
                (TerminalKind::Literal, text @ [first, ..]) => {
                    let literal = Literal {
                        terminal: index,
                        text: text.into(),
                        whole_word: terminal.is_keyword(),
                    };
                    let bucket = lexer.bucket(*first);
                    lexer.literals[bucket].push(literal);
                }
                _ => {}
            }
        }
        for bucket in &mut lexer.literals {
            bucket.sort_by_key(|literal| Reverse(literal.text.len()));
        }
        let skip_span = grammar.skip.as_ref().map_or(Span::default(), |(_, span)| *span);
        lexer.patterns.push(Pattern::new(TokenKind::Skipped, grammar.skip_pattern(), skip_span)?);
        Ok(lexer)
    }

    /// Every piece of `source` in order, skipped and invalid text too, but no `<end>`.
    pub fn tokens<'l>(&'l self, source: &'l str) -> impl Iterator<Item = Token> + 'l {
        let mut scanner = self.scanner(source);
        std::iter::from_fn(move || scanner.piece())
    }

    pub(crate) fn scanner<'l>(&'l self, source: &'l str) -> Scanner<'l> {
        Scanner { lexer: self, source, at: 0, dead_ends: HashSet::new(), trail: Vec::new() }
    }

    fn bucket(&self, first: u8) -> usize {
        usize::from(if self.ignore_case { first.to_ascii_lowercase() } else { first })
    }

    fn literal_at(&self, rest: &[u8]) -> Option<&Literal> {
        self.literals[self.bucket(rest[0])].iter().find(|literal| {
            let Some((text, after)) = rest.split_at_checked(literal.text.len()) else {
                return false;
            };
            let same = if self.ignore_case {
                text.eq_ignore_ascii_case(&literal.text)
            } else {
                *text == *literal.text
            };
            same && !(literal.whole_word && after.first().copied().is_some_and(is_word_byte))
        })
    }
}

impl Pattern {
    fn new(kind: TokenKind, regex: &str, span: Span) -> Result<Self, GrammarError> {
        let limit = Some(PATTERN_SIZE_LIMIT);
        let config = dense::Config::new().start_kind(StartKind::Anchored).accelerate(false);
        let built = dense::Builder::new()
            .configure(config.dfa_size_limit(limit).determinize_size_limit(limit))
            .thompson(thompson::Config::new().nfa_size_limit(limit))
            .build(regex);
        built.map(|dfa| Self { kind, dfa }).map_err(|error| {
            let mut cause: &dyn std::error::Error = &error;
            while let Some(deeper) = cause.source() {
                cause = deeper;
            }
            let cause = cause.to_string();
            let reason = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
            GrammarError::new(format!("this pattern cannot be used: {reason}"), span)
        })
    }
}

/// A [`Lexer`] at work on one text.
pub(crate) struct Scanner<'l> {
    lexer: &'l Lexer,
    source: &'l str,
    at: usize,
    /// Pattern, state and offset from which no match follows. Without these, `"\"\"\"…` would be
    /// scanned to its end from every quote.
    dead_ends: HashSet<(usize, StateID, usize)>,
    trail: Vec<(usize, StateID, usize)>,
}

impl Scanner<'_> {
    /// The next token that is not skipped; at the end of the text, `<end>` for ever.
    pub(crate) fn token(&mut self) -> Token {
        loop {
            match self.piece() {
                Some(Token { kind: TokenKind::Skipped, .. }) => {}
                Some(token) => return token,
                None => {
                    return Token {
                        kind: TokenKind::Terminal(END),
                        span: Span::empty(self.source.len()),
                    };
                }
            }
        }
    }

    /// Treats the rest of the text as absent.
    pub(crate) fn abandon(&mut self) {
        self.at = self.source.len();
    }

    fn piece(&mut self) -> Option<Token> {
        let start = self.at;
        let first = self.source[start..].chars().next()?;
        let (mut kind, mut end) = match self.lexer.literal_at(&self.source.as_bytes()[start..]) {
            Some(literal) => (TokenKind::Terminal(literal.terminal), start + literal.text.len()),
            None => (TokenKind::Invalid, start),
        };
        for index in 0..self.lexer.patterns.len() {
            let match_end = self.match_end(index);
            if match_end > end {
                (kind, end) = (self.lexer.patterns[index].kind, match_end);
            }
        }
        self.at = end.max(start + first.len_utf8());
        Some(Token { kind, span: Span::new(start, self.at) })
    }

    /// Where a pattern's match from the current offset ends; the current offset if there is none.
    fn match_end(&mut self, pattern: usize) -> usize {
        let dfa = &self.lexer.patterns[pattern].dfa;
        let input = Input::new(self.source).range(self.at..).anchored(Anchored::Yes);
        let Ok(mut state) = dfa.start_state_forward(&input) else {
            return self.at;
        };
        let mut end = self.at;
        self.trail.clear();
        for offset in self.at..=self.source.len() {
            state = match self.source.as_bytes().get(offset) {
                Some(&byte) => dfa.next_state(state, byte),
                None => dfa.next_eoi_state(state),
            };
            // The automaton reports a match one byte late, so that it can look ahead.
            if dfa.is_match_state(state) {
                end = offset;
                self.trail.clear();
            } else if dfa.is_dead_state(state) {
                break;
            } else if offset % DEAD_END_STRIDE == 0 {
                if self.dead_ends.contains(&(pattern, state, offset)) {
                    break;
                }
                self.trail.push((pattern, state, offset));
            }
        }
        if self.trail.len() > 1 {
            self.dead_ends.extend(self.trail.drain(..));
        }
        end
    }
}
