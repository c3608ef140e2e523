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

mod file;
mod interpreter;
mod outline;

use pest_meta::ast::{Expr, Rule};
use quartet_grammars::{
    GrammarError, ReadOptions, Reading, Span, Warning,
    reader_parts::{grammar_of, likely_start, pest_reading, reached_from, rule_named},
};

use file::Result;
pub use interpreter::Interpreter;
use interpreter::StartingAt;

/// The reader to put in [`ReadOptions::pest_reader`].
pub fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    file::with_rules(text, |rules, spans| reading(rules, spans, options))
}

fn reading(rules: Vec<Rule>, spans: &[Span], options: &ReadOptions) -> Result<Reading> {
    let mut warnings = Vec::new();
    let start = start(&rules, spans, options, &mut warnings)?;
    let (name, span) = (rules[start].name.clone(), spans[start]);
    let grammar = grammar_of(outline::rules(&rules, spans, start))?;
    let reached = reached_from(&grammar, start);
    if !rules.iter().zip(reached).any(|(rule, is_reached)| is_reached && names(rule, "EOI")) {
        let message =
            format!("{name} does not end with `EOI`, so pest accepts any text after a match");
        warnings.push(Warning::new(message, span));
    }
    let judge = StartingAt { interpreter: Interpreter::of_rules(rules), rule: name };
    let caveat =
        "pest takes the first alternative that matches, repeats all it can, and looks ahead";
    Ok(pest_reading(grammar, start, judge, Warning::new(caveat, span), warnings))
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
