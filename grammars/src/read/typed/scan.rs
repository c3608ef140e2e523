//! Cuts a grammar file into lexemes.

use std::collections::HashSet;

use super::{
    enclosed,
    layout::Layout,
    lexeme::{Kind, Lexeme, STRONG_ARROWS, WEAK_ARROWS, is_line_end, is_space, is_word_character},
    too_many,
};
use crate::{Grammar, GrammarError, Span};

/// Room for the punctuation of the largest grammar.
const MAX_LEXEMES: usize = 4 * Grammar::MAX_SYMBOLS;

/// How far ahead the end of a name, a class or a remark is looked for.
const REACH: usize = Grammar::MAX_NAME + 8;

const OPERATORS: &str = "+-*/%<>=!&^~:@$\\";
const PRIMES: [char; 6] = ['\'', '’', '′', '″', '`', '´'];

/// What a first look at the file has shown.
#[derive(Default)]
pub(super) struct Hints {
    pub(super) first_look: bool,
    /// Whether terminals are in quotes.
    pub(super) quoted: bool,
    /// Whether this is for yacc or ANTLR, where braces hold code.
    pub(super) actions: bool,
    pub(super) heads: HashSet<String>,
    /// Every name in a rule, on either side.
    pub(super) names: HashSet<String>,
}

impl Hints {
    pub(super) fn before_reading(text: &str) -> Self {
        let actions = text.split(is_line_end).any(|line| {
            let line = line.trim_matches(is_space);
            let title = line.trim_start_matches("parser ").trim_start_matches("lexer ");
            let name = title.strip_prefix("grammar ").and_then(|rest| rest.strip_suffix(';'));
            line == "%%" || name.is_some_and(|name| name.trim().chars().all(is_word_character))
        });
        Self { first_look: true, actions, ..Self::default() }
    }

    pub(super) fn after(self, layout: &Layout) -> Self {
        let heads = layout.heads();
        let used = layout.lexemes().filter(|lexeme| lexeme.is_name());
        Self {
            first_look: false,
            quoted: layout.quotes_terminals(),
            actions: self.actions,
            names: used.map(|name| name.text.clone()).chain(heads.iter().cloned()).collect(),
            heads,
        }
    }
}

/// A lexeme's kind, its text, and how many bytes it takes.
pub(super) type Found = (Kind, String, usize);

pub(super) struct Scanner<'t> {
    pub(super) text: &'t str,
    pub(super) hints: &'t Hints,
    pub(super) at: usize,
    /// Where the current line starts and ends.
    pub(super) line: (usize, usize),
    pub(super) lexemes: Vec<Lexeme>,
    /// Whether the statement so far could be the left of a rule.
    in_head: bool,
    /// Comment ends and code braces that are known not to come again.
    pub(super) exhausted: Vec<&'static str>,
}

pub(super) fn scan(text: &str, hints: &Hints) -> Result<Vec<Lexeme>, GrammarError> {
    let mut scanner = Scanner {
        text,
        hints,
        at: 0,
        line: (0, text.find(is_line_end).unwrap_or(text.len())),
        lexemes: Vec::new(),
        in_head: true,
        exhausted: Vec::new(),
    };
    let mut sections = 0;
    while let Some(first) = text[scanner.at..].chars().next() {
        if is_space(first) {
            scanner.advance(first.len_utf8());
        } else if let Some(length) = scanner.comment()? {
            scanner.advance(length);
        } else {
            // What follows yacc's second `%%` is a program.
            sections += usize::from(scanner.starts_line() && scanner.rest().starts_with("%%"));
            if sections == 2 {
                break;
            }
            scanner.push(first)?;
        }
    }
    Ok(scanner.lexemes)
}

