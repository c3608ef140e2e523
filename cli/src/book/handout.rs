//! A report on a grammar as one page, in the book's style, that needs no other file.

use quartet_grammars::{LrClass, Reading, Transformation};

use crate::{
    text::{Source, escape::xml},
    views::{
        grammar::{Report, html, lr},
        html::{controls::Page, rewrites},
    },
    work::transform,
};

const STYLES: [&str; 3] = [
    include_str!("assets/book.css"),
    include_str!("assets/figures.css"),
    include_str!("assets/report.css"),
];

/// The report on the grammar in `source`, or on what `steps` make of it. With `lr` it has an
/// LR section, which may name its class.
pub(crate) fn page(
    source: &Source,
    reading: &Reading,
    steps: &[Transformation],
    lr: Option<Option<LrClass>>,
) -> String {
    let chain = transform::in_steps(&reading.grammar, steps);
    let grammar = chain.last().map_or(&reading.grammar, |(_, result)| &result.grammar);
    let report = Report::new(grammar, reading);
    format!(
        include_str!("assets/handout.html"),
        title = xml(&source.name),
        styles = STYLES.concat(),
        verdict = html::verdict(&report, source, !steps.is_empty(), Page::Handout),
        steps = rewrites::draw(&chain),
        sections = [html::rules, html::sets, html::table].map(|section| section(&report)).concat()
            + &lr.map(|class| lr::html::section(&report, class)).unwrap_or_default(),
    )
}
