//! A token's regular expression, read backwards: from the pattern to texts that match it.
//!
//! Assertions such as `\b` are passed over. The lexer has the last word on any text.

use std::{iter::Take, ops::RangeInclusive};

use fastrand::Rng;
use quartet_grammars::parts::{CharSet, Pattern};

/// The characters that look most at home in an example, best first.
const PLAIN: [(char, char); 5] = [('a', 'z'), ('0', '9'), ('A', 'Z'), (' ', '~'), ('\n', '\n')];

/// Nested repetitions multiply, so past this many bytes each one takes its minimum.
pub(super) const LONGEST_SAMPLE: usize = 256;

/// The shortest and plainest match.
pub(super) fn shortest(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Text(text) => text.clone(),
        Pattern::Set(set) => plain(set).flatten().take(1).collect(),
        Pattern::Sequence(parts) => parts.iter().map(shortest).collect(),
        Pattern::Choice(parts) => {
            let best = parts.iter().map(shortest).min_by_key(|it| (it.len(), it.contains('\r')));
            best.unwrap_or_default()
        }
        Pattern::Repeat { body, min, .. } => shortest(body).repeat(*min),
        Pattern::Look(_) | Pattern::End | Pattern::Rule(_) => String::new(),
    }
}

/// Appends any match, with a liking for the edges of sets.
pub(super) fn wild(pattern: &Pattern, rng: &mut Rng, out: &mut String) {
    wild_until(pattern, out.len() + LONGEST_SAMPLE, rng, out);
}

/// Like [`wild`], with each repetition at its minimum once `out` is longer than `limit`.
pub(super) fn wild_until(pattern: &Pattern, limit: usize, rng: &mut Rng, out: &mut String) {
    match pattern {
        Pattern::Text(text) => out.push_str(text),
        Pattern::Set(set) => out.extend(wild_member(set, rng)),
        Pattern::Sequence(parts) => parts.iter().for_each(|it| wild_until(it, limit, rng, out)),
        Pattern::Choice(parts) => wild_until(&parts[rng.usize(..parts.len())], limit, rng, out),
        Pattern::Repeat { body, min, max, .. } => {
            let most = if rng.u8(..24) == 0 { 40 } else { 3 };
            let most = max.map_or(most, |max| most.min(max - min));
            for round in 0..min + rng.usize(..=most) {
                let before = out.len();
                if round >= *min && before > limit {
                    break;
                }
                wild_until(body, limit, rng, out);
                if out.len() == before {
                    break;
                }
            }
        }
        Pattern::Look(_) | Pattern::End | Pattern::Rule(_) => {}
    }
}

/// A match that a person might have written: a short word, or a small number.
pub(super) fn tidy(pattern: &Pattern, rng: &mut Rng) -> String {
    let mut out = String::new();
    tidy_within(pattern, 8, rng, &mut out);
    out
}

fn tidy_within(pattern: &Pattern, rounds: usize, rng: &mut Rng, out: &mut String) {
    match pattern {
        Pattern::Text(text) => out.push_str(text),
        Pattern::Set(set) => out.extend(tidy_member(set, out.is_empty(), rng)),
        Pattern::Sequence(parts) => parts.iter().for_each(|it| tidy_within(it, rounds, rng, out)),
        Pattern::Choice(parts) => match super::weighted(parts.iter(), breadth, rng) {
            Some(part) => tidy_within(part, rounds, rng, out),
            None => out.push_str(&shortest(pattern)),
        },
        Pattern::Repeat { body, min, max, .. } => {
            let more = match max {
                Some(max) => usize::from(max > min && rng.u8(..6) == 0),
                None if breadth(body) > 10 => rng.usize(..=rounds),
                None => rng.usize(..=rounds / 4),
            };
            (0..min + more).for_each(|_| tidy_within(body, rounds / 2, rng, out));
        }
        Pattern::Look(_) | Pattern::End | Pattern::Rule(_) => {}
    }
}

/// How many letters or digits a match can start with. An escape or a line end has none.
fn breadth(pattern: &Pattern) -> usize {
    match pattern {
        Pattern::Text(text) => usize::from(text.starts_with(char::is_alphanumeric)),
        Pattern::Set(set) => plain(set).flatten().filter(|c| c.is_alphanumeric()).count(),
        Pattern::Sequence(parts) => parts.first().map_or(0, breadth),
        Pattern::Choice(parts) => parts.iter().map(breadth).sum(),
        Pattern::Repeat { body, .. } => breadth(body),
        Pattern::Look(_) | Pattern::End | Pattern::Rule(_) => 0,
    }
}

/// Some characters in a row.
type Run = Take<RangeInclusive<char>>;

/// The members of the best group in [`PLAIN`] that has any, or else the first few.
fn plain(set: &CharSet) -> impl Iterator<Item = Run> + Clone {
    let members = |&(first, last): &(char, char)| {
        let ranges = set.ranges().iter().take_while(move |range| range.0 <= last);
        let ranges = ranges.filter(move |range| first <= range.1);
        ranges.map(move |&(low, high)| (low.max(first)..=high.min(last)).take(95))
    };
    let mut groups = PLAIN.iter().chain(set.ranges().first()).map(members);
    groups.find(|group| group.clone().next().is_some()).into_iter().flatten()
}

/// One of the [`plain`] members, but for the first few that are `skipped`.
fn any_plain(set: &CharSet, skipped: usize, rng: &mut Rng) -> Option<char> {
    let (mut runs, length) = (plain(set), |run: &Run| run.size_hint().0);
    let count: usize = runs.clone().map(|run| length(&run)).sum();
    let mut index = (count > skipped).then(|| skipped + rng.usize(..count - skipped))?;
    runs.find_map(|mut run| {
        let own = index;
        index = index.saturating_sub(length(&run));
        run.nth(own)
    })
}

fn wild_member(set: &CharSet, rng: &mut Rng) -> Option<char> {
    let &(low, high) = rng.choice(set.ranges())?;
    Some(match rng.u8(..8) {
        0 => low,
        1 => high,
        2 | 3 => rng.char(low..=high),
        4 => rng.char(low..=high.min('\u{17f}').max(low)),
        _ => any_plain(set, 0, rng)?,
    })
}

fn tidy_member(set: &CharSet, is_first: bool, rng: &mut Rng) -> Option<char> {
    let mut members = plain(set).flatten();
    match members.next()? {
        '0' if is_first && members.next().is_some() => any_plain(set, 1, rng),
        'a' if !is_first && set.contains(' ') && rng.u8(..6) == 0 => Some(' '),
        _ => any_plain(set, 0, rng),
    }
}
