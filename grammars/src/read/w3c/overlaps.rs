//! `A - B` in a rule over tokens.
//!
//! In `(NAME - 'if') '=' NAME`, the word `if` is a `NAME` in one place and not in the other. A lexer
//! cannot know the place, so the tokens are cut into pieces that do not overlap: here `if`, and all
//! other names. `NAME` is then either piece, and the exception is only the second.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::syntax::{Exception, File};
use crate::automata::{
    difference::texts_of,
    pattern::{Pattern, Recursion},
    table::Table,
};

/// The most parts that are looked at to find the tokens on one side of an exception.
const MOST_LOOKED_AT: usize = 2000;

/// The most pieces, each of which takes a search of its own.
const MOST_PIECES: usize = 500;

/// The texts that the same operands match.
pub(super) struct Piece {
    /// Indexes into [`Overlaps::operands`].
    pub(super) within: Vec<usize>,
    pub(super) pattern: Pattern,
}

#[derive(Default)]
pub(super) struct Overlaps {
    /// The tokens and patterns that stand on either side of an exception, as they are written.
    pub(super) operands: Vec<Pattern>,
    is_token: Vec<bool>,
    pub(super) pieces: Vec<Piece>,
    /// The pieces that each exception leaves, by its rule. One that is too hard is not here.
    pub(super) kept: HashMap<usize, Vec<usize>>,
}

impl Overlaps {
    pub(super) fn new(file: &File, over_tokens: &HashSet<usize>, bodies: &[Pattern]) -> Self {
        Self::work_out(file, over_tokens, bodies).unwrap_or_default()
    }

    /// `None` if the patterns are too big.
    fn work_out(file: &File, over_tokens: &HashSet<usize>, bodies: &[Pattern]) -> Option<Self> {
        let mut operands: Vec<Pattern> = Vec::new();
        let mut number = |operand: &Pattern| {
            operands.iter().position(|known| known == operand).unwrap_or_else(|| {
                operands.push(operand.clone());
                operands.len() - 1
            })
        };
        let mut exceptions = Vec::new();
        for exception in file.exceptions.iter().filter(|one| over_tokens.contains(&one.owner)) {
            if let Some(sides) = sides(exception, file, over_tokens, bodies) {
                let numbered = sides.map(|side| Vec::from_iter(side.into_iter().map(&mut number)));
                exceptions.push((exception.rule, numbered));
            }
        }
        let inlined = operands.iter().map(|operand| operand.inlined(bodies, Recursion::Refuse));
        let inlined: Vec<Pattern> = inlined.collect::<Option<_>>()?;
        let table = Table::of_tokens(&Vec::from_iter(&inlined)).ok()?;
        // What is only ever left out is no token, unless it is named as one.
        let is_on =
            |side: usize, operand| exceptions.iter().any(|(_, it)| it[side].contains(&operand));
        let is_token = |operand| matches!(operands[operand], Pattern::Rule(_)) || is_on(0, operand);
        let is_token: Vec<bool> = (0..operands.len()).map(is_token).collect();
        let ends = table.rows.iter().filter_map(|row| row.last()).map(|cell| &cell.matched);
        let ends = BTreeSet::from_iter(ends.filter(|within| within.iter().any(|&at| is_token[at])));
        let piece = |within: &Vec<usize>| {
            let mut written = within.iter().map(|&operand| &operands[operand]);
            let literal = written.find(|operand| matches!(operand, Pattern::Text(_))).cloned();
            let pattern = literal.or_else(|| texts_of(&table, within))?;
            Some(Piece { within: within.clone(), pattern })
        };
        let pieces = (ends.len() <= MOST_PIECES).then_some(ends)?.into_iter().map(piece);
        let mut pieces: Vec<Piece> = pieces.collect::<Option<_>>()?;
        // A keyword is no name, unless an exception shows that its author takes it for one.
        for rule in file.defined.iter().filter(|rule| over_tokens.contains(rule)) {
            bodies[*rule].for_each(&mut |part| {
                if let Pattern::Text(text) = part
                    && let within = table.matching(text)
                    && within.iter().any(|&operand| is_on(1, operand))
                    && pieces.iter().all(|piece| piece.pattern != *part)
                {
                    pieces.push(Piece { within: within.to_vec(), pattern: part.clone() });
                }
            });
        }
        let kept = |(rule, [matched, left_out]): (usize, [Vec<usize>; 2])| {
            let is_in = |piece: usize, side: &[usize]| {
                pieces[piece].within.iter().any(|operand| side.contains(operand))
            };
            let is_kept = |&piece: &usize| is_in(piece, &matched) && !is_in(piece, &left_out);
            (rule, (0..pieces.len()).filter(is_kept).collect())
        };
        Some(Self { kept: exceptions.into_iter().map(kept).collect(), operands, is_token, pieces })
    }

    /// The pieces of a token that is an operand.
    pub(super) fn pieces_of(&self, token: &Pattern) -> Option<Vec<usize>> {
        let operand = self
            .operands
            .iter()
            .position(|known| known == token)
            .filter(|&at| self.is_token[at])?;
        Some(
            (0..self.pieces.len())
                .filter(|&at| self.pieces[at].within.contains(&operand))
                .collect(),
        )
    }
}

/// What an exception matches and leaves out, if the first is a choice among single tokens and the
/// second is not recursive.
fn sides<'f>(
    mut exception: &'f Exception,
    file: &'f File,
    over_tokens: &HashSet<usize>,
    bodies: &[Pattern],
) -> Option<[Vec<&'f Pattern>; 2]> {
    let mut left_out = alternatives(&exception.left_out, file, over_tokens)?;
    while let Pattern::Rule(rule) = exception.matched
        && let Some(inner) = file.exception(rule)
    {
        left_out.extend(alternatives(&inner.left_out, file, over_tokens)?);
        exception = inner;
    }
    let matched = alternatives(&exception.matched, file, over_tokens)?;
    let is_single =
        |one: &&Pattern| matches!(one, Pattern::Text(_) | Pattern::Set(_) | Pattern::Rule(_));
    let is_regular = |one: &&Pattern| one.inlined(bodies, Recursion::Refuse).is_some();
    let is_easy = matched.iter().all(is_single) && matched.iter().chain(&left_out).all(is_regular);
    is_easy.then_some([matched, left_out])
}

/// The alternatives of a pattern, with those of a rule over tokens in the place of its name.
fn alternatives<'f>(
    pattern: &'f Pattern,
    file: &'f File,
    over_tokens: &HashSet<usize>,
) -> Option<Vec<&'f Pattern>> {
    let (mut stack, mut found) = (vec![pattern], Vec::new());
    for _ in 0..MOST_LOOKED_AT {
        match stack.pop() {
            None => return Some(found),
            Some(Pattern::Choice(parts)) => stack.extend(parts.iter().rev()),
            Some(Pattern::Rule(rule)) if over_tokens.contains(rule) => {
                stack.push(&file.rules[*rule].body);
            }
            Some(other) => found.push(other),
        }
    }
    None
}