impl<'t> Scanner<'t> {
    /// The rest of the line.
    pub(super) fn rest(&self) -> &'t str {
        &self.text[self.at..self.line.1]
    }

    /// The rest of the line, cut short so that a long line does not take quadratic time.
    pub(super) fn near(&self) -> &'t str {
        &self.rest()[..self.rest().floor_char_boundary(REACH)]
    }

    /// The lexeme before this one on its line.
    pub(super) fn before(&self) -> Option<&Lexeme> {
        self.lexemes.last().filter(|last| last.span.start() >= self.line.0)
    }

    pub(super) fn starts_line(&self) -> bool {
        self.before().is_none()
    }

    pub(super) fn is_glued(&self) -> bool {
        self.before().is_some_and(|last| last.span.end() == self.at)
    }

    fn advance(&mut self, length: usize) {
        self.at += length;
        if self.at > self.line.1 {
            let start = self.text[..self.at].trim_end_matches(|c| !is_line_end(c)).len();
            let end = self.text[self.at..].find(is_line_end);
            self.line = (start, end.map_or(self.text.len(), |end| self.at + end));
            self.in_head = true;
        }
    }

    fn push(&mut self, first: char) -> Result<(), GrammarError> {
        let (kind, text, length) = self.lexeme(first);
        let span = Span::new(self.at, self.at + length);
        if self.lexemes.len() == MAX_LEXEMES {
            return Err(too_many(Grammar::MAX_SYMBOLS, "symbols", span));
        }
        let margin = || self.text[self.line.0..self.at].trim_start_matches('\u{feff}');
        let lexeme = Lexeme {
            kind,
            text,
            span,
            indent: self.starts_line().then(|| margin().chars().count()),
            glued: self.is_glued(),
        };
        self.in_head = lexeme.is(";") || self.in_head && !lexeme.is_arrow() && !lexeme.is_bar();
        self.lexemes.push(lexeme);
        self.advance(length);
        Ok(())
    }

    fn lexeme(&self, first: char) -> Found {
        let found = match first {
            '%' => self.directive(),
            '/' => self.pattern(),
            '?' => self.special_sequence(),
            '[' => enclosed::class(self.near()),
            '#' => enclosed::code_point(self.near()).map(|(c, n)| (Kind::Quoted, c.into(), n)),
            '<' | '⟨' | '〈' | '\u{2329}' | '‹' | '«' => self.angled(),
            '∈' | '∊' => Some((Kind::Word, "ε".into(), first.len_utf8())),
            '\\' => self.escape(),
            _ if is_word_character(first) => Some(self.word()),
            _ => self.quoted(first),
        };
        found.unwrap_or_else(|| self.mark(first))
    }

    fn word(&self) -> Found {
        let mut length = word_length(self.rest());
        let mut word = self.rest()[..length].to_owned();
        if let Some((primes, bytes)) = self.primes(&word, length) {
            word += &primes;
            length += bytes;
        }
        (Kind::Word, word, length)
    }

    /// The primes after a name, unless the first of them opens a terminal, as in `a'+'b`.
    fn primes(&self, name: &str, length: usize) -> Option<(String, usize)> {
        let after = self.near().get(length..).filter(|after| after.starts_with(PRIMES))?;
        let beyond = after.trim_start_matches(PRIMES);
        let written = &after[..after.len() - beyond.len()];
        let primes = written.replace('″', "''").replace(PRIMES, "'");
        let last_capital = name.rfind(char::is_uppercase).unwrap_or(0);
        let is_head = |name: &str| self.hints.heads.contains(&format!("{name}{primes}"));
        let closes = beyond.split(is_space).next().is_some_and(|next| next.contains(PRIMES));
        let is_prime =
            !closes || self.hints.first_look || is_head(name) || is_head(&name[last_capital..]);
        is_prime.then_some((primes, written.len()))
    }

    fn angled(&self) -> Option<Found> {
        let (name, length, padded) = enclosed::angled(self.near())?;
        // In `a < b > c` the brackets are comparisons.
        let is_name = !padded || self.in_head || !self.rest().starts_with('<');
        if !is_name && !self.hints.heads.contains(&name) {
            return None;
        }
        let (primes, bytes) = self.primes(&name, length).unwrap_or_default();
        Some((Kind::Angled, name + &primes, length + bytes))
    }

    fn quoted(&self, first: char) -> Option<Found> {
        let closers = enclosed::closing_quotes(first)?;
        let stands_alone = self.rest()[first.len_utf8()..].chars().next().is_none_or(is_space);
        let may_be_terminal = stands_alone && !self.hints.quoted;
        match enclosed::string(self.rest(), closers) {
            // `string -> " characters "`
            Some((text, _)) if may_be_terminal && self.hints.heads.contains(text.trim()) => None,
            Some((text, length)) => {
                let is_empty = matches!(&self.rest()[..length], "'ε'" | "\"ε\"") || text.is_empty();
                Some((if is_empty { Kind::Empty } else { Kind::Quoted }, text, length))
            }
            None if may_be_terminal => None,
            None => Some((Kind::Unclosed, "quote".into(), self.rest().len())),
        }
    }

    fn directive(&self) -> Option<Found> {
        let name = &self.rest()[1..][..word_length(&self.rest()[1..])];
        let starts_statement = self.before().is_none_or(|last| last.is(";"));
        match name {
            "empty" => Some((Kind::Empty, String::new(), "%empty".len())),
            "" if self.starts_line() && self.rest().starts_with("%%") => {
                Some((Kind::Directive, "%".into(), 2))
            }
            "" => None,
            _ => (starts_statement || name == "prec")
                .then(|| (Kind::Directive, name.into(), name.len() + 1)),
        }
    }

    /// `/…/` is a pattern as the whole of a definition or, where terminals are quoted, anywhere.
    fn pattern(&self) -> Option<Found> {
        let before = self.lexemes.last()?;
        let defines = before.is_arrow() || before.kind == Kind::Directive;
        let inline = self.hints.quoted && !self.is_glued();
        if !defines && !inline {
            return None;
        }
        let (regex, length) = enclosed::pattern(if defines { self.rest() } else { self.near() })?;
        let after = self.rest()[length..].trim_start_matches(is_space);
        let whole = after.is_empty() || after.starts_with([';', '.', '#', '/']);
        let padded = regex.starts_with(' ') && regex.ends_with(' ') && regex != " ";
        let is_pattern = defines && whole && !padded || inline && !regex.starts_with(' ');
        is_pattern.then_some((Kind::Pattern, regex, length))
    }

    /// ISO's `? any character ?`.
    fn special_sequence(&self) -> Option<Found> {
        let last = self.lexemes.last()?;
        let (inside, _) = self.near()[1..].split_once('?')?;
        let is_postfix = last.ends_operand() || last.is_postfix() && self.is_glued();
        let is_prose = !is_postfix
            && !self.starts_line()
            && inside.contains(char::is_alphabetic)
            && !inside.trim_start().starts_with('|');
        let inside_alone = self.starts_line() && inside.starts_with(' ') && inside.ends_with(' ');
        (is_prose || inside_alone && !inside.trim().is_empty())
            .then(|| (Kind::Prose, inside.trim().into(), inside.len() + 2))
    }

    /// LaTeX's `\epsilon` and `\mid`.
    fn escape(&self) -> Option<Found> {
        let name = &self.rest()[1..][..word_length(&self.rest()[1..])];
        match name {
            "epsilon" | "varepsilon" | "lambda" => Some((Kind::Empty, "ε".into(), name.len() + 1)),
            "mid" => Some((Kind::Notation, "|".into(), name.len() + 1)),
            _ => None,
        }
    }

    fn mark(&self, first: char) -> Found {
        let near = self.near();
        let weak = if self.in_head { WEAK_ARROWS } else { &[] };
        let whole_marks = STRONG_ARROWS.iter().chain(weak).chain(&["...", "..", "||"]);
        let length = match whole_marks.into_iter().find(|mark| near.starts_with(**mark)) {
            Some(mark) if !(*mark == "||" && self.hints.quoted) => mark.len(),
            _ if matches!(first, '|' | '∣' | '│' | '｜' | '¦') => {
                return (Kind::Notation, "|".into(), first.len_utf8());
            }
            _ if OPERATORS.contains(first) => self.operator_length(),
            _ => first.len_utf8(),
        };
        (Kind::Mark, near[..length].into(), length)
    }

    /// A run such as `<=` or `++` is one mark. It stops short of a name in angle brackets.
    fn operator_length(&self) -> usize {
        let near = self.near();
        if self.hints.quoted
            && self.is_glued()
            && !near.starts_with("+=")
            && near.starts_with(['*', '+'])
        {
            return 1;
        }
        let ends_run = |&(index, c): &(usize, char)| {
            let starts_name = || enclosed::angled(&near[index..]).is_some_and(|name| !name.2);
            !OPERATORS.contains(c) || c == '<' && starts_name()
        };
        near.char_indices().skip(1).find(ends_run).map_or(near.len(), |(index, _)| index)
    }
}

/// The length of the word that `text` starts with. A hyphen inside it is a part of it.
fn word_length(text: &str) -> usize {
    let ends_word = |&(index, c): &(usize, char)| {
        let joins = c == '-' && index > 0 && text[index + 1..].starts_with(is_word_character);
        !is_word_character(c) && !joins
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(index, _)| index)
}
