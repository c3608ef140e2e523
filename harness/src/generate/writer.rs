//! Terminals to text: a spelling for each, and the spacing between them.

use fastrand::Rng;
use quartet_grammars::TokenKind;

use super::{Model, Style};

/// How many tokens back a new token can change what the lexer reads, as in `1` `.` `5`.
const REACH: usize = 3;

/// How often a careful writer tries another spelling or gap for one token.
const ATTEMPTS: usize = 12;

pub(crate) struct Writer<'m> {
    model: &'m Model,
    style: Style,
    /// Out of eight, how many gaps of a wild text are empty, and how many are wild.
    tight: u8,
    loose: u8,
    /// Whether to check each token with the lexer. Fuzzing needn't: an accident is a case too.
    careful: bool,
    text: String,
    /// The last tokens' terminals and offsets.
    recent: [Option<(usize, usize)>; REACH],
}

impl<'m> Writer<'m> {
    pub(crate) fn new(model: &'m Model, style: Style, careful: bool, rng: &mut Rng) -> Self {
        let (tight, loose) = [(8, 0), (0, 0), (3, 1), (2, 4)][rng.usize(..4)];
        Self {
            model,
            style,
            tight,
            loose,
            careful,
            text: String::with_capacity(96),
            recent: [None; REACH],
        }
    }

    /// Appends a terminal, and returns the length so far.
    pub(crate) fn push(&mut self, terminal: usize, rng: &mut Rng) -> usize {
        let vocabulary = &self.model.vocabulary;
        let (mark, previous) = (self.text.len(), self.recent[REACH - 1]);
        self.recent.rotate_left(1);
        for attempt in 0..ATTEMPTS {
            self.text.truncate(mark);
            match (attempt, self.style, previous) {
                (0, Style::Tidy, Some((previous, _))) => self.tidy_gap(previous, terminal),
                (0, Style::Wild, _) => self.wild_gap(Some(terminal), rng),
                (_, _, None) | (3 | 7, ..) => {}
                (4 | 8, ..) if vocabulary.skips_line_ends => self.text.push('\n'),
                _ => self.text.push_str(&vocabulary.separator),
            }
            self.recent[REACH - 1] = Some((terminal, self.text.len()));
            if self.style == Style::Wild && attempt < 2 {
                vocabulary.spell_wildly(terminal, rng, &mut self.text);
            } else {
                self.text.push_str(vocabulary.words[terminal].any_tidy(rng));
            }
            if !self.careful || self.reads_back() {
                break;
            }
        }
        self.text.len()
    }

    pub(crate) fn finish(mut self, rng: &mut Rng) -> String {
        if self.style == Style::Wild {
            let mark = self.text.len();
            self.wild_gap(None, rng);
            if self.careful && !self.reads_back() {
                self.text.truncate(mark);
            }
        }
        self.text
    }

    fn tidy_gap(&mut self, previous: usize, next: usize) {
        let vocabulary = &self.model.vocabulary;
        let spelling = |terminal: usize| vocabulary.words[terminal].shortest.as_str();
        self.text.push_str(match (spelling(previous), spelling(next)) {
            ("(" | "[" | "{" | "\n", _) | (_, ")" | "]" | "}" | "," | ";" | ":" | "\n") => "",
            (";", _) if vocabulary.skips_line_ends => "\n",
            (word, "(") if self.model.calls && word.ends_with(char::is_alphabetic) => "",
            _ => &vocabulary.separator,
        });
    }

    fn wild_gap(&mut self, next: Option<usize>, rng: &mut Rng) {
        let vocabulary = &self.model.vocabulary;
        let roll = rng.u8(..8);
        if let (true, Some(pattern)) = (roll >= 8 - self.loose, &vocabulary.skipped.pattern) {
            let mark = self.text.len();
            pattern.wild(rng, &mut self.text);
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

    fn reads_back(&self) -> bool {
        let written = self.recent.iter().flatten();
        let from = match self.recent[0] {
            Some((_, offset)) => offset,
            None => 0,
        };
        let tokens = self.model.reference.lexer().tokens(&self.text[from..]);
        let read = tokens.filter(|token| token.kind != TokenKind::Skipped);
        read.map(|token| (token.terminal(), from + token.span.start()))
            .eq(written.map(|&(terminal, offset)| (Some(terminal), offset)))
    }
}
