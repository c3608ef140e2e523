//! Runs the parse on after each of many edits at once, to see how far each gets.

use std::collections::{HashMap, hash_map::Entry};

use super::words::Words;
use crate::parse::earley::{Recogniser, State};

/// A parse that gets this many words further is taken to have succeeded.
const HORIZON: usize = 2_000;

/// After the first few words, only the likeliest of the parses that differ go on.
const MOST_RUNNERS: usize = 48;
const OPEN_START: usize = 4;

/// The reach of a parse that meets no further error.
pub(super) const SUCCESS: usize = usize::MAX;

/// Some edits, by their numbers, after which the parse goes on in just the same way.
struct Runner {
    edits: Vec<usize>,
    state: State,
    next: usize,
}

/// For each start, which is a state and the word that it reads next, the first word that it cannot
/// read. The likeliest start comes first.
pub(super) fn reaches(
    recogniser: &mut Recogniser<'_>,
    words: &Words<'_>,
    starts: Vec<(State, usize)>,
) -> Vec<usize> {
    let mut reaches = vec![SUCCESS; starts.len()];
    let runner = |(edit, (state, next))| Runner { edits: vec![edit], state, next };
    let mut runners: Vec<Runner> = starts.into_iter().enumerate().map(runner).collect();
    let first = runners.iter().map(|runner| runner.next).min().unwrap_or(0);
    let last_start = runners.iter().map(|runner| runner.next).max().unwrap_or(0);
    for (at, word) in words.all.iter().enumerate().take(last_start + HORIZON).skip(first) {
        let run = at - first;
        if runners.len() > 1 && run.is_power_of_two() {
            runners = joined(recogniser, runners);
        }
        let mut room = if run < OPEN_START { usize::MAX } else { MOST_RUNNERS };
        runners.retain_mut(|runner| {
            if runner.next > at {
                return true;
            }
            let read = word
                .token
                .filter(|_| room > 0)
                .and_then(|it| recogniser.read(&runner.state, it).ok());
            let Some(state) = read else {
                runner.edits.iter().for_each(|&edit| reaches[edit] = at);
                return false;
            };
            (runner.state, runner.next, room) = (state, at + 1, room - 1);
            true
        });
        if runners.is_empty() {
            break;
        }
    }
    reaches
}

fn joined(recogniser: &mut Recogniser<'_>, runners: Vec<Runner>) -> Vec<Runner> {
    let (mut kept, mut known) = (Vec::<Runner>::new(), HashMap::new());
    for mut runner in runners {
        match known.entry((runner.next, recogniser.outlook(&runner.state))) {
            Entry::Occupied(same) => kept[*same.get() as usize].edits.append(&mut runner.edits),
            Entry::Vacant(new) => {
                new.insert(kept.len() as u32);
                kept.push(runner);
            }
        }
    }
    kept
}
