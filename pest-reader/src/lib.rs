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
mod judge;
mod outline;
mod overlay;
mod written;

use pest_meta::ast::{Rule, RuleType};
use quartet_grammars::{
    GrammarError, ReadOptions, Reading, Span, Warning,
    reader_parts::{Apart, grammar_of, likely_start, pest_reading, rule_named, with_rules_apart},
};

use file::Result;
pub use interpreter::Interpreter;
use judge::PestJudge;
use outline::{Outline, SKIPPED, blanks, outline};
use written::Written;

/// The reader to put in [`ReadOptions::pest_reader`].
pub fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    with_rules_apart(options, |apart| {
        let named = apart.start.map(|rule| apart.grammar.rules()[rule].name.as_str());
        let named = options.start.as_deref().or(named);
        let additions = overlay::additions(&apart)?;
        file::with_rules(text, &additions, |rules, spans| reading(rules, spans, named, &apart))
    })
}

fn reading(
    rules: Vec<Rule>,
    spans: &[Span],
    named: Option<&str>,
    apart: &Apart,
) -> Result<Reading> {
    let (written, mut warnings) = (Written::new(&rules), Vec::new());
    let start = match named {
        Some(name) => rule_named(name, rules.iter().map(|rule| rule.name.as_str()))?,
        None => start(&written, spans, &mut warnings)?,
    };
    // A new name is most likely misspelt, unless something comes to it.
    let is_used = |rule: usize| rule == start || !spans[rule].is_empty() || written.is_called(rule);
    for new in &apart.grammar.rules()[..apart.defined] {
        if !SKIPPED.contains(&&*new.name) && !written.number(&new.name).is_some_and(is_used) {
            let message = format!("the grammar never uses `{}`", new.name);
            return Err(GrammarError::new(message, new.span));
        }
    }
    let (name, span) = (rules[start].name.clone(), spans[start]);
    if !written.reach_the_end()[start] {
        let message =
            format!("{name} can end without `EOI`, and then pest accepts any text after a match");
        warnings.push(Warning::new(message, span));
    }
    let Outline { rules: outlined, gap, stack_uses } = outline(&written, spans, start);
    let grammar = grammar_of(outlined)?;
    let blanks = blanks(&written);
    let blank = if blanks.contains(' ') { Some(' ') } else { blanks.first() };
    let atomic =
        rules.iter().filter(|rule| matches!(rule.ty, RuleType::Atomic | RuleType::CompoundAtomic));
    let atomic = atomic.map(|rule| rule.name.clone()).collect();
    let judge = PestJudge {
        interpreter: Interpreter::of_rules(rules),
        start: name,
        gap,
        atomic,
        blank,
        stack_uses,
    };
    let caveat =
        "pest takes the first alternative that matches, repeats all it can, and looks ahead";
    Ok(pest_reading(grammar, start, judge, Warning::new(caveat, span), warnings))
}

fn start<'r>(
    written: &'r Written<'r>,
    spans: &[Span],
    warnings: &mut Vec<Warning>,
) -> Result<usize> {
    let first = written.rules.iter().position(|rule| !SKIPPED.contains(&rule.name.as_str()));
    let first =
        first.ok_or_else(|| GrammarError::new("the grammar has no rule", Span::default()))?;
    let marked =
        (0..spans.len()).filter(|&rule| written.calls(rule, "SOI") || written.calls(rule, "EOI"));
    Ok(likely_start(&grammar_of(outline(written, spans, first).rules)?, first, marked, warnings))
}
