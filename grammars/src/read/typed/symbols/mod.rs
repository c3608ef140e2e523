//! Stage 5: decides where one symbol ends and the next begins, and which of them mean nothing.

pub(crate) mod empty;
pub(crate) mod letters;
mod phrases;
pub(crate) mod ranges;

use super::{layout::Layout, marks::Style};
use crate::ReadOptions;

pub(crate) fn decide(layout: &mut Layout, style: &Style, text: &str, options: &ReadOptions) {
    phrases::join(layout, style, text);
    letters::cut(layout, style, options.empty.as_deref());
    empty::decide(layout, style.quotes_marks, options.empty.as_deref());
}
