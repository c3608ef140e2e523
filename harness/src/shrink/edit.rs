//! A change to a text.

use std::ops::Range;

/// Ranges of bytes, in order and apart, each with what takes its place.
#[derive(Clone, Debug)]
pub(super) struct Edit(pub(super) Vec<(Range<usize>, String)>);

impl Edit {
    pub(super) fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self(vec![(range, text.into())])
    }

    pub(super) fn remove(ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        Self(ranges.into_iter().map(|range| (range, String::new())).collect())
    }

    pub(super) fn apply(&self, text: &str) -> String {
        self.pieces(text).concat()
    }

    /// The result with `separator` wherever the edit joins two words. `None` if it joins none.
    pub(super) fn apply_apart(&self, text: &str, separator: &str) -> Option<String> {
        let pieces = self.pieces(text);
        let joined = join_apart(pieces.iter().copied(), separator);
        (joined.len() > pieces.iter().map(|piece| piece.len()).sum()).then_some(joined)
    }

    fn pieces<'t>(&'t self, text: &'t str) -> Vec<&'t str> {
        let (mut pieces, mut kept_from) = (Vec::new(), 0);
        for (range, replacement) in &self.0 {
            pieces.extend([&text[kept_from..range.start], replacement]);
            kept_from = range.end;
        }
        pieces.push(&text[kept_from..]);
        pieces
    }
}

/// Joins texts, with a separator only between two words.
pub(super) fn join_apart<'t>(pieces: impl Iterator<Item = &'t str>, separator: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut joined = String::new();
    for piece in pieces {
        if joined.ends_with(is_word) && piece.starts_with(is_word) {
            joined.push_str(separator);
        }
        joined.push_str(piece);
    }
    joined
}
