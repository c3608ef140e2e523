//! Patterns for what regular expressions have no sign for, such as `A` except `B`.
//!
//! The table of several patterns tells which of them match each text. It is made as small as it can
//! be, and then turned back into a pattern by taking out one state after another.

use std::collections::BTreeMap;

use super::{characters::CharSet, pattern::Pattern, table::Table};

/// The most parts that may be copied while the pattern is put together.
const MOST_COPIED: usize = 50_000;

/// What `matched` matches and `left_out` does not. `None` if that is too big.
pub fn difference(matched: Pattern, left_out: Pattern) -> Option<Pattern> {
    if let Some((matched, left_out)) = matched.as_set().zip(left_out.as_set()) {
        return Some(Pattern::Set(matched.minus(&left_out)));
    }
    texts_of(&Table::new(&[&matched, &left_out]).ok()?, &[0])
}

/// The texts that just these of the table's patterns match. `None` if that is too big.
pub(crate) fn texts_of(table: &Table, patterns: &[usize]) -> Option<Pattern> {
    let is_wanted = |matched: &[usize]| matched == patterns;
    let (rows, alike) = (&table.rows, table.first_alike(is_wanted));
    // Two more states stand before the start and after every accepting state.
    let (before, after) = (rows.len(), rows.len() + 1);
    let mut edges = BTreeMap::from([((before, 0), Pattern::EMPTY)]);
    for (state, row) in rows.iter().enumerate().filter(|&(state, _)| alike[state] == Some(state)) {
        let mut sets: BTreeMap<usize, CharSet> = BTreeMap::new();
        for (cell, class) in row.iter().zip(&table.classes) {
            if let Some(target) = cell.next.and_then(|next| alike[next]) {
                sets.entry(target).or_default().add(class);
            }
        }
        edges.extend(sets.into_iter().map(|(to, set)| ((state, to), Pattern::Set(set))));
        let accepts = is_wanted(&row[table.classes.len()].matched);
        edges.extend(accepts.then_some(((state, after), Pattern::EMPTY)));
    }
    let mut room = MOST_COPIED;
    while let Some(state) = cheapest_state(&edges, rows.len()) {
        take_out(state, &mut edges, &mut room)?;
    }
    Some(edges.remove(&(before, after)).unwrap_or_else(Pattern::nothing))
}

type Edges = BTreeMap<(usize, usize), Pattern>;

/// The state whose going makes the fewest new edges, among the first `count`.
fn cheapest_state(edges: &Edges, count: usize) -> Option<usize> {
    let mut degrees: BTreeMap<usize, (usize, usize)> = BTreeMap::new();
    for &(from, to) in edges.keys().filter(|(from, to)| from != to) {
        degrees.entry(from).or_default().0 += 1;
        degrees.entry(to).or_default().1 += 1;
    }
    degrees
        .range(..count)
        .rev()
        .min_by_key(|(_, (leaving, entering))| leaving * entering)
        .map(|(&state, _)| state)
}

fn take_out(state: usize, edges: &mut Edges, room: &mut usize) -> Option<()> {
    let staying =
        edges.remove(&(state, state)).map_or(Pattern::EMPTY, |round| round.repeated(0, None));
    let entering: Vec<_> = edges.extract_if(.., |&(_, to), _| to == state).collect();
    let leaving: Vec<_> = edges.extract_if(.., |&(from, _), _| from == state).collect();
    for ((from, _), first) in &entering {
        for ((_, to), last) in &leaving {
            let through = Pattern::all_of(vec![first.clone(), staying.clone(), last.clone()]);
            let mut size = 0;
            through.for_each(&mut |_| size += 1);
            *room = room.checked_sub(size)?;
            let ways = edges.remove(&(*from, *to)).into_iter().chain([through]);
            edges.insert((*from, *to), Pattern::one_of(ways.collect()));
        }
    }
    Some(())
}
