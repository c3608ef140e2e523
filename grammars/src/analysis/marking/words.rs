//! The names in a student's answer, told apart by those that the grammar has.

use std::collections::HashMap;

use crate::{Bnf, END, Symbol};

/// What students write for the empty string, and for the end of the input.
const EMPTY: &[&str] = &[
    "ε", "ϵ", "ɛ", "є", "λ", "Λ", "eps", "epsilon", "EPS", "EPSILON", "Epsilon", "lambda", "''",
    "\"\"",
];
const ENDS: &[&str] = &["$", "#", "⊣", "EOF", "eof", "%end", "$end", "$$"];

const QUOTES: [(char, char); 5] = [('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”'), ('‘', '’')];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Word {
    Symbol(Symbol),
    Empty,
    Unknown(String),
}

pub(super) struct Names {
    /// A token and a rule may have one name, so here the token wins and in `rules` the rule.
    words: HashMap<String, Word>,
    rules: HashMap<String, usize>,
    longest: usize,
}

impl Names {
    pub(super) fn new(bnf: &Bnf) -> Self {
        let mut words: HashMap<String, Word> = HashMap::new();
        words.extend(EMPTY.iter().map(|&name| (name.into(), Word::Empty)));
        words.extend(ENDS.iter().map(|&name| (name.into(), Word::Symbol(Symbol::Terminal(END)))));
        let mut rules = HashMap::new();
        for (index, rule) in bnf.nonterminals().iter().enumerate() {
            rules.extend([rule.name.clone(), format!("<{}>", rule.name)].map(|name| (name, index)));
        }
        words.extend(
            rules.iter().map(|(name, &it)| (name.clone(), Word::Symbol(Symbol::Nonterminal(it)))),
        );
        for (index, terminal) in bnf.terminals().iter().enumerate() {
            let quoted =
                QUOTES.map(|(open, close)| format!("{open}{}{close}", terminal.bare_name()));
            let plain = [&terminal.name, terminal.bare_name()].map(String::from);
            let names = plain.into_iter().chain(quoted).chain(terminal.alias.clone());
            words.extend(names.map(|name| (name, Word::Symbol(Symbol::Terminal(index)))));
        }
        Self { longest: words.keys().map(String::len).max().unwrap_or(0), words, rules }
    }

    pub(super) fn rule(&self, text: &str) -> Option<usize> {
        self.rules
            .get(text.trim())
            .or_else(|| self.rules.get(&with_plain_primes(text.trim())))
            .copied()
    }

    /// The members of a set such as `{ (, id }`, whose braces and commas may be left out.
    pub(super) fn set(&self, text: &str) -> Vec<Word> {
        let text = text.trim();
        let braced = text.trim_end_matches([';', '.', ',', ' ']).strip_prefix('{');
        let braced = braced.and_then(|inner| inner.strip_suffix('}'));
        let mut rest = braced.unwrap_or(text).trim();
        if matches!(rest, "∅" | "Ø" | "none") && !self.words.contains_key(rest) {
            return Vec::new();
        }
        // Each word, whether it is a comma, and whether it follows the one before without a space.
        let mut all: Vec<(Word, bool, bool)> = Vec::new();
        while !rest.is_empty() {
            let touches = !all.is_empty() && !rest.starts_with(char::is_whitespace);
            rest = rest.trim_start();
            let (word, length) = self.first(rest, false);
            all.push((word, &rest[..length] == ",", touches));
            rest = &rest[length..];
        }
        // In `{ ), ,, $ }` every second word parts two members, and in `) , $` the comma is one.
        let alternates = all.iter().skip(1).step_by(2).all(|it| it.1) && all.len() % 2 == 1;
        let by_commas = alternates && (braced.is_some() || all.iter().any(|it| it.2));
        let is_member = |at: usize, (word, is_comma, touches): &(Word, bool, bool)| match by_commas
        {
            true => at.is_multiple_of(2),
            false => !is_comma || !touches && matches!(word, Word::Symbol(_)),
        };
        all.iter()
            .enumerate()
            .filter(|(at, it)| is_member(*at, it))
            .map(|(_, it)| it.0.clone())
            .collect()
    }

    /// A row of symbols such as `+ T E'`, which need no spaces between them.
    pub(super) fn symbols(&self, text: &str) -> Option<Vec<Symbol>> {
        let (mut symbols, mut rest) = (Vec::new(), text.trim());
        while !rest.is_empty() {
            let (word, length) = self.first(rest, true);
            match (self.rule(&rest[..length]), word) {
                (Some(rule), _) => symbols.push(Symbol::Nonterminal(rule)),
                (None, Word::Symbol(symbol)) => symbols.push(symbol),
                (None, Word::Empty) => {}
                (None, Word::Unknown(_)) => return None,
            }
            rest = rest[length..].trim_start();
        }
        Some(symbols)
    }

    /// The longest name that `text` starts with, and its length in bytes.
    fn first(&self, text: &str, may_run_together: bool) -> (Word, usize) {
        let ends = text.char_indices().map(|(at, c)| at + c.len_utf8());
        let ends: Vec<usize> = ends.take(self.longest).collect();
        let splits_word = |end: usize| {
            text[..end].ends_with(char::is_alphanumeric)
                && text[end..].starts_with(char::is_alphanumeric)
        };
        let known =
            ends.into_iter().rev().filter(|&end| may_run_together || !splits_word(end)).find_map(
                |end| {
                    let word = self
                        .words
                        .get(&text[..end])
                        .or_else(|| self.words.get(&with_plain_primes(&text[..end])));
                    Some((word?.clone(), end))
                },
            );
        known.unwrap_or_else(|| {
            let end = text.find(|c: char| c == ',' || c.is_whitespace()).unwrap_or(text.len());
            let end = text.ceil_char_boundary(end.max(1));
            (Word::Unknown(text[..end].into()), end)
        })
    }
}

fn with_plain_primes(text: &str) -> String {
    text.replace(['’', '′', '´'], "'")
}
