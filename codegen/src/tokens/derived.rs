//! A parsing expression for any token, read off its state machine.
//!
//! From a state, the expression goes round the loops that lead back to it, and then leaves for
//! good. No character is on two edges, so it takes the one path that the machine would. It stops
//! in a state where the token can end, unless a longer match lies ahead.

use quartet_grammars::parts::{CharSet, Obstacle};

use super::{
    machine::{Machine, Next, State},
    peg::Peg,
};

/// Paths that part and meet again are written out twice, so the size needs a bound.
const MOST_VISITS: usize = 3_000;
const LONGEST_PATH: usize = 200;

/// Matches where the machine's own token has the longest match, and reads just that.
pub(super) fn derived(machine: &Machine) -> Result<Peg, Obstacle> {
    let states = &machine.states;
    let any_match = Graph(states.iter().map(first_match).collect());
    let reaches = |from: usize, goal: &dyn Fn(usize) -> bool| {
        reaches(from, states.len(), goal, |state| states[state].edges.iter().map(|edge| edge.1))
    };
    let mut visits = 0;
    let mut nodes = Vec::new();
    for (index, state) in states.iter().enumerate() {
        let mut node = Node::default();
        let (mut barred, mut longer_rivals) = (state.own.chars.complement(), Vec::new());
        for (chars, target) in &state.edges {
            let mut step = Peg::set(chars.clone());
            // On these characters the token could also end here.
            let doubtful = chars.within(&state.own.chars);
            if !doubtful.is_empty() {
                let mut longer = || any_match.expression(*target, &mut visits);
                if reaches(*target, &|later| !states[later].rival.is_never()) {
                    match longer()? {
                        at_once if at_once == Peg::EMPTY => barred.add(&doubtful),
                        later => longer_rivals.push(Peg::sequence([Peg::set(doubtful), later])),
                    }
                }
                // A round of a loop is never given back, so it must be sure to lead to a match.
                if reaches(*target, &|later| later == index) {
                    step = Peg::sequence([step, longer()?.ahead()]);
                }
            }
            node.edges.push((step, *target));
        }
        let next = Next { chars: barred.complement(), end: state.own.end };
        node.stop = before(&next).map(|test| Peg::sequence([test, Peg::none_of(longer_rivals)]));
        nodes.push(node);
    }
    Graph(nodes).expression(0, &mut visits)
}

/// A state of the machine that stops as soon as any token could end.
fn first_match(state: &State) -> Node {
    let mut next = state.own.clone();
    next.chars.add(&state.rival.chars);
    next.end |= state.rival.end;
    let edges = state.edges.iter().map(|(chars, target)| (chars.minus(&next.chars), *target));
    let edges = edges.filter(|(chars, _)| !chars.is_empty());
    let edges = edges.map(|(chars, target)| (Peg::set(chars), target)).collect();
    Node { edges, stop: before(&next) }
}

/// A test of what comes next. `None` if it can never pass.
fn before(next: &Next) -> Option<Peg> {
    let set = |chars: CharSet| Some(chars).filter(|chars| !chars.is_empty()).map(Peg::set);
    match next.end {
        true if next.chars.is_empty() => Some(Peg::End),
        true => Some(Peg::none_of(set(next.chars.complement()).into_iter().collect())),
        false => set(next.chars.clone()).map(Peg::ahead),
    }
}

struct Graph(Vec<Node>);

#[derive(Default)]
struct Node {
    edges: Vec<(Peg, usize)>,
    /// Tried after the edges.
    stop: Option<Peg>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Stop,
    ReturnTo(usize),
}

impl Graph {
    fn expression(&self, start: usize, visits: &mut usize) -> Result<Peg, Obstacle> {
        Ok(self.enter(start, Goal::Stop, &[], visits)?.unwrap_or_else(Peg::nothing))
    }

    /// The ways from `state` to `goal` that keep off the states in `passed`.
    fn enter(
        &self,
        state: usize,
        goal: Goal,
        passed: &[usize],
        visits: &mut usize,
    ) -> Result<Option<Peg>, Obstacle> {
        let is_goal = |at: usize| match goal {
            Goal::Stop => self.0[at].stop.is_some(),
            Goal::ReturnTo(head) => self.0[at].edges.iter().any(|edge| edge.1 == head),
        };
        let targets =
            |at: usize| self.0[at].edges.iter().map(|edge| edge.1).filter(|t| !passed.contains(t));
        if passed.contains(&state) || !reaches(state, self.0.len(), &is_goal, targets) {
            return Ok(None);
        }
        *visits += 1;
        if *visits > MOST_VISITS || passed.len() > LONGEST_PATH {
            return Err(Obstacle::TooIntricate);
        }
        let passed = [passed, &[state]].concat();
        let round = self.leave(state, Goal::ReturnTo(state), &passed, visits)?;
        let rounds = round.map_or(Peg::EMPTY, |round| round.repeated(0, None));
        Ok(self.leave(state, goal, &passed, visits)?.map(|rest| Peg::sequence([rounds, rest])))
    }

    fn leave(
        &self,
        state: usize,
        goal: Goal,
        passed: &[usize],
        visits: &mut usize,
    ) -> Result<Option<Peg>, Obstacle> {
        let mut ways = Vec::new();
        for (step, target) in &self.0[state].edges {
            let rest = match goal == Goal::ReturnTo(*target) {
                true => Some(Peg::EMPTY),
                false => self.enter(*target, goal, passed, visits)?,
            };
            ways.extend(rest.map(|rest| Peg::sequence([step.clone(), rest])));
        }
        ways.extend(self.0[state].stop.clone().filter(|_| goal == Goal::Stop));
        Ok(Peg::choice(ways))
    }
}

/// Whether a path of no or more steps leads from `start` to a goal, among `count` states.
pub(crate) fn reaches<I: IntoIterator<Item = usize>>(
    start: usize,
    count: usize,
    is_goal: &dyn Fn(usize) -> bool,
    targets: impl Fn(usize) -> I,
) -> bool {
    let (mut seen, mut stack) = (vec![false; count], vec![start]);
    while let Some(state) = stack.pop() {
        if is_goal(state) {
            return true;
        }
        if !std::mem::replace(&mut seen[state], true) {
            stack.extend(targets(state));
        }
    }
    false
}
