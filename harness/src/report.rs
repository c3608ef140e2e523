//! What a run found.

use std::{fmt, time::Duration};

use crate::{Coverage, Fault};

/// The result of [`Harness::run`](crate::Harness::run). It displays as a summary and the findings.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use = "look at the findings, or call `assert_agreement`"]
pub struct Report {
    /// The seed of the search.
    pub seed: u64,
    /// How many inputs the search tried. Replayed ones aren't counted.
    pub cases: u64,
    /// How many of those are sentences.
    pub valid: u64,
    /// Their total length.
    pub bytes: u64,
    /// How long the search and the shrinking took.
    pub elapsed: Duration,
    /// What the systematic inputs covered. `None` for an exhaustive search.
    pub coverage: Option<Coverage>,
    /// In an exhaustive search, the length up to which every sequence was tried, if any.
    pub exhausted: Option<usize>,
    /// One for each cause, the gravest first.
    pub findings: Vec<Finding>,
}

/// An input on which a parser is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How it is wrong.
    pub fault: Fault,
    /// The input.
    pub input: String,
    /// A few other shrunk inputs that seem to have the same cause.
    pub similar: Vec<String>,
    /// What the reference said, and then each parser.
    pub answers: Vec<ParserAnswer>,
    /// Whether the fault showed again when the input was tried once more. If not, the parser's
    /// answers depend on earlier inputs or on timing, and the input is not shrunk.
    pub repeats: bool,
}

/// What one parser said of a [`Finding`]'s input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParserAnswer {
    /// The parser's name.
    pub parser: String,
    /// Its answer, for a person.
    pub text: String,
    /// Whether the answer is wrong.
    pub wrong: bool,
}

impl Report {
    /// Ends a test.
    ///
    /// # Panics
    /// With the whole report, if there is a finding.
    #[track_caller]
    pub fn assert_agreement(&self) {
        assert!(self.findings.is_empty(), "{self}");
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seed, cases, valid, findings, .. } = self;
        let (count, plural) = (findings.len(), if findings.len() == 1 { "" } else { "s" });
        write!(f, "{count} disagreement{plural} in {cases} cases ({valid} valid) of seed {seed}")?;
        findings.iter().try_for_each(|finding| write!(f, "\n\n{finding}"))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?}", self.fault, self.input)?;
        let width = self.answers.iter().map(|answer| answer.parser.chars().count()).max();
        let width = width.unwrap_or(0);
        for ParserAnswer { parser, text, wrong } in &self.answers {
            write!(f, "\n  {} {parser:width$}  ", if *wrong { '✗' } else { ' ' })?;
            text.chars().try_for_each(|c| match c.is_control() {
                true => write!(f, "{}", c.escape_default()),
                false => write!(f, "{c}"),
            })?;
        }
        if !self.similar.is_empty() {
            write!(f, "\n  likewise {:?}", self.similar)?;
        }
        if !self.repeats {
            f.write_str("\n  this did not happen again on a second try")?;
        }
        Ok(())
    }
}

impl std::error::Error for Finding {}
