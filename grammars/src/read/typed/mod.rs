//! Reads grammars as people type them. docs/grammars.md describes the notations.
//!
//! Text becomes lexemes (`scan`), and lexemes become rules and directives (`layout`). The whole
//! file then decides which bare marks are notation (`marks`, `brackets`) and where one symbol ends
//! and the next begins (`ranges`, `words`). Only then is each rule parsed (`build`).

mod brackets;
mod build;
mod comments;
mod enclosed;
mod heads;
mod layout;
mod lexeme;
mod marks;
mod names;
mod ranges;
mod scan;
mod words;

use super::{ReadOptions, Reading, Role, too_many};
use crate::{GrammarError, Warning};
use layout::Layout;
use scan::Hints;

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading, GrammarError> {
    // Whether `#` starts a comment or `'` a terminal depends on the rest of the file.
    let hints = Hints::before_reading(text);
    let first_look = Layout::new(scan::scan(text, &hints)?, false);
    let hints = hints.after(&first_look);
    let mut layout = Layout::new(scan::scan(text, &hints)?, hints.quoted);
    if let Some(fault) = layout.fault.take() {
        return Err(fault);
    }
    ranges::read(&mut layout);
    let marks = marks::decide(&mut layout, options);
    words::separate(&mut layout, text);
    layout.warnings.extend(marks::doubts(&layout, options));
    let grammar = build::build(&mut layout)?;
    let mut warnings = layout.warnings;
    warnings.sort_by_key(|warning| warning.span.start());
    Ok(Reading { marks, ..Reading::new(grammar, super::Notation::Typed, warnings) })
}
