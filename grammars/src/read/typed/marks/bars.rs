//! Alternatives that are set apart by something else than a bar between them.

use std::collections::{HashMap, HashSet};

use super::Style;
use crate::{
    Piece, PieceKind,
    read::typed::{
        layout::{Definition, Layout},
        lexeme::{Kind, Lexeme, names_nothing, span_of},
    },
};

/// Puts a bar between every two alternatives, and returns the slashes that stood for one.
pub(super) fn add(layout: &mut Layout, style: &Style, has_ends: bool) -> Vec<Lexeme> {
    // given: S ::=⏎  | a⏎  | b
    // reads: S = "a" | "b" ;
    for Definition { arrow, body, .. } in &mut layout.definitions {
        if body.first().is_some_and(|bar| bar.is_bar() && bar.starts_line()) && !arrow.is(":") {
            layout.pieces.push(Piece::new(PieceKind::Notation, body.remove(0).span));
        }
    }
    if is_manual(layout) {
        for rule in &mut layout.definitions {
            let words = span_of(&rule.body[..if is_one_of(rule) { 2 } else { 0 }]);
            layout.pieces.push(Piece::new(PieceKind::Notation, words));
            split_lines(rule);
        }
    }
    let slashes = slashes(layout, style);
    // Where a mark ends each rule, a line end means nothing.
    if !has_ends {
        aligned_lines(layout);
    }
    warn_of_union(layout);
    slashes
}

/// In a grammar of regular expressions or of logic, a bar is a terminal too.
// given: R -> R|R | a
// reads: R = R | R | "a" ;
// warns: in quotes
fn warn_of_union(layout: &mut Layout) {
    let bar = layout.definitions.iter().find_map(|rule| {
        let alternatives: Vec<&[Lexeme]> = rule.alternatives().collect();
        alternatives.windows(2).find_map(|pair| match pair {
            [[left], [right]] if rule.is_itself(left) && rule.is_itself(right) => {
                Some(left.span.to(right.span))
            }
            _ => None,
        })
    });
    if let Some(span) = bar {
        layout.warn("this `|` is read as a choice; put it in quotes if it is a terminal", span);
    }
}

/// In the manuals of C and Java, `Name:` has an alternative on each line below it, or `one of` them.
// given: list:⏎  sign⏎  list sign⏎sign: one of⏎  + |
// reads: list = sign | list sign ; sign = "+" | "|" ;
fn is_manual(layout: &Layout) -> bool {
    layout.definitions.iter().all(|rule| {
        let is_below = rule.body.first().is_some_and(Lexeme::starts_line);
        rule.arrow.is(":") && (is_one_of(rule) || is_below && !rule.body.iter().any(Lexeme::is_bar))
    })
}

fn is_one_of(rule: &Definition) -> bool {
    matches!(&rule.body[..], [one, of, _, ..] if one.text == "one" && of.text == "of")
}

fn split_lines(rule: &mut Definition) {
    let is_one_of = is_one_of(rule);
    for mut item in std::mem::take(&mut rule.body).into_iter().skip(if is_one_of { 2 } else { 0 }) {
        if (is_one_of || item.starts_line()) && !rule.body.is_empty() {
            rule.body.push(item.turned(Kind::Notation, "|"));
        }
        if item.is_bar() {
            item.kind = Kind::Mark;
        }
        rule.body.push(item);
    }
}

fn is_nothing(lexeme: &Lexeme) -> bool {
    lexeme.kind == Kind::Empty || lexeme.is_name() && names_nothing(&lexeme.text)
}

