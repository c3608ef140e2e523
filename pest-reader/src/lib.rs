//! Lets `quartet-grammars` read pest's grammars. pest itself reads the file, and gives the verdicts.
//!
//! ```
//! use quartet_grammars::{Grammar, ReadOptions, Reference};
//!
//! let mut options = ReadOptions::default();
//! options.pest_reader = Some(quartet_pest_reader::read);
//! let reading = Grammar::read_with(r#"word = { SOI ~ ("a" | "ab") ~ EOI }"#, &options)?;
//! let reference = Reference::new(&reading.grammar)?;
//! assert!(reference.parse("a").is_ok());
//! // pest takes the first alternative that matches, and never tries the second.
//! assert!(reference.parse("ab").is_err());
//! # Ok::<(), quartet_grammars::GrammarError>(())
//! ```
//!
//! This is a crate, and not a feature of `quartet-grammars`, to keep the pest engines at full speed.
//! A crate that depends on pest's interpreter, even indirectly, borrows some generic code from it.
//! The compiler then inlines less of that crate's own pest parsers.

mod outline;
mod verdicts;

use std::collections::HashMap;

use pest::error::{Error, InputLocation};
use pest_meta::{
    ast::{Expr, Rule},
    parser::{self, Rule as Part},
};
use quartet_grammars::{
    GrammarError, ReadOptions, Reading, Span, Warning,
    reader_parts::{grammar_of, likely_start, pest_reading, reached_from, rule_named, too_many},
};

use verdicts::PestParser;

type Result<T> = std::result::Result<T, GrammarError>;

/// The most terms of one rule, with its counts spelled out. pest recurses once for each.
const MOST_TERMS: usize = 2000;

/// A stack on which pest can follow so many terms, even in a debug build.
const STACK_BYTES: usize = 64 << 20;

/// The reader to put in [`ReadOptions::pest_reader`].
pub fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let failure = |why: &str| {
            GrammarError::new(format!("pest cannot read this grammar: {why}"), Span::default())
        };
        let reader = thread.spawn_scoped(scope, || read_on_large_stack(text, options));
        reader
            .map_err(|error| failure(&error.to_string()))?
            .join()
            .map_err(|_| failure("it panics"))?
    })
}

fn read_on_large_stack(text: &str, options: &ReadOptions) -> Result<Reading> {
    // pest takes a byte-order mark for a fault, and three spaces keep every offset.
    let text = &text.strip_prefix('\u{feff}').map_or(text.into(), |rest| format!("   {rest}"));
    // Its comments end only at LF.
    let text = &if text.contains('\n') { text.clone() } else { text.replace('\r', "\n") };
    check_comments(text)?;
    let pairs = parser::parse(Part::grammar_rules, text).map_err(|error| located(vec![error]))?;
    let mut spans = HashMap::new();
    for rule in pairs.clone().filter(|pair| pair.as_rule() == Part::grammar_rule) {
        let Some(name) = rule.clone().into_inner().find(|part| part.as_rule() == Part::identifier)
        else {
            continue;
        };
        let span = Span::new(name.as_span().start(), name.as_span().end());
        if rule.into_inner().flatten().filter(|part| part.as_rule() == Part::term).count()
            > MOST_TERMS
        {
            return Err(too_many(MOST_TERMS, "terms in a rule", span));
        }
        spans.insert(name.as_str(), span);
    }
    pest_meta::validator::validate_pairs(pairs.clone()).map_err(located)?;
    let rules = parser::consume_rules(pairs).map_err(located)?;
    let spans: Vec<Span> = rules.iter().map(|rule| spans[rule.name.as_str()]).collect();
    if let Some(index) = rules.iter().position(|rule| terms(&rule.expr) > MOST_TERMS) {
        return Err(too_many(MOST_TERMS, "terms in a rule", spans[index]));
    }
    let mut warnings = Vec::new();
    let start = start(&rules, &spans, options, &mut warnings)?;
    let (name, span) = (rules[start].name.clone(), spans[start]);
    // This refuses a grammar that is too big, before pest's optimizer spells out every count.
    let grammar = grammar_of(outline::rules(&rules, &spans, start))?;
    let reached = reached_from(&grammar, start);
    if !rules.iter().zip(reached).any(|(rule, is_reached)| is_reached && names(rule, "EOI")) {
        let message =
            format!("{name} does not end with `EOI`, so pest accepts any text after a match");
        warnings.push(Warning::new(message, span));
    }
    let judge = PestParser::new(pest_meta::optimizer::optimize(rules), &name);
    let caveat =
        "pest takes the first alternative that matches, repeats all it can, and looks ahead";
    Ok(pest_reading(grammar, start, judge, Warning::new(caveat, span), warnings))
}

/// pest's reader takes twice as long for each `/*` that is never closed.
fn check_comments(text: &str) -> Result<()> {
    const MOST_UNCLOSED: usize = 16;
    let (mut open, mut at) = (0_usize, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        open = (open + usize::from(pair == b"/*")).saturating_sub((pair == b"*/").into());
        if open > MOST_UNCLOSED {
            return Err(too_many(
                MOST_UNCLOSED,
                "comments inside one another",
                Span::new(at, at + 2),
            ));
        }
        at += if pair == b"/*" || pair == b"*/" { 2 } else { 1 };
    }
    Ok(())
}

fn start(
    rules: &[Rule],
    spans: &[Span],
    options: &ReadOptions,
    warnings: &mut Vec<Warning>,
) -> Result<usize> {
    if let Some(name) = &options.start {
        return rule_named(name, rules.iter().map(|rule| rule.name.as_str()));
    }
    let first = rules.iter().position(|rule| !outline::SKIPPED.contains(&rule.name.as_str()));
    let first =
        first.ok_or_else(|| GrammarError::new("the grammar has no rule", Span::default()))?;
    let marked =
        (0..rules.len()).filter(|&rule| names(&rules[rule], "SOI") || names(&rules[rule], "EOI"));
    Ok(likely_start(&grammar_of(outline::rules(rules, spans, first))?, first, marked, warnings))
}

fn names(rule: &Rule, builtin: &str) -> bool {
    rule.expr.iter_top_down().any(|part| matches!(part, Expr::Ident(name) if name == builtin))
}

fn terms(expr: &Expr) -> usize {
    let copies = match *expr {
        Expr::RepExact(_, most) | Expr::RepMax(_, most) | Expr::RepMinMax(_, _, most) => {
            most as usize
        }
        Expr::RepMin(_, fewest) => fewest as usize + 1,
        _ => 1,
    };
    outline::parts(expr)
        .into_iter()
        .map(terms)
        .fold(0, usize::saturating_add)
        .max(1)
        .saturating_mul(copies)
}

fn located(errors: Vec<Error<Part>>) -> GrammarError {
    let Some(error) = errors.into_iter().next() else {
        return GrammarError::new("pest cannot use this grammar", Span::default());
    };
    let span = match error.location {
        InputLocation::Pos(at) => Span::empty(at),
        InputLocation::Span((start, end)) => Span::new(start, end),
    };
    let error = error.renamed_rules(parser::rename_meta_rule);
    GrammarError::new(format!("pest cannot use this grammar: {}", error.variant.message()), span)
}
