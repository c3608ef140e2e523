//! `A - B` for two regular patterns, as a pattern without the exception.
//!
//! A lexer that prefers B to A gives A for just the texts that are wanted. Its automaton is made as
//! small as it can be, and then turned back into a pattern by taking out one state after another.

use std::collections::{BTreeMap, HashMap};

use crate::{
    Span,
    analysis::budget::Budget,
    model::{
        characters::CharSet,
        pattern::Pattern,
        token_rules::{Gives, TokenRule, TokenRules},
    },
    parse::lexer::{
        dfa::{DEAD, Dfa},
        nfa::Nfa,
    },
};

const MOST_STATES: usize = 1000;
const MOST_WORK: usize = 1_000_000;

/// The most parts that may be copied while the pattern is put together.
const MOST_COPIED: usize = 50_000;

/// Whether a state accepts, and where each class of characters leads. The first state is dead.
type Row = (bool, Vec<usize>);

/// `None` if the result is too big.
pub(super) fn difference(matched: Pattern, left_out: Pattern) -> Option<Pattern> {
    if let Some((matched, left_out)) = matched.as_set().zip(left_out.as_set()) {
        return Some(Pattern::Set(matched.minus(&left_out)));
    }
    let rules =
        [left_out, matched].map(|pattern| TokenRule::new(pattern, Gives::Skipped, Span::default()));
    let nfa = Nfa::new(&TokenRules::in_one_mode(rules.into())).ok()?;
    let rows = explore(&nfa)?;
    let group = alike_states(&rows);
    // Two more states, with no group, stand before the start and after every accepting state.
    let (before, after) = (rows.len(), rows.len() + 1);
    let mut edges = BTreeMap::from([((before, group[1]), Pattern::EMPTY)]);
    for (state, (accepts, targets)) in
        rows.iter().enumerate().filter(|&(state, _)| group[state] == state)
    {
        let mut sets: BTreeMap<usize, Vec<&CharSet>> = BTreeMap::new();
        for (&target, class) in targets.iter().zip(nfa.alphabet.classes()) {
            sets.entry(group[target]).or_default().push(class);
        }
        sets.remove(&0);
        edges.extend(
            sets.into_iter().map(|(to, sets)| ((state, to), Pattern::Set(CharSet::union(sets)))),
        );
        edges.extend(accepts.then_some(((state, after), Pattern::EMPTY)));
    }
    let mut budget = Budget(MOST_COPIED);
    while let Some(state) = cheapest_state(&edges, rows.len()) {
        take_out(state, &mut edges, &mut budget)?;
    }
    Some(edges.remove(&(before, after)).unwrap_or_else(Pattern::nothing))
}

/// The start is the second row.
fn explore(nfa: &Nfa) -> Option<Vec<Row>> {
    let mut dfa = Dfa::new(nfa);
    let (mut states, mut rows) = (vec![DEAD, dfa.start(nfa, 0, "")], Vec::new());
    let mut numbers: HashMap<u32, usize> = states.iter().copied().zip(0..).collect();
    while let Some(&state) = states.get(rows.len()) {
        if states.len() > MOST_STATES || dfa.work > MOST_WORK || dfa.is_full() {
            return None;
        }
        let accepts = dfa.step(nfa, state, nfa.end_class()).matched() == Some(1);
        let target = |class| {
            let next = dfa.step(nfa, state, class).next;
            *numbers.entry(next).or_insert_with(|| {
                states.push(next);
                states.len() - 1
            })
        };
        rows.push((accepts, (0..nfa.end_class()).map(target).collect()));
    }
    Some(rows)
}

/// For each state, the first that accepts the same texts (Moore's algorithm).
fn alike_states(rows: &[Row]) -> Vec<usize> {
    let mut group = vec![0; rows.len()];
    loop {
        let mut firsts: HashMap<Row, usize> = HashMap::new();
        let first_like = |(state, (accepts, targets)): (usize, &Row)| {
            *firsts
                .entry((*accepts, targets.iter().map(|&target| group[target]).collect()))
                .or_insert(state)
        };
        let finer: Vec<usize> = rows.iter().enumerate().map(first_like).collect();
        if finer == group {
            return group;
        }
        group = finer;
    }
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

fn take_out(state: usize, edges: &mut Edges, budget: &mut Budget) -> Option<()> {
    let staying =
        edges.remove(&(state, state)).map_or(Pattern::EMPTY, |round| round.repeated(0, None));
    let entering: Vec<_> = edges.extract_if(.., |&(_, to), _| to == state).collect();
    let leaving: Vec<_> = edges.extract_if(.., |&(from, _), _| from == state).collect();
    for ((from, _), first) in &entering {
        for ((_, to), last) in &leaving {
            let through = Pattern::all_of(vec![first.clone(), staying.clone(), last.clone()]);
            let mut size = 0;
            through.for_each(&mut |_| size += 1);
            budget.spend(size)?;
            let ways = edges.remove(&(*from, *to)).into_iter().chain([through]);
            edges.insert((*from, *to), Pattern::one_of(ways.collect()));
        }
    }
    Some(())
}
