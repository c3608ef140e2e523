//! Finds where one symbol ends and the next begins: names of several words, symbols typed
//! with nothing between them, words for ε, and prose.

use std::collections::HashSet;

use super::{
    Warning,
    enclosed::set,
    heads::{MAX_WORDS, joined},
    layout::Layout,
    lexeme::{Kind, Lexeme, is_line_end, names_nothing, rewritten, span_of},
};
use crate::{Grammar, Span};

/// Words that stay whole even among single letters, as in `F -> (E)|id`.
const USUAL_TOKENS: &[&str] = &[
    "epsilon", "lambda", "number", "digit", "ident", "begin", "while", "false", "float", "print",
    "const", "then", "else", "true", "real", "char", "num", "int", "var", "and", "not", "end",
    "eps", "for", "id", "if", "do", "or",
];

/// Words that make a run of undefined names a description.
const PROSE_WORDS: &[&str] = &[
    "any",
    "all",
    "the",
    "except",
    "character",
    "characters",
    "sequence",
    "letters",
    "digits",
    "followed",
    "valid",
    "more",
];

/// Whether rules are named by single capitals and typed without spaces, as in `S -> aSb`.
pub(super) fn is_compact(layout: &Layout) -> bool {
    let heads = layout.heads();
    let is_letter = |name: &String| {
        name.starts_with(char::is_uppercase)
            && name.chars().skip(1).all(|c| c.is_numeric() || "'_".contains(c))
    };
    if !heads.iter().all(is_letter) || layout.lexemes().any(|lexeme| lexeme.kind == Kind::Angled) {
        return false;
    }
    let is_glued = |word: &&Lexeme| {
        if word.kind != Kind::Word
            || heads.contains(&word.text)
            || USUAL_TOKENS.contains(&&*word.text.to_lowercase())
        {
            return false;
        }
        let parts = letters(&word.text, &heads);
        let rules = || parts.iter().filter(|part| part.starts_with(char::is_uppercase));
        // `Factor` is a word, though F may be a rule.
        let is_capitalised = word.text.len() > 4
            && rules().count() == 1
            && word.text.starts_with(char::is_uppercase);
        let defined = rules().filter(|rule| heads.contains(**rule)).count();
        defined * 2 > rules().count() && !is_capitalised
    };
    let is_spaced =
        |pair: &&[Lexeme]| pair.iter().all(|word| word.kind == Kind::Word) && !pair[1].glued;
    let spaced = layout.definitions.iter().flat_map(|rule| rule.body.windows(2)).filter(is_spaced);
    let glued = layout.lexemes().filter(is_glued).count();
    glued > 0 && glued * 2 > spaced.count()
}

/// Cuts a word into rule names, usual tokens and single characters.
fn letters<'w>(mut word: &'w str, heads: &HashSet<String>) -> Vec<&'w str> {
    if word.len() > Grammar::MAX_NAME {
        return vec![word];
    }
    let mut parts = Vec::new();
    while let Some(first) = word.chars().next() {
        let mut starts = (1..=word.len().min(8)).rev().filter_map(|length| word.get(..length));
        let known = starts.find(|start| heads.contains(*start) || USUAL_TOKENS.contains(start));
        let (part, rest) = word.split_at(known.map_or(first.len_utf8(), str::len));
        parts.push(part);
        word = rest;
    }
    parts
}

struct Separator {
    heads: HashSet<String>,
    has_long_names: bool,
    /// ISO's commas join items, so words with only spaces between them are one name.
    has_commas: bool,
    quoted: bool,
    compact: bool,
}

pub(super) fn separate(layout: &mut Layout, text: &str) {
    let quoted = layout.quotes_terminals();
    let separator = Separator {
        heads: layout.heads(),
        has_long_names: layout
            .definitions
            .iter()
            .any(|rule| rule.name.kind == Kind::Word && rule.name.text.contains(' ')),
        has_commas: layout.lexemes().any(|lexeme| lexeme.is_notation(&[","])),
        quoted,
        compact: !quoted && is_compact(layout),
    };
    let mut first_cut = None;
    for rule in &mut layout.definitions {
        rule.body = rewritten(&rule.body, |rest, done| separator.join(rest, done));
        rule.body = rewritten(&rule.body, |rest, _| {
            let parts = separator.cut(&rest[0]).filter(|parts| parts.len() > 1)?;
            first_cut.get_or_insert(rest[0].span);
            let kind = |part: &str| if part == "-" { Kind::Mark } else { Kind::Word };
            Some((parts.iter().map(|part| rest[0].turned(kind(part), *part)).collect(), 1))
        });
        rule.body = rewritten(&rule.body, |rest, done| separator.special(rest, done));
        if rule.body.is_empty() {
            rule.body.extend(described_in_comment(&rule.arrow, text));
        }
    }
    let message = "words like this one are read as several symbols with no space between them";
    layout.warnings.extend(first_cut.map(|span| Warning::new(message, span)));
}

impl Separator {
    fn is_undefined(&self, word: &Lexeme) -> bool {
        word.is_name() && !self.heads.contains(&word.text)
    }

