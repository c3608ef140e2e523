//! Ways round the faults that plain text runs into.
//!
//! Most systematic inputs are plain in all but one place. If a parser refuses the plainest date,
//! `0000-00-00`, they say nothing more of its dates until that is swapped for one that it takes.

use std::cmp::Reverse;

use super::Witness;
use crate::shrink::{Edit, characters};

/// The most swaps that are kept.
const SWAP_LIMIT: usize = 16;

/// What is put in each place of a control.
const PROBES: [&str; 12] = ["", "a", "0", "9", " ", "\t", "\r", "\n", "-", "_", ".", "é"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Remedies {
    /// A plain text that fails and one to take its place, the longest first.
    swaps: Vec<(String, String)>,
    wrap: Option<(String, String)>,
}

impl Remedies {
    /// This grows whenever [`apply`](Self::apply) comes to do more.
    pub(crate) fn count(&self) -> usize {
        self.swaps.len() + usize::from(self.wrap.is_some())
    }

    /// In how many places `text` has a plain text that is known to fail. Digits stand in too many
    /// kinds of place to count.
    pub(super) fn needed_in(&self, text: &str) -> usize {
        let swaps = self.swaps.iter().filter(|(bad, _)| !bad.chars().all(char::is_numeric));
        swaps.map(|(bad, _)| text.matches(bad).count()).sum()
    }

    /// Returns whether the swap is new.
    pub(super) fn add_swap(&mut self, bad: String, good: String) -> bool {
        let is_new = self.swaps.len() < SWAP_LIMIT && self.swaps.iter().all(|swap| swap.0 != bad);
        if is_new {
            self.swaps.push((bad, good));
            self.swaps.sort_by_key(|(bad, _)| Reverse(bad.len()));
        }
        is_new
    }

    pub(super) fn add_wrap(&mut self, before: &str, after: &str) {
        self.wrap.get_or_insert_with(|| (before.to_owned(), after.to_owned()));
    }

    /// `None` if there is nothing to change.
    pub(crate) fn apply(&self, text: &str) -> Option<String> {
        let swapped =
            self.swaps.iter().fold(text.to_owned(), |t, (bad, good)| t.replace(bad, good));
        match &self.wrap {
            Some((before, after)) => Some([before, &*swapped, after].concat()),
            None => (swapped != text).then_some(swapped),
        }
    }

    /// Whether the remedies fail to make `text` pass.
    pub(crate) fn is_outlasted_by(&self, witness: &mut Witness<'_>, text: &str) -> bool {
        self.apply(text).is_none_or(|text| !witness.passes(&text))
    }
}

/// A control with a character dropped, replaced or added, in each place.
pub(super) fn probes(control: &str) -> impl Iterator<Item = String> {
    let places = characters(control).into_iter().flat_map(|c| [c.end..c.end, c]);
    places.flat_map(|place| PROBES.map(|new| Edit::replace(place.clone(), new).apply(control)))
}
