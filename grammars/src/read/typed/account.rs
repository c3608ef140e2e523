//! Accounts for all of a file.
//!
//! A stage that passes text over records why. What is neither recorded nor in a rule at the end
//! is `Unread`, and gets a warning. So a stage cannot lose text by forgetting it.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, HashSet},
    ops::Range,
};

use super::{
    layout::Layout,
    lexeme::{Lexeme, STRONG_ARROWS, is_space, is_word_character, names_nothing},
    page::Page,
};
use crate::{Piece, PieceKind, Span, Warning};

/// How many characters of two alternatives are compared.
const GIST: usize = 48;

/// How many words may stand before the arrow of something that was meant as a rule.
const MOST_BEFORE_ARROW: usize = 3;

/// Cuts the file into pieces, in order, that leave out only white space.
pub(super) fn pieces(file: &str, page: &Page, layout: &Layout, read: &[Piece]) -> Vec<Piece> {
    // Each claim is laid over those before it.
    let mut kinds = vec![PieceKind::Markup, PieceKind::Unread];
    let mut owners = vec![0; file.len()];
    page.origins().for_each(|span| owners[span.range()].fill(1));
    let in_file = |piece: &Piece| Piece::new(piece.kind, page.in_file(piece.span));
    for claim in page.passed.iter().copied().chain(layout.pieces.iter().chain(read).map(in_file)) {
        owners[claim.span.range()].fill(kinds.len());
        kinds.push(claim.kind);
    }
    let (mut pieces, mut end) = (Vec::new(), 0);
    for run in owners.chunk_by(|one, next| one == next) {
        let text = file[end..end + run.len()].trim_start_matches(is_space);
        end += run.len();
        let start = end - text.len();
        let span = Span::new(start, start + text.trim_end_matches(is_space).len());
        pieces.extend((!span.is_empty()).then_some(Piece::new(kinds[run[0]], span)));
    }
    pieces
}

/// Warns of the text that is passed over though it could be a part of a rule, unless one of the
/// `warnings` is about it already.
pub(super) fn audit(
    file: &str,
    page: &Page,
    pieces: &[Piece],
    layout: &Layout,
    warnings: &mut Vec<Warning>,
) {
    let (known, mut last_read) = (Known::new(layout, page.is_document), None);
    let told: HashSet<usize> = warnings.iter().map(|warning| warning.span.start()).collect();
    for &Piece { span, kind } in pieces {
        let mut at = span.start();
        let last_read = std::mem::replace(&mut last_read, kind.is_read().then_some(span.end()));
        let follows_rule = last_read.is_some_and(|end| !file[end..at].contains(['\n', '\r']));
        // A rule's arrow may be on the line below its name.
        let block =
            (kind == PieceKind::Program).then(|| file[span.range()].replace(['\n', '\r'], " "));
        let mut in_block = block.and_then(|block| known.doubt_of_prose(&block));
        for line in file[span.range()].split_inclusive(['\n', '\r']) {
            let doubt = match kind {
                PieceKind::Unread => Some("this is a part of no rule, and is ignored"),
                PieceKind::Comment => known.doubt_of_comment(line, follows_rule),
                PieceKind::Prose | PieceKind::Program => {
                    known.doubt_of_prose(line).or(in_block.take())
                }
                _ => None,
            };
            let place = Span::new(at, at + line.trim_end().len());
            let doubt = doubt.filter(|_| !told.contains(&at) && !place.is_empty());
            warnings.extend(doubt.map(|message| Warning::new(message, place)));
            at += line.len();
            // One warning tells of a whole block.
            if doubt.is_some() {
                break;
            }
        }
    }
}

/// What the rules that were read are made of. Text that was passed over is compared with it
/// letter by letter, as a stray quote may be just what kept the scanner from finding a rule.
struct Known<'l> {
    is_document: bool,
    /// The words in the names of rules.
    heads: HashSet<&'l str>,
    /// The words on their right-hand sides.
    used: HashSet<&'l str>,
    arrows: BTreeSet<&'l str>,
    /// The gist of each name with each of its alternatives.
    alternatives: HashSet<String>,
}

impl<'l> Known<'l> {
    fn new(layout: &'l Layout, is_document: bool) -> Self {
        let rules = || layout.definitions.iter();
        let alternatives = rules().flat_map(|rule| {
            let texts =
                |items: &'l [Lexeme]| items.iter().map(|item| &*item.text).collect::<String>();
            rule.alternatives().map(move |items| gist(&rule.name.text, &texts(items)))
        });
        Self {
            is_document,
            heads: rules().flat_map(|rule| words(&rule.name.text)).collect(),
            used: layout.lexemes().flat_map(|lexeme| words(&lexeme.text)).collect(),
            arrows: rules().map(|rule| &*rule.arrow.text).chain(["->", "→", "::="]).collect(),
            alternatives: alternatives.collect(),
        }
    }