/// A file without bars may have slashes in their place.
fn slashes(layout: &mut Layout, style: &Style) -> Vec<Lexeme> {
    let is_slash = |lexeme: &Lexeme| lexeme.is("/");
    let Some(first) = layout.lexemes().find(|lexeme| is_slash(lexeme)).map(|it| it.span) else {
        return Vec::new();
    };
    let mut pairs = layout.definitions.iter().flat_map(|rule| rule.body.windows(2));
    // given: S -> '(' S ')' / 'a'
    // reads: S = "(" S ")" | "a" ;
    // given: S -> a S / ε
    // reads: S = "a" S | ε ;
    let is_sure = style.quotes_marks
        || pairs.any(|pair| pair.iter().any(is_slash) && pair.iter().any(is_nothing));
    // Without alternatives, options or repetitions, a recursive grammar would have no sentence.
    // given: S -> a S / b
    // reads: S = "a" S | "b" ;
    // warns: `/`
    // given: S -> S / b⏎S -> b
    // reads: S = S "/" "b" | "b" ;
    let has_no_choice = layout.heads().len() == layout.definitions.len()
        && !layout
            .lexemes()
            .any(|lexeme| lexeme.is_any(&["[", "{", "?"]) || lexeme.is_postfix() && lexeme.glued)
        && refers_back(layout);
    if layout.lexemes().any(Lexeme::is_bar) || !is_sure && !has_no_choice {
        return Vec::new();
    }
    if !is_sure {
        layout.warn("`/` is read as `|`; put it in quotes where it is a terminal", first);
    }
    let lexemes = layout.definitions.iter_mut().flat_map(|rule| &mut rule.body);
    let to_bar = |slash: &mut Lexeme| {
        slash.kind = Kind::Notation;
        std::mem::replace(slash, slash.turned(Kind::Notation, "|"))
    };
    lexemes.filter(|lexeme| is_slash(lexeme)).map(to_bar).collect()
}

/// Whether some rule uses itself or a rule above it.
fn refers_back(layout: &Layout) -> bool {
    let mut above = HashSet::new();
    layout.definitions.iter().any(|rule| {
        above.insert(&rule.name.text);
        rule.body.iter().filter(|item| item.is_name()).any(|item| {
            // In `S -> aS / b` the letters are not yet cut apart.
            above.contains(&item.text) || item.text.chars().any(|c| above.contains(&c.to_string()))
        })
    })
}

/// Short lines under one another may be alternatives whose bars were left out.
fn aligned_lines(layout: &mut Layout) {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for rule in &layout.definitions {
        *counts.entry(rule.name.text.clone()).or_default() += 1;
    }
    let is_stacked = |rule: &&mut Definition| {
        counts[&rule.name.text] == 1
            && rule.body.iter().skip(1).any(Lexeme::starts_line)
            && !rule.body.iter().any(|mark| {
                mark.is_bar() || mark.is_any(&["[", "{"]) || mark.is_postfix() && mark.glued
            })
    };
    let mut doubt = None;
    for rule in layout.definitions.iter_mut().filter(is_stacked) {
        let lines: Vec<&[Lexeme]> = rule.body.chunk_by(|_, next| !next.starts_line()).collect();
        let firsts: HashSet<&str> = lines.iter().map(|line| line[0].text.as_str()).collect();
        // One sequence would hardly hold ε, or hold its own name with no other way out.
        // given: S -> a S⏎     b
        // reads: S = "a" S | "b" ;
        // warns: as an alternative
        // given: S -> go far⏎     stop⏎     wait
        // reads: S = "go" "far" "stop" "wait" ;
        // warns: as one sequence
        let is_choice = rule.body.iter().any(|item| is_nothing(item) || rule.is_itself(item));
        if is_choice || lines.len() > 2 || firsts.len() < lines.len() || rule.body.len() == 2 {
            doubt.get_or_insert((is_choice, lines[1][0].span));
        }
        if is_choice {
            split_lines(rule);
        }
    }
    match doubt {
        Some((true, span)) => layout.warn(
            "each line of this rule is read as an alternative; join the lines if they are one",
            span,
        ),
        Some((false, span)) => layout.warn(
            "the lines of this rule are read as one sequence; put `|` before each alternative",
            span,
        ),
        None => {}
    }
}
