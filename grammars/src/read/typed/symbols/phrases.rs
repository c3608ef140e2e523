//! Several words that are one symbol: a long name, or the description of a token.

use std::collections::HashSet;

use crate::{
    Piece, PieceKind, Span,
    read::typed::{
        layout::{Layout, MAX_WORDS, joined},
        lexeme::{Kind, Lexeme, names_nothing, rewritten, span_of},
        marks::Style,
        scan::enclosed::set,
    },
};

/// Words that make a run of undefined names a description.
#[rustfmt::skip]
const PROSE_WORDS: &[&str] = &[
    "any", "all", "the", "except", "character", "characters", "sequence", "letters", "digits",
    "followed", "valid", "more",
];

/// New lexemes, and how many old ones they stand for.
type Replacement = Option<(Vec<Lexeme>, usize)>;

struct Joiner {
    heads: HashSet<String>,
    has_long_names: bool,
    /// ISO's commas join items, so words with only spaces between them are one name.
    has_commas: bool,
    quoted: bool,
}

pub(super) fn join(layout: &mut Layout, style: &Style, text: &str) {
    let mut names = layout.definitions.iter().map(|rule| &rule.name);
    let joiner = Joiner {
        heads: layout.heads(),
        has_long_names: names.any(|name| name.kind == Kind::Word && name.text.contains(' ')),
        has_commas: layout.lexemes().any(|lexeme| lexeme.is_notation(&[","])),
        quoted: style.quoted,
    };
    for rule in &mut layout.definitions {
        rule.body = rewritten(&rule.body, |rest, done| {
            let (new, length) = joiner.words(rest, done)?;
            let dropped = Piece::new(PieceKind::Prose, span_of(&rest[..length]));
            layout.pieces.extend(new.is_empty().then_some(dropped));
            Some((new, length))
        });
        rule.body = rewritten(&rule.body, |rest, done| joiner.description(rest, done));
        if rule.body.is_empty() {
            rule.body.extend(described_in_comment(&rule.arrow, text));
        }
    }
}

impl Joiner {
    fn is_undefined(&self, word: &Lexeme) -> bool {
        word.is_name() && !self.heads.contains(&word.text)
    }

    fn words(&self, rest: &[Lexeme], done: &[Lexeme]) -> Replacement {
        let is_word = |word: &&Lexeme| word.kind == Kind::Word;
        let run = &rest[..rest.iter().take(4 * MAX_WORDS).take_while(is_word).count()];
        if run.len() < 2 {
            return None;
        }
        // given: a list = an item an item⏎an item = x
        // reads: <a list> = <an item> <an item> ; <an item> = "x" ;
        if self.has_long_names {
            let mut names = (2..=run.len().min(MAX_WORDS))
                .rev()
                .map(|length| (joined(&run[..length], Kind::Word), length));
            if let Some((name, length)) = names.find(|(name, _)| self.heads.contains(&name.text)) {
                return Some((vec![name], length));
            }
        }
        if done.last().is_some_and(|last| last.kind == Kind::Word) {
            return None;
        }
        if self.is_prose(run) {
            return Some(prose(run, rest, done.is_empty()));
        }
        // A name in capitals beside a rule's name is rather a comma forgotten.
        // given: sum = white space, T, ADDOP T;⏎T = '(', 'n', ')';
        // reads: sum = "white space" T "ADDOP" T ; T = "(" "n" ")" ;
        // warns: no rule defines `white space`
        let is_part =
            |word: &Lexeme| self.is_undefined(word) && word.text.contains(char::is_lowercase);
        let is_name = run.iter().any(is_part) || run.iter().all(|word| self.is_undefined(word));
        (self.has_commas && is_name).then(|| (vec![joined(run, Kind::Word)], run.len()))
    }

    // given: S -> the name of a comet
    // reads: S = "the name of a comet" ;
    // warns: description
    fn is_prose(&self, run: &[Lexeme]) -> bool {
        let undefined = || run.iter().filter(|word| self.is_undefined(word));
        undefined().any(|word| PROSE_WORDS.contains(&word.text.as_str()))
            && undefined().count() * 3 > run.len() * 2
            && (run.len() > 2 || run[0].text == "any")
    }

    /// Something that describes a token rather than names it.
    fn description(&self, rest: &[Lexeme], done: &[Lexeme]) -> Replacement {
        let first = &rest[0];
        // given: S -> <name of a comet> | ...
        // reads: S = "name of a comet" | "..." ;
        // warns: description
        let is_long = first.text.split(' ').count() > 2 || first.text.starts_with("any ");
        let is_description = first.kind == Kind::Angled && is_long && self.is_undefined(first)
            || first.is_ellipsis() && first.text != ".." && super::empty::is_alone(rest, done);
        if is_description {
            return Some((vec![first.turned(Kind::Prose, &first.text)], 1));
        }
        Some(rest).filter(|_| self.quoted && first.is("~")).and_then(complement)
    }
}

/// The description that starts with the words of `run`.
fn prose(run: &[Lexeme], rest: &[Lexeme], starts_body: bool) -> (Vec<Lexeme>, usize) {
    let description = joined(run, Kind::Prose);
    let is_class = |item: &Lexeme| matches!(item.kind, Kind::Set | Kind::Pattern);
    match &rest[run.len()..] {
        // The regular expression after a description says it exactly.
        // given: N ::= one or more digits: [0-1]+
        // reads: N = ( "0" | "1" )+ ;
        [colon, class, ..] if colon.is(":") && is_class(class) => (Vec::new(), run.len() + 1),
        // given: N ::= the name of a comet, or of a moon
        // reads: N = "the name of a comet" ;
        // warns: description
        [mark, ..]
            if starts_body && mark.kind == Kind::Mark && mark.glued && mark.is_any(&[":", ","]) =>
        {
            (vec![description.spanning(rest, Kind::Prose, &description.text)], rest.len())
        }
        _ => (vec![description], run.len()),
    }
}

/// Any character but those that follow a `~`.
// given: S : '<' ~'>' '>' ;
// reads: S = "<" pattern1 ">" ;
fn complement(rest: &[Lexeme]) -> Replacement {
    let is_one = |next: &&Lexeme| {
        next.kind == Kind::Set || next.kind == Kind::Quoted && next.text.chars().count() == 1
    };
    let members: Vec<(char, char)> =
        rest.get(1).filter(is_one)?.text.chars().map(|c| (c, c)).collect();
    let (kind, pattern) = set(&members, true);
    Some((vec![rest[0].spanning(&rest[..2], kind, pattern)], 2))
}

/// A comment that is all of a body describes a token, unless it says that the body is empty.
// given: S ::= T U⏎T ::= /* a comet */⏎U ::= /* empty */
// reads: S = T U ; T = "a comet" ; U = ε ;
// warns: description
fn described_in_comment(arrow: &Lexeme, text: &str) -> Option<Lexeme> {
    let after = text[arrow.span.end()..].trim_start_matches([' ', '\t']);
    let (open, close) =
        [("/*", "*/"), ("(*", "*)")].into_iter().find(|(open, _)| after.starts_with(open))?;
    let (inside, _) = after[open.len()..].split_once(close)?;
    let means_empty = inside
        .split(|c: char| !c.is_alphabetic())
        .any(|word| names_nothing(word) || word == "null");
    let start = text.len() - after.len();
    let is_prose = !means_empty && inside.contains(char::is_alphabetic) && !inside.contains('\n');
    is_prose.then(|| Lexeme {
        span: Span::new(start, start + inside.len() + 4),
        ..arrow.turned(Kind::Prose, inside.trim())
    })
}
