//! The reference lexer: the longest match among a grammar's literals, patterns and skipped text.

use std::{
    collections::HashSet,
    sync::{Mutex, PoisonError},
};

use crate::{
    END, Grammar, GrammarError, Span,
    automata::{
        dfa::{DEAD, Dfa},
        nfa::Nfa,
        rules::{Effect, Gives, ModeChange, TokenRules},
    },
};

/// How far apart the positions are at which a failed scan is remembered.
const DEAD_END_STRIDE: usize = 64;

/// How often in a row a rule may match no text, to change the mode, or read the end of the input.
const MOST_STANDING_STILL: usize = 16;

/// A piece of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is.
    pub span: Span,
    afresh: bool,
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
    /// Whether the lexer was in its first mode at this token, so that lexing could start from it.
    /// Only an ANTLR grammar has other modes.
    pub fn starts_afresh(self) -> bool {
        self.afresh
    }

    /// The terminal's index, unless this is skipped or invalid text.
    pub fn terminal(self) -> Option<usize> {
        match self.kind {
            TokenKind::Terminal(terminal) => Some(terminal),
            TokenKind::Skipped | TokenKind::Invalid => None,
        }
    }
}

/// Splits text into the tokens of a grammar.
///
/// The longest match wins. Between equals a literal wins, then the earliest pattern, and skipped
/// text comes last. In an ANTLR grammar the earliest rule wins.
#[derive(Debug)]
pub struct Lexer {
    nfa: Nfa,
    /// What scanners have worked out so far. Each borrows one, so that threads never wait.
    #[expect(clippy::vec_box, reason = "one is moved out and back for each text")]
    idle: Mutex<Vec<Box<Dfa>>>,
}

impl Lexer {
    /// Compiles a grammar's terminals. This fails for a pattern that is malformed or too big.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        let nfa = match &grammar.token_rules {
            Some(rules) => Nfa::new(rules)?,
            None => Nfa::new(&TokenRules::implied_by(grammar)?)?,
        };
        Ok(Self { nfa, idle: Mutex::default() })
    }

    /// Every piece of `source` in order, skipped and invalid text too, but no `<end>`.
    pub fn tokens<'l>(&'l self, source: &'l str) -> impl Iterator<Item = Token> + 'l {
        let mut scanner = self.scanner(source);
        std::iter::from_fn(move || scanner.piece())
    }

    pub(crate) fn scanner<'l>(&'l self, source: &'l str) -> Scanner<'l> {
        Scanner {
            lexer: self,
            dfa: self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop(),
            source,
            at: 0,
            mode: 0,
            outer_modes: Vec::new(),
            standing_still: 0,
            dead_ends: HashSet::new(),
            trail: Vec::new(),
        }
    }
}

/// A [`Lexer`] at work on one text.
pub(crate) struct Scanner<'l> {
    lexer: &'l Lexer,
    dfa: Option<Box<Dfa>>,
    source: &'l str,
    at: usize,
    mode: usize,
    outer_modes: Vec<usize>,
    /// How many matches in a row have been empty.
    standing_still: usize,
    /// State and offset from which no match follows. Without these, `"\"\"\"…` would be scanned to
    /// its end from every quote.
    dead_ends: HashSet<(u32, usize)>,
    trail: Vec<(u32, usize)>,
}

impl Drop for Scanner<'_> {
    fn drop(&mut self) {
        self.lexer.idle.lock().unwrap_or_else(PoisonError::into_inner).extend(self.dfa.take());
    }
}

impl<'l> Scanner<'l> {
    /// The next token that is not skipped; at the end of the text, `<end>` for ever.
    pub(crate) fn token(&mut self) -> Token {
        loop {
            match self.piece() {
                Some(Token { kind: TokenKind::Skipped, .. }) => {}
                Some(token) => return token,
                None => {
                    let span = Span::empty(self.source.len());
                    return Token { kind: TokenKind::Terminal(END), span, afresh: true };
                }
            }
        }
    }

    /// Treats the rest of the text as absent.
    pub(crate) fn abandon(&mut self) {
        self.at = self.source.len();
    }

    fn piece(&mut self) -> Option<Token> {
        let (start, afresh) = (self.at, self.mode == 0 && self.outer_modes.is_empty());
        if start == self.source.len() {
            return None;
        }
        let mut hidden = false;
        let kind = loop {
            let Some(effect) = self.take_match(start) else {
                // ANTLR drops a token that the end of the input cuts short.
                if self.at == self.source.len() {
                    break TokenKind::Skipped;
                }
                self.at = self.source.ceil_char_boundary(self.at + 1);
                break TokenKind::Invalid;
            };
            hidden = effect.hides.unwrap_or(hidden);
            match effect.gives {
                Gives::Terminal(terminal) if !hidden => break TokenKind::Terminal(terminal),
                Gives::Terminal(_) | Gives::Skipped => break TokenKind::Skipped,
                Gives::More => {}
                Gives::End => {
                    self.abandon();
                    break TokenKind::Skipped;
                }
            }
        };
        Some(Token { kind, span: Span::new(start, self.at), afresh })
    }

    /// Moves past the longest match, and into the mode that it leads to. It may be empty only if
    /// it does lead to one, or if it ends a token that `more` began at `start`.
    fn take_match(&mut self, start: usize) -> Option<&'l Effect> {
        let (effect, end) = self.longest_match()?;
        let effect = &self.lexer.nfa.effects[effect];
        self.standing_still = if end == self.at { self.standing_still + 1 } else { 0 };
        if end == self.at
            && (effect.mode_changes.is_empty() && end == start
                || self.standing_still > MOST_STANDING_STILL)
        {
            return None;
        }
        for &change in &effect.mode_changes {
            self.mode = match change {
                ModeChange::Set(mode) => mode,
                ModeChange::Push(mode) => {
                    self.outer_modes.push(self.mode);
                    mode
                }
                ModeChange::Pop => self.outer_modes.pop()?,
            };
        }
        self.at = end;
        Some(effect)
    }

    /// The effect of the longest match from the current offset, and where it ends.
    fn longest_match(&mut self) -> Option<(usize, usize)> {
        let nfa = &self.lexer.nfa;
        let dfa = self.dfa.get_or_insert_with(|| Box::new(Dfa::new(nfa)));
        let mut state = dfa.start(nfa, self.mode, &self.source[..self.at]);
        let (mut longest, mut next_mark) = (None, (self.at + 1).next_multiple_of(DEAD_END_STRIDE));
        let (mut rest, mut ends) = (self.source[self.at..].chars(), 0..MOST_STANDING_STILL);
        self.trail.clear();
        loop {
            let offset = self.source.len() - rest.as_str().len();
            let class = match rest.next() {
                Some(character) => nfa.class_of(character),
                None if ends.next().is_some() => nfa.end_class(),
                None => break,
            };
            let step = dfa.known_step(nfa, state, class).unwrap_or_else(|| {
                if dfa.is_full() {
                    state = dfa.keep_only(nfa, state);
                    self.dead_ends.clear();
                    self.trail.clear();
                }
                dfa.step(nfa, state, class)
            });
            state = step.next;
            if let Some(effect) = step.matched() {
                longest = Some((effect, offset));
                self.trail.clear();
            }
            if state == DEAD {
                break;
            }
            if offset >= next_mark {
                if self.dead_ends.contains(&(state, offset)) {
                    break;
                }
                self.trail.push((state, offset));
                next_mark = (offset + 1).next_multiple_of(DEAD_END_STRIDE);
            }
        }
        if self.trail.len() > 1 {
            self.dead_ends.extend(self.trail.drain(..));
        }
        longest
    }
}
