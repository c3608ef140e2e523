//! Several patterns followed at once, as a table with every step worked out.

use std::{collections::HashMap, hash::Hash};

use super::{
    characters::CharSet,
    dfa::{DEAD, Dfa},
    nfa::Nfa,
    pattern::Pattern,
};

const MOST_ROWS: usize = 2_000;
const MOST_PATHS_FOLLOWED: usize = 2_000_000;

/// Why some patterns have no table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It would be too big.
    TooIntricate,
    /// A match depends on the text before its start.
    LooksBehind,
}

/// The whole automaton of some patterns.
#[derive(Debug)]
pub struct Table {
    /// All characters, in classes that the patterns do not tell apart, sorted by their first.
    pub classes: Vec<CharSet>,
    /// A row for each state, with a column for each class and a last one for the end of the text.
    /// No step leads back to row 0, the start.
    pub rows: Vec<Vec<Cell>>,
}

/// What comes of reading a character in some state.
#[derive(Debug)]
pub struct Cell {
    /// The next row, unless no pattern can go on.
    pub next: Option<usize>,
    /// The patterns whose match ends before this character, in order.
    pub matched: Vec<usize>,
}

impl Table {
    /// The table of patterns that call no rules.
    pub fn new(patterns: &[&Pattern]) -> Result<Self, Obstacle> {
        let nfa = Nfa::of_patterns(patterns).ok_or(Obstacle::TooIntricate)?;
        let mut dfa = Dfa::new(&nfa);
        let starts = dfa.starts(&nfa, 0);
        let (mut states, mut rows) = (vec![starts[0]], Vec::new());
        let mut numbers = HashMap::new();
        while let Some(&state) = states.get(rows.len()) {
            let mut row = Vec::new();
            for class in 0..=nfa.end_class() {
                let step = dfa.follow(&nfa, state, class);
                if rows.is_empty()
                    && starts[1..].iter().any(|&s| dfa.follow(&nfa, s, class) != step)
                {
                    return Err(Obstacle::LooksBehind);
                }
                let (next, mut matched) = step;
                matched.dedup();
                let next = (next != DEAD && class != nfa.end_class()).then(|| {
                    *numbers.entry(next).or_insert_with(|| {
                        states.push(next);
                        states.len() - 1
                    })
                });
                row.push(Cell { next, matched });
                if states.len() > MOST_ROWS || dfa.work > MOST_PATHS_FOLLOWED || dfa.is_full() {
                    return Err(Obstacle::TooIntricate);
                }
            }
            rows.push(row);
        }
        Ok(Self { classes: nfa.alphabet.classes().to_vec(), rows })
    }

    /// The same for tokens, which are never empty.
    pub fn of_tokens(patterns: &[&Pattern]) -> Result<Self, Obstacle> {
        let mut table = Self::new(patterns)?;
        table.rows[0].iter_mut().for_each(|cell| cell.matched.clear());
        Ok(table)
    }

    /// The patterns that match all of `text`.
    pub(crate) fn matching(&self, text: &str) -> &[usize] {
        let step = |row: usize, character| {
            self.rows[row][self.classes.iter().position(|class| class.contains(character))?].next
        };
        text.chars()
            .try_fold(0, step)
            .map_or(&[], |row| &self.rows[row][self.classes.len()].matched)
    }

    /// For each row, the first from which every text gets the same verdicts (Moore's algorithm).
    /// That is `None` for a row from which none gets a verdict other than that of no match.
    pub fn first_alike<V: Eq + Hash>(&self, verdict: impl Fn(&[usize]) -> V) -> Vec<Option<usize>> {
        let mut firsts = vec![None; self.rows.len()];
        loop {
            let behaviour =
                |cell: &Cell| (verdict(&cell.matched), cell.next.and_then(|n| firsts[n]));
            let dead_end = (0..=self.classes.len()).map(|_| (verdict(&[]), None)).collect();
            let mut known: HashMap<Vec<_>, _> = HashMap::from([(dead_end, None)]);
            let first = |(index, row): (usize, &Vec<Cell>)| {
                *known.entry(row.iter().map(behaviour).collect()).or_insert(Some(index))
            };
            let finer: Vec<_> = self.rows.iter().enumerate().map(first).collect();
            if finer == firsts {
                return firsts;
            }
            firsts = finer;
        }
    }
}
