//! Numbers that must be in some range which the grammar doesn't state, as a month must.

use quartet_grammars::Symbol;

use super::Witness;
use crate::{
    parts::{Part, parts},
    shrink::Edit,
};

/// A rule for such a number, and a text of it that is in range.
#[derive(Clone, Debug)]
pub(super) struct Field {
    symbol: Symbol,
    in_range: String,
}

impl Field {
    /// A rule is a field if a failing and a passing text of it differ only in digits.
    pub(super) fn new(symbol: Symbol, bad: &str, good: &str) -> Option<Self> {
        let is_digit = |(a, b): (u8, u8)| a == b || a.is_ascii_hexdigit() && b.is_ascii_digit();
        let is_field = bad.len() == good.len() && bad.bytes().zip(good.bytes()).all(is_digit);
        (is_field && good.is_ascii()).then(|| Self { symbol, in_range: good.to_owned() })
    }

    fn fits(&self, symbol: Symbol, length: usize) -> bool {
        self.symbol == symbol && self.in_range.len() == length
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Fields(Vec<Field>);

impl Fields {
    pub(super) fn add(&mut self, field: &Field) {
        if !self.0.iter().any(|old| old.fits(field.symbol, field.in_range.len())) {
            self.0.push(field.clone());
        }
    }

    /// Whether `text` passes once each of its fields is in range.
    pub(crate) fn explain(&self, witness: &mut Witness<'_>, text: &str) -> bool {
        let parts = if self.0.is_empty() { Vec::new() } else { parts(witness.model(), text) };
        let mut mended = text.to_owned();
        for Part { symbol, span, .. } in parts {
            if let Some(field) = self.0.iter().find(|field| field.fits(symbol, span.len()))
                && mended.get(span.clone()).is_some_and(str::is_ascii)
            {
                mended = Edit::replace(span, &field.in_range).apply(&mended);
            }
        }
        mended != text && witness.passes(&mended)
    }
}
