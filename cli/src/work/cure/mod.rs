//! Finds the `--rule`s that supply what a grammar leaves out, where a program stops for want of it.
//!
//! `guesses` proposes rules from the text at the error. A guess counts only once the grammar has
//! been read again with it, and the program then parses past that text.

mod guesses;
mod spellings;

use quartet_grammars::{ErrorKind, Grammar, ReadOptions, Reference, SyntaxError};

use crate::views::syntax::Cure;
use guesses::Guess;

/// The most rules that are offered at once.
const MOST_CURES: usize = 16;

/// How far past the error the program is read.
const REACH: usize = 64 << 10;

/// How many bytes of the grammar and the program may be read in all, and what any attempt counts as.
const BUDGET: usize = 4 << 20;
const LEAST_COST: usize = BUDGET / 64;

/// A grammar file, and how it is read.
pub(crate) struct Patient<'g> {
    pub(crate) file: &'g str,
    pub(crate) options: &'g ReadOptions,
    pub(crate) memory: usize,
}

/// A grammar with some rules laid over it, and where the program stops by it.
struct Attempt {
    rules: Vec<String>,
    written: Grammar,
    reference: Reference,
    error: Option<SyntaxError>,
}

impl Patient<'_> {
    /// The rule that cures `error`, with those that the program needs further on.
    pub(crate) fn cure(
        &self,
        error: &SyntaxError,
        program: &str,
        written: &Grammar,
        reference: &Reference,
    ) -> Option<Cure> {
        let start = &program[..program.floor_char_boundary(error.at.saturating_add(REACH))];
        let mut budget = BUDGET;
        let guesses = guesses::at(error, start, written, reference.grammar());
        let (first, mut latest) =
            self.first_to_work(guesses, &self.options.rules, start, &mut budget)?;
        for _ in 1..MOST_CURES {
            let Some(error) = &latest.error else { break };
            let guesses = guesses::at(error, start, &latest.written, latest.reference.grammar());
            let Some((_, next)) = self.first_to_work(guesses, &latest.rules, start, &mut budget)
            else {
                break;
            };
            latest = next;
        }
        let is_given = |rule: &String| self.options.rules.contains(rule);
        Some(Cure {
            reason: first.reason,
            rule: first.rule,
            replaces_skip: !self.options.rules.iter().all(|rule| latest.rules.contains(rule)),
            all: latest.rules.iter().filter(|rule| !is_given(rule)).cloned().collect(),
            is_complete: latest.error.is_none() && start.len() == program.len(),
        })
    }

    fn first_to_work(
        &self,
        guesses: Vec<Guess>,
        rules: &[String],
        program: &str,
        budget: &mut usize,
    ) -> Option<(Guess, Attempt)> {
        guesses.into_iter().find_map(|guess| {
            *budget = budget.checked_sub(LEAST_COST.max(self.file.len() + program.len()))?;
            let attempt = self.attempt(&guess.rule, rules, program)?;
            let is_past =
                |error: &SyntaxError| error.kind == ErrorKind::Unexpected && error.at >= guess.end;
            attempt.error.as_ref().is_none_or(is_past).then_some((guess, attempt))
        })
    }

    fn attempt(&self, rule: &str, rules: &[String], program: &str) -> Option<Attempt> {
        // There can be only one `%skip`, and a new one has all that the old one had.
        let is_skip = |text: &str| text.trim_start().starts_with("%skip") && !text.contains('\n');
        let kept = rules.iter().filter(|old| !(is_skip(rule) && is_skip(old)));
        let mut options = self.options.clone();
        options.rules = kept.cloned().chain([rule.to_owned()]).collect();
        let written = Grammar::read_with(self.file, &options).ok()?.grammar;
        let reference = Reference::new(&written).ok()?.with_memory(self.memory);
        let error = reference.parse(program).err();
        Some(Attempt { rules: options.rules, written, reference, error })
    }
}