    /// Several words that are one name, or one description.
    fn join(&self, rest: &[Lexeme], done: &[Lexeme]) -> Option<(Vec<Lexeme>, usize)> {
        let is_word = |word: &&Lexeme| word.kind == Kind::Word;
        let run = &rest[..rest.iter().take(4 * MAX_WORDS).take_while(is_word).count()];
        if run.len() < 2 {
            return None;
        }
        if self.has_long_names || self.has_commas {
            let mut names = (2..=run.len().min(MAX_WORDS))
                .rev()
                .map(|length| (joined(&run[..length], Kind::Word), length));
            if let Some((name, length)) = names.find(|(name, _)| self.heads.contains(&name.text)) {
                return Some((vec![name], length));
            }
        }
        let undefined = run.iter().filter(|word| self.is_undefined(word)).count();
        let starts_run = done.last().is_none_or(|last| last.kind != Kind::Word);
        let has_prose_word = run
            .iter()
            .any(|word| self.is_undefined(word) && PROSE_WORDS.contains(&word.text.as_str()));
        let is_prose = has_prose_word
            && undefined * 3 > run.len() * 2
            && (run.len() > 2 || run[0].text == "any");
        let goes_on = rest
            .get(run.len())
            .is_some_and(|mark| mark.kind == Kind::Mark && mark.glued && mark.is_any(&[":", ","]));
        match starts_run {
            // `Num ::= a sign and then any digits: [-+]?[0-9]+`
            true if is_prose && done.is_empty() && goes_on => {
                Some((vec![Lexeme { span: span_of(rest), ..joined(run, Kind::Prose) }], rest.len()))
            }
            true if is_prose => Some((vec![joined(run, Kind::Prose)], run.len())),
            true if self.has_commas && undefined > 0 => {
                Some((vec![joined(run, Kind::Word)], run.len()))
            }
            _ => None,
        }
    }

    /// The symbols in `aSb` or `E-T`.
    fn cut<'w>(&self, word: &'w Lexeme) -> Option<Vec<&'w str>> {
        if self.quoted
            || word.kind != Kind::Word
            || !self.is_undefined(word)
            || names_nothing(&word.text)
        {
            return None;
        }
        if self.compact {
            let parts = letters(&word.text, &self.heads);
            let is_foreign =
                |part: &&str| part.starts_with(char::is_uppercase) && !self.heads.contains(*part);
            let is_token =
                parts.iter().all(is_foreign) || USUAL_TOKENS.contains(&&*word.text.to_lowercase());
            return (!is_token).then_some(parts);
        }
        let is_symbol = |part: &str| self.heads.contains(part) || USUAL_TOKENS.contains(&part);
        let is_difference = word.text.split('-').all(is_symbol)
            && word.text.split('-').next().is_some_and(|left| self.heads.contains(left));
        is_difference.then(|| word.text.split('-').flat_map(|part| ["-", part]).skip(1).collect())
    }

    /// A word for ε, or something that describes a token rather than names it.
    fn special(&self, rest: &[Lexeme], done: &[Lexeme]) -> Option<(Vec<Lexeme>, usize)> {
        let first = &rest[0];
        let is_alone = done.last().is_none_or(|last| last.is_notation(&["|", "(", "[", "{"]))
            && rest.get(1).is_none_or(|next| next.is_notation(&["|", ")", "]", "}"]));
        // With others beside it, `λ` or `lambda` is more likely a token.
        let is_empty =
            names_nothing(&first.text) && (is_alone || matches!(&*first.text, "ε" | "ϵ"));
        let is_description = first.kind == Kind::Angled
            && (first.text.split(' ').count() > 2 || first.text.starts_with("any "));
        let kind = match first.kind {
            _ if self.is_undefined(first) && is_empty => Kind::Empty,
            _ if self.is_undefined(first) && is_description => Kind::Prose,
            Kind::Mark if first.is_ellipsis() && is_alone && first.text != ".." => Kind::Prose,
            Kind::Mark if self.quoted && first.is("~") => return complement(rest),
            _ => return None,
        };
        Some((vec![first.turned(kind, &first.text)], 1))
    }
}

/// ANTLR's `~'"'` and `~[\r\n]`.
fn complement(rest: &[Lexeme]) -> Option<(Vec<Lexeme>, usize)> {
    let is_one = |next: &&Lexeme| {
        next.kind == Kind::Set || next.kind == Kind::Quoted && next.text.chars().count() == 1
    };
    let members: Vec<(char, char)> =
        rest.get(1).filter(is_one)?.text.chars().map(|c| (c, c)).collect();
    let (kind, pattern) = set(&members, true);
    Some((vec![rest[0].turned(kind, pattern)], 2))
}

/// The prose in `name ::= /* a letter, then letters or digits */`.
fn described_in_comment(arrow: &Lexeme, text: &str) -> Option<Lexeme> {
    let after = text[arrow.span.end()..].trim_start_matches([' ', '\t']);
    let (open, close) =
        [("/*", "*/"), ("(*", "*)")].into_iter().find(|(open, _)| after.starts_with(open))?;
    let (inside, _) = after[open.len()..].split_once(close)?;
    let means_empty = inside
        .split(|c: char| !c.is_alphabetic())
        .any(|word| names_nothing(word) || word == "null");
    let start = text.len() - after.len();
    let is_prose =
        !means_empty && inside.contains(char::is_alphabetic) && !inside.contains(is_line_end);
    is_prose.then(|| Lexeme {
        span: Span::new(start, start + inside.len() + 4),
        ..arrow.turned(Kind::Prose, inside.trim())
    })
}
