//! Terminals to text: a spelling for each, and the spacing between them.

use fastrand::Rng;
use quartet_grammars::TokenKind;

use super::{Model, Style};
use crate::symbols::{TokenId, terminal_of};

/// How many tokens back a new token can change what the lexer reads, as in `1` `.` `5`.
const REACH: usize = 3;

/// How often a careful writer tries another spelling or gap for one token, and how many of these
/// tries are plain ones. The rest are for a lexer that needs some skipped text to change its mode.
const ATTEMPTS: usize = 48;
const PLAIN_ATTEMPTS: usize = 12;

pub(crate) struct Writer<'m> {
    model: &'m Model,
    style: Style,
    /// Out of eight, how many gaps of a wild text are empty, and how many are wild.
    tight: u8,
    loose: u8,
    /// Whether to check each token with the lexer. Fuzzing needn't: an accident is a case too.
    careful: bool,
    text: String,
    previous: Option<TokenId>,
    /// Where a check starts to lex, and the terminals from there on with their offsets.
    checked_to: usize,
    recent: Vec<(TokenId, usize)>,
}

impl<'m> Writer<'m> {
    pub(crate) fn new(model: &'m Model, style: Style, careful: bool, rng: &mut Rng) -> Self {
        let (tight, loose) = [(8, 0), (0, 0), (3, 1), (2, 4)][rng.usize(..4)];
        Self {
            model,
            style,
            tight,
            loose,
            // Characters never run together.
            careful: careful && !model.reference.grammar().is_over_characters(),
            text: String::with_capacity(96),
            previous: None,
            checked_to: 0,
            recent: Vec::new(),
        }
    }

    /// Appends a terminal, and returns the length so far.
    pub(crate) fn push(&mut self, terminal: TokenId, rng: &mut Rng) -> usize {
        let mark = self.text.len();
        if terminal == TokenId::END {
            return mark;
        }
        let is_written = (0..ATTEMPTS).any(|attempt| {
            self.text.truncate(mark);
            let start = self.attempt(terminal, attempt, rng);
            !self.careful || self.reads_back(Some((terminal, start)))
        });
        // A text with one token that does not read back is no sentence, whatever follows.
        self.careful &= is_written;
        self.previous = Some(terminal);
        self.text.len()
    }

    /// Appends a gap and a spelling, and returns where the spelling starts.
    fn attempt(&mut self, terminal: TokenId, attempt: usize, rng: &mut Rng) -> usize {
        let vocabulary = &self.model.vocabulary;
        match (attempt, self.style, self.previous, &vocabulary.skipped.pattern) {
            (0, Style::Tidy, Some(previous), _) => self.tidy_gap(previous, terminal),
            (0, Style::Wild, ..) => self.wild_gap(Some(terminal), rng),
            (PLAIN_ATTEMPTS.., _, _, Some(_)) => {
                (0..attempt % 3).for_each(|_| vocabulary.skip_wildly(rng, &mut self.text));
            }
            (_, _, None, _) | (3 | 7, ..) => {}
            (4 | 8, ..) if vocabulary.skips_line_ends => self.text.push('\n'),
            _ => self.text.push_str(&vocabulary.separator),
        }
        let start = self.text.len();
        if self.style == Style::Wild && attempt < 2 || attempt >= PLAIN_ATTEMPTS {
            vocabulary.spell_wildly(terminal, rng, &mut self.text);
        } else {
            self.text.push_str(vocabulary.words[terminal].any_tidy(rng));
        }
        start
    }

    pub(crate) fn finish(mut self, rng: &mut Rng) -> String {
        if self.style == Style::Wild {
            let mark = self.text.len();
            self.wild_gap(None, rng);
            if self.careful && !self.reads_back(None) {
                self.text.truncate(mark);
            }
        }
        self.text
    }

    fn tidy_gap(&mut self, previous: TokenId, next: TokenId) {
        let vocabulary = &self.model.vocabulary;
        let spelling = |terminal: TokenId| vocabulary.words[terminal].shortest.as_str();
        self.text.push_str(match (spelling(previous), spelling(next)) {
            ("(" | "[" | "{" | "\n", _) | (_, ")" | "]" | "}" | "," | ";" | ":" | "\n") => "",
            (";", _) if vocabulary.skips_line_ends => "\n",
            (word, "(") if self.model.calls && word.ends_with(char::is_alphabetic) => "",
            _ => &vocabulary.separator,
        });
    }

    fn wild_gap(&mut self, next: Option<TokenId>, rng: &mut Rng) {
        let vocabulary = &self.model.vocabulary;
        let roll = rng.u8(..8);
        if roll >= 8 - self.loose && vocabulary.skipped.pattern.is_some() {
            let mark = self.text.len();
            vocabulary.skip_wildly(rng, &mut self.text);
            // A comment may run to the end of its line.
            let is_blank = self.text[mark..].trim_ascii().is_empty();
            if !is_blank && next.is_some() && vocabulary.skips_line_ends {
                self.text.push(if rng.u8(..4) == 0 { '\r' } else { '\n' });
            }
        } else if let (Some(next), false) = (next, self.text.is_empty()) {
            let is_word = |c: char| c.is_alphanumeric() || c == '_';
            let would_merge = self.text.ends_with(is_word)
                && vocabulary.words[next].shortest.starts_with(is_word);
            if roll >= self.tight || would_merge && rng.u8(..32) > 0 {
                self.text.push_str(&vocabulary.separator);
            }
        }
    }

    /// Whether the lexer finds the recent tokens, and then `new`, which if so joins them.
    fn reads_back(&mut self, new: Option<(TokenId, usize)>) -> bool {
        let from = self.checked_to;
        let tokens = self.model.reference.lexer().tokens(&self.text[from..]);
        let mut read = tokens.filter(|token| token.kind != TokenKind::Skipped);
        let mut settled = 0;
        for (index, (terminal, start)) in self.recent.iter().copied().chain(new).enumerate() {
            match read.next() {
                Some(token)
                    if (terminal_of(token), from + token.span.start())
                        == (Some(terminal), start) =>
                {
                    if token.starts_afresh() && index + REACH <= self.recent.len() + 2 {
                        settled = index;
                    }
                }
                _ => return false,
            }
        }
        if read.next().is_some() {
            return false;
        }
        self.recent.extend(new);
        if settled > 0 {
            self.recent.drain(..settled);
            self.checked_to = self.recent[0].1;
        }
        true
    }
}
