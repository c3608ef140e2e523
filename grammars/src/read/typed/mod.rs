//! Reads grammars as people type them. docs/typed-grammars.md describes their habits.
//!
//! This is the only reader that guesses, and it does so in stages:
//!
//! 1. `page` takes LaTeX and Markdown off the text.
//! 2. `scan` cuts the text into lexemes.
//! 3. `layout` sorts the lines into rules and prose.
//! 4. `marks` decides which bare punctuation is notation.
//! 5. `symbols` decides where one symbol ends and the next begins, and which of them mean nothing.
//! 6. `build` parses each rule.
//! 7. `meanings` says what an undefined `id` or `num` stands for.
//!
//! Beside each guess stands a small file that it is there for, with `⏎` for a line end. The lines
//! under it give the rules that it `reads` as, and a part of the message if it `warns` or `fails`.
//! tests/suite/typed.rs runs them all.
// given: S -> a T | ε⏎T -> b
// reads: S = "a" T | ε ; T = "b" ;

mod build;
mod layout;
mod lexeme;
mod marks;
mod meanings;
mod names;
mod page;
mod scan;
mod symbols;

use super::{ReadOptions, Reading};
use crate::{Grammar, GrammarError, Notation, model::course::Course};
use layout::Layout;
use marks::Style;
use page::Page;
use scan::Hints;

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading, GrammarError> {
    let page = Page::new(text);
    let in_file = |error: GrammarError| GrammarError::new(error.message, page.in_file(error.span));
    let mut reading = read_page(&page, options).map_err(in_file)?;
    let Reading { grammar, warnings, .. } = &mut reading;
    let spans = (grammar.rules.iter_mut().map(|rule| &mut rule.span))
        .chain(grammar.terminals.iter_mut().skip(1).map(|terminal| &mut terminal.span))
        .chain(grammar.skip.iter_mut().map(|(_, span)| span))
        .chain(warnings.iter_mut().map(|warning| &mut warning.span));
    spans.for_each(|span| *span = page.in_file(*span));
    Ok(reading)
}

/// Lets those of the `bare` terminals that are named like `id` or `num` match what they name.
#[allow(dead_code)]
pub(super) fn guess_tokens(grammar: &mut Grammar, bare: &[usize]) {
    let written: Vec<_> = bare.iter().map(|&it| (it, meanings::Written::Bare)).collect();
    grammar.course = Some(Course { stand_ins: meanings::stand_ins(grammar, &written) });
}

fn read_page(page: &Page, options: &ReadOptions) -> Result<Reading, GrammarError> {
    let lay_out = |hints: &Hints| {
        scan::scan(&page.text, hints).map(|all| Layout::new(&all, hints.quoted, page.is_document))
    };
    let hints = Hints::for_first_look(&page.text, page.is_document);
    let first_look = lay_out(&hints)?;
    let mut layout = lay_out(&first_look.hints(hints, &page.text))?;
    if let Some(fault) = layout.fault.take() {
        return Err(fault);
    }
    // A range must be one lexeme before its dots can be taken for the end of a rule.
    symbols::ranges::read(&mut layout);
    let style = Style::of(&layout, page.is_latex, symbols::letters::is_compact(&layout));
    let marks = marks::decide(&mut layout, &style, options);
    symbols::decide(&mut layout, &style, page, options);
    layout::merge_versions(&mut layout);
    let (mut grammar, unquoted) = build::build(&mut layout, &style)?;
    if !options.characters {
        grammar.course = Some(Course { stand_ins: meanings::stand_ins(&grammar, &unquoted) });
    }
    layout.warnings.extend(meanings::unexplained(&grammar, &unquoted));
    Ok(Reading { marks, ..Reading::new(grammar, Notation::Typed, layout.warnings) })
}
