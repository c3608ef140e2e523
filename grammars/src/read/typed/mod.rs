//! Reads grammars as people type them. docs/typed-grammars.md describes their habits.
//!
//! This is the only reader that guesses, and it does so in stages:
//!
//! 1. `page` takes LaTeX and Markdown off the text.
//! 2. `scan` cuts the text into lexemes.
//! 3. `layout` sorts the lines into rules and prose.
//! 4. `marks` decides which bare punctuation is notation.
//! 5. `symbols` decides where one symbol ends and the next begins, and which of them mean nothing.
//! 6. `build` parses each rule, and `exceptions` works out `A - B`.
//! 7. `meanings` says what an undefined `id` or `num` stands for.
//!
//! Any guess can be wrong, so two checks follow. `account` makes sure that each piece of the file is
//! in a rule or was passed over for a reason, and warns if it could have been in one. `signs` looks
//! for the traces that a wrong reading leaves in the rules.
//!
//! Beside each guess stands a small file that it is there for, with `⏎` for a line end. The lines
//! under it give the rules that it `reads` as, and a part of the message if it `warns` or `fails`.
//! tests/suite/typed.rs runs them all.
// given: S -> a T | ε⏎T -> b
// reads: S = "a" T | ε ; T = "b" ;

mod account;
mod build;
mod exceptions;
mod layout;
mod lexeme;
mod marks;
mod meanings;
mod names;
mod page;
mod scan;
mod signs;
mod symbols;

use super::{ReadOptions, Reading, cursor::Result};
use crate::{GrammarError, Notation, PieceKind, Role};
use build::Built;
use exceptions::Exceptions;
pub(super) use layout::{Definition, Layout};
use lexeme::STRONG_ARROWS;
pub(super) use lexeme::{Kind, Lexeme};
use marks::Style;
pub(super) use meanings::guess_tokens;
use page::Page;
use scan::Hints;

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    let page = Page::new(text);
    let (layout, marks) = lay_out(&page, options).map_err(|error| in_file(error, &page))?;
    Ok(Reading { marks, ..finish(text, &page, layout, options)? })
}

/// The last stages alone, for rules in which nothing is left to guess but what the tokens are.
/// `ends` are the marks that closed them.
pub(super) fn read_rules(
    text: &str,
    mut layout: Layout,
    ends: &[Lexeme],
    notation: Notation,
    options: &ReadOptions,
) -> Result<Reading> {
    symbols::empty::decide(&mut layout, true, None);
    let marks = marks::roles(&layout, ends);
    Ok(Reading { notation, marks, ..finish(text, &Page::verbatim(text), layout, options)? })
}

fn lay_out(page: &Page, options: &ReadOptions) -> Result<(Layout, Vec<(&'static str, Role)>)> {
    let look = |hints: &Hints| {
        let (lexemes, comments) = scan::scan(&page.text, hints)?;
        let mut layout = Layout::new(&lexemes, hints.quoted, page.is_document);
        layout.pieces.extend(comments);
        Result::Ok(layout)
    };
    let hints = Hints::for_first_look(&page.text, page.is_document);
    let mut layout = look(&look(&hints)?.hints(hints, &page.text))?;
    if let Some(fault) = layout.fault.take().or_else(|| all_in_comments(&layout, page)) {
        return Err(fault);
    }
    // A range must be one lexeme before its dots can be taken for the end of a rule.
    symbols::ranges::read(&mut layout);
    let style = Style::of(&layout, page.is_latex, symbols::letters::is_compact(&layout));
    let marks = marks::decide(&mut layout, &style, options);
    symbols::decide(&mut layout, &style, &page.text, options);
    layout::merge_versions(&mut layout);
    let quotes_marks = style.quotes_marks && options.brackets.is_none();
    layout.warnings.extend(signs::find(&layout, &style, quotes_marks));
    Ok((layout, marks))
}

/// A grammar is often copied from the top of a parser's source.
// given: /*⏎ * S -> a S | b⏎ */
// fails: in comments
fn all_in_comments(layout: &Layout, page: &Page) -> Option<GrammarError> {
    if !layout.definitions.is_empty() {
        return None;
    }
    let mut comments = layout.pieces.iter().filter(|piece| piece.kind == PieceKind::Comment);
    let comment = comments.find(|comment| {
        STRONG_ARROWS.iter().any(|arrow| page.text[comment.span.range()].contains(arrow))
    })?;
    let message = "all the rules are in comments; delete the marks that make them so";
    Some(GrammarError::new(message, comment.span))
}

fn finish(text: &str, page: &Page, mut layout: Layout, options: &ReadOptions) -> Result<Reading> {
    let mut exceptions =
        Exceptions { over_characters: options.characters, ..Exceptions::default() };
    let Built { mut grammar, mut warnings, pieces, .. } =
        build::build(&mut layout, &mut exceptions).map_err(|error| in_file(error, page))?;
    warnings.append(&mut layout.warnings);
    let spans = (grammar.rules.iter_mut().map(|rule| &mut rule.span))
        .chain(grammar.terminals.iter_mut().skip(1).map(|terminal| &mut terminal.span))
        .chain(grammar.skip.iter_mut().map(|(_, span)| span))
        .chain(warnings.iter_mut().map(|warning| &mut warning.span));
    spans.for_each(|span| *span = page.in_file(*span));
    let pieces = account::pieces(text, page, &layout, &pieces);
    account::audit(text, page, &pieces, &layout, &mut warnings);
    let reading = Reading::new(grammar, Notation::Typed, warnings);
    Ok(Reading { pieces, in_exceptions: exceptions.rules, ..reading })
}

fn in_file(error: GrammarError, page: &Page) -> GrammarError {
    GrammarError::new(error.message, page.in_file(error.span))
}