    /// The words before the first arrow of a line, the arrow, and what follows it.
    fn split<'t>(&self, line: &'t str) -> Option<(Vec<&'t str>, &'l str, &'t str)> {
        let found = self.arrows.iter().filter_map(|&arrow| Some((find(line, arrow)?, arrow)));
        let (place, arrow) = found.min_by_key(|(place, _)| (place.start, Reverse(place.end)))?;
        Some((words(&line[..place.start]).collect(), arrow, &line[place.end..]))
    }

    fn has_head(&self, text: &str) -> bool {
        words(text).any(|word| self.heads.contains(word))
    }

    fn doubt_of_comment(&self, line: &str, follows_rule: bool) -> Option<&'static str> {
        let remark =
            line.strip_prefix(['#', '/', '-', ';', '%', '!']).filter(|it| !it.starts_with('*'))?;
        // given: S = 'a' #T | 'b'⏎  | T⏎T = 'c'
        // reads: S = "a" | T ; T = "c" ;
        // warns: read as a comment
        let is_symbols = words(remark).all(|word| word.len() == 1 || self.used.contains(word))
            && (self.has_head(remark) || remark.contains(['|', '"']));
        if follows_rule && is_symbols {
            return Some("this is read as a comment; put its first mark in quotes if it is none");
        }
        // An old version of a rule is often kept in a comment, but the only one is not.
        // given: s -> a t⏎# s -> b⏎# t -> c
        // reads: s = "a" "t" ;
        // warns: in a comment
        let (name, arrow, body) = self.split(remark).filter(|_| !follows_rule)?;
        let is_glued = !remark.starts_with([' ', '\t', '/', '-', '#']);
        let is_wanted = matches!(name[..], [only] if self.used.contains(only) || self.has_head(body))
            && arrow != ":"
            && !names_nothing(name[0]);
        let is_rule = name.len() <= MOST_BEFORE_ARROW && (is_glued || name.is_empty()) || is_wanted;
        (is_rule
            && !body.trim().is_empty()
            && !name.last().is_some_and(|it| self.heads.contains(it)))
        .then_some("this rule is in a comment, so it is ignored, and its name has no other")
    }

    // given: "list = '[' item ']' ;⏎item = 'a' ;
    // reads: item = "a" ;
    // warns: looks like a rule
    // given: S -> a S | b⏎Some books also have S -> c here.
    // reads: S = "a" S | "b" ;
    // warns: looks like a rule
    fn doubt_of_prose(&self, line: &str) -> Option<&'static str> {
        let has_rule = |line: &str| {
            let (name, arrow, body) =
                self.split(line.trim_start_matches(|c| !is_word_character(c)))?;
            let is_at_front = name.len() <= MOST_BEFORE_ARROW && !body.trim().is_empty();
            let is_caption = arrow == ":" && line.trim_end().ends_with('.');
            let name = name.last().copied().unwrap_or_default();
            let is_linked = self.heads.contains(name) || self.has_head(body);
            let is_rule = match (STRONG_ARROWS.contains(&arrow), self.is_document) {
                (true, _) if is_linked || self.used.contains(name) => true,
                (true, true) => is_at_front && body.starts_with(' '),
                (_, true) => is_at_front && !is_caption && is_linked,
                (_, false) => is_at_front && !is_caption,
            };
            (is_rule && !self.has(name, body)).then_some(())
        };
        Page::new(line).text.lines().find_map(has_rule).map(|()| {
            "this looks like a rule, but is ignored; \
             if it is one, put it with the others on a line of its own"
        })
    }

    /// Whether each alternative of `body` starts with one that `name` has.
    fn has(&self, name: &str, body: &str) -> bool {
        body.split('|').map(|alternative| gist(name, alternative)).all(|gist| {
            let mut starts = (name.len() + 2..=gist.len()).filter_map(|end| gist.get(..end));
            starts.any(|start| self.alternatives.contains(start))
        })
    }
}

/// Where an arrow is, even with a stray character in it.
fn find(line: &str, arrow: &str) -> Option<Range<usize>> {
    let broken = arrow.char_indices().skip(1).find_map(|(cut, _)| {
        line.match_indices(&format!(" {}", &arrow[..cut])).find_map(|(at, start)| {
            let mut rest = line[at + start.len()..].chars();
            rest.next();
            Some(at..line.len() - rest.as_str().strip_prefix(&arrow[cut..])?.len())
        })
    });
    line.find(arrow).map(|at| at..at + arrow.len()).or(broken)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_word_character(c)).filter(|word| !word.is_empty())
}

/// A name and the start of an alternative, without blanks and delimiters.
fn gist(name: &str, alternative: &str) -> String {
    let marks = alternative.chars().filter(|&c| !is_space(c) && !"\"'<>⟨⟩".contains(c));
    name.chars().chain([' ']).chain(marks.take(GIST)).collect()
}
