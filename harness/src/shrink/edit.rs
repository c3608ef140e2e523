//! A change to a text.

use std::ops::Range;

/// Ranges of bytes, in order and apart, each with what takes its place.
#[derive(Clone, Debug)]
pub(crate) struct Edit(pub(crate) Vec<(Range<usize>, String)>);

impl Edit {
    pub(crate) fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self(vec![(range, text.into())])
    }

    pub(super) fn remove(ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        Self(ranges.into_iter().map(|range| (range, String::new())).collect())
    }

    pub(crate) fn apply(&self, text: &str) -> String {
        let (mut result, mut kept_from) = (String::with_capacity(text.len()), 0);
        for (range, replacement) in &self.0 {
            result.extend([&text[kept_from..range.start], replacement]);
            kept_from = range.end;
        }
        result + &text[kept_from..]
    }

    /// The edit with `separator` wherever it would join two words. `None` if it joins none.
    pub(super) fn apart(&self, text: &str, separator: &str) -> Option<Self> {
        let spaced = |(range, new): &(Range<usize>, String)| {
            let before = if text[..range.start].ends_with(is_word) { "a" } else { "." };
            let after = if text[range.end..].starts_with(is_word) { "a" } else { "." };
            let joined = join_apart([before, new, after].into_iter(), separator);
            (range.clone(), joined[1..joined.len() - 1].to_owned())
        };
        Some(Self(self.0.iter().map(spaced).collect())).filter(|apart| apart.0 != self.0)
    }

    /// Where a range of the text ends up, if the edit leaves it alone.
    pub(crate) fn moving(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let mut start = range.start;
        for (number, (old, new)) in self.0.iter().enumerate() {
            let is_after = old.start >= range.end;
            if old.end <= range.start && !(is_after && number > 0) {
                start = start + new.len() - old.len();
            } else if !is_after {
                return None;
            }
        }
        Some(start..start + range.len())
    }

    /// What becomes of a range of the text, if the edit changes nothing else.
    pub(crate) fn within(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let changes = self.0.iter().filter(|(old, new)| !old.is_empty() || !new.is_empty());
        let end = { changes }.try_fold(range.end, |end, (old, new)| {
            (range.start <= old.start && old.end <= range.end).then(|| end + new.len() - old.len())
        });
        Some(range.start..end?)
    }

    /// Whether the edit puts other text in the place of just this range.
    pub(crate) fn replaces(&self, range: &Range<usize>) -> bool {
        matches!(&self.0[..], [(old, new)] if old == range && !new.is_empty())
    }
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Joins texts, with a separator only between two words.
pub(super) fn join_apart<'t>(pieces: impl Iterator<Item = &'t str>, separator: &str) -> String {
    let mut joined = String::new();
    for piece in pieces {
        if joined.ends_with(is_word) && piece.starts_with(is_word) {
            joined.push_str(separator);
        }
        joined.push_str(piece);
    }
    joined
}
