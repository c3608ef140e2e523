//! Stage 5: decides where one symbol ends and the next begins, and which of them mean nothing.

mod empty;
pub(crate) mod letters;
mod phrases;
pub(crate) mod ranges;

use std::collections::HashSet;

use super::{
    layout::Layout,
    lexeme::{Kind, Lexeme},
    marks::Style,
    page::Page,
};
use crate::ReadOptions;

pub(crate) fn decide(layout: &mut Layout, style: &Style, page: &Page, options: &ReadOptions) {
    phrases::join(layout, style, &page.text);
    letters::cut(layout, style, options.empty.as_deref());
    empty::decide(layout, style, options.empty.as_deref());
    if page.is_latex {
        warn_of_command(layout);
    }
    if style.quotes_marks && options.brackets.is_none() {
        warn_of_bare_mark(layout);
    }
}

// given: $S \to a \oplus b$
// reads: S = "a" "\\" "oplus" "b" ;
// warns: LaTeX command
fn warn_of_command(layout: &mut Layout) {
    let is_command = |pair: &&[Lexeme]| {
        pair[0].kind == Kind::Mark && pair[0].text.ends_with('\\') && pair[1].glued
    };
    let mut pairs = layout.definitions.iter().flat_map(|rule| rule.body.windows(2));
    if let Some(span) = pairs.find(is_command).map(|pair| pair[0].span.to(pair[1].span)) {
        layout.warn("this LaTeX command is not known; type the symbol that it stands for", span);
    }
}

// given: S = '(' S ')' | ! ;
// reads: S = "(" S ")" | "!" ;
// warns: not in quotes
fn warn_of_bare_mark(layout: &mut Layout) {
    let mut seen = HashSet::new();
    let marks = layout.lexemes().filter(|it| it.kind == Kind::Mark && seen.insert(it.text.clone()));
    for Lexeme { text, span, .. } in marks.cloned().collect::<Vec<_>>() {
        layout.warn(format!("`{text}` is read as a terminal, though it is not in quotes"), span);
    }
}
