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
    /// How many cases failed for [accepted](crate::Search::accept) causes. A kind of fault that
    /// also has a new cause is left out.
    pub known: u64,
    /// The accepted examples that no longer show their fault.
    pub mended: Vec<Example>,
    /// How many failing inputs were unlike any cause, but left unshrunk at a limit of time or of
    /// work. If there are any, there may be more causes than findings.
    pub unexamined: usize,
    /// Signs that a parser is being held to the wrong grammar, each as a sentence for a person.
    pub doubts: Vec<String>,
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
    /// Each way in which the fault showed. [`Search::accept`](crate::Search::accept) takes these.
    pub examples: Vec<Example>,
}

/// A shrunk input, with what it takes to recognise its cause in another run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// How the parser is wrong.
    pub fault: Fault,
    /// The input.
    pub input: String,
    /// Which parser is wrong. If a run has none of this name, it stands for any.
    pub parser: Option<String>,
    /// The parser's message. If its wording changes, the cause is no longer accepted.
    pub message: Option<String>,
    /// A very similar input that the parser gets right. If it no longer does, the fault has grown,
    /// and the cause is no longer accepted.
    pub control: Option<String>,
}

impl Example {
    /// An example for any parser, whatever its message.
    pub fn new(fault: Fault, input: impl Into<String>) -> Self {
        Self { fault, input: input.into(), parser: None, message: None, control: None }
    }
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
        if self.known > 0 {
            write!(f, "\n{} cases failed for accepted causes", self.known)?;
        }
        for Example { input, .. } in &self.mended {
            write!(f, "\nmended: {input:?}")?;
        }
        if self.unexamined > 0 {
            write!(f, "\n{} failing inputs were not shrunk, and may hide more", self.unexamined)?;
        }
        self.doubts.iter().try_for_each(|doubt| write!(f, "\n{doubt}"))?;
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
