//! What a run found.

use std::{
    collections::HashSet,
    fmt,
    io::{self, Write},
    time::Duration,
};

use crate::{
    Coverage, Fault,
    text::{shortened, shown},
};

/// The most characters that a row shows of an answer.
const LONGEST_ANSWER: usize = 400;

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
    /// How many more inputs were made from the sentences that a parser had accepted.
    pub probes: u64,
    /// How long the search and the shrinking took.
    pub elapsed: Duration,
    /// What the systematic inputs covered. `None` for an exhaustive search.
    pub coverage: Option<Coverage>,
    /// In an exhaustive search, the length up to which every sequence was tried, if any.
    pub exhausted: Option<usize>,
    /// One for each cause, the gravest first.
    pub findings: Vec<Finding>,
    /// Disagreements that rest on a token whose spelling the grammar leaves open. The guess at it
    /// may be what is wrong, so they are no findings.
    pub unsettled: Vec<Finding>,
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
    /// The inputs of the accepted findings of which every example is mended.
    pub mended_findings: Vec<String>,
    /// One for each parser, in the order in which they were added.
    pub parsers: Vec<ParserSummary>,
}

/// How one parser did in a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParserSummary {
    /// Its name.
    pub name: String,
    /// How many cases it got wrong, for new causes or accepted ones.
    pub failed: u64,
    /// How many of the findings blame it.
    pub findings: usize,
    /// For a program: how often it had no opinion.
    pub skipped: u64,
    /// For a program: whether it never had an opinion, so that nothing was tested.
    pub skipped_all: bool,
    /// For a program: whether it had been unusually long at work on an input when the run ended.
    pub cut_off: bool,
    /// For a program: why it could not be started, which stops the run.
    pub start_error: Option<String>,
}

/// An input on which a parser is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How it is wrong.
    pub fault: Fault,
    /// The input.
    pub input: String,
    /// A few other shrunk inputs with the same cause.
    pub similar: Vec<String>,
    /// What the reference said, and then each parser.
    pub answers: Vec<ParserAnswer>,
    /// Whether the fault showed again when the input was tried once more. If not, the parser's
    /// answers depend on earlier inputs or on timing, and the input is not shrunk.
    pub repeats: bool,
    /// Whether accepting it would mean anything. It would not if the fault does not repeat, or if
    /// the parser accepts no sentence at all.
    pub can_be_accepted: bool,
    /// Rules in Quartet's notation, for `--rule`. They would make the grammar say what the parser
    /// does, or else they state the guess at the [`guessed_token`](Self::guessed_token).
    pub rules: Vec<String>,
    /// The token that the finding rests on, if the grammar does not say how it is spelt.
    pub guessed_token: Option<String>,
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
    /// The numbers or code points that fail in the place of the one that is to blame, such as
    /// `0 13-99`. If another comes to fail, the cause is no longer accepted.
    pub range: Option<String>,
    /// Inputs with the failing text in other places, which the parser gets right. If it no longer
    /// does, the cause is no longer accepted.
    pub elsewhere: Vec<String>,
}

impl Example {
    /// An example for any parser, whatever its message.
    pub fn new(fault: Fault, input: impl Into<String>) -> Self {
        let (parser, message, control, range, elsewhere) = Default::default();
        Self { fault, input: input.into(), parser, message, control, range, elsewhere }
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

/// One line of a [`Finding`], as it is shown to a person.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// A parser's name, or a word such as `passes`.
    pub label: String,
    /// What there is to say, cut short if it is long. It may hold control characters.
    pub text: String,
    /// Whether it is a wrong answer.
    pub wrong: bool,
}

impl Report {
    /// Ends a test. If it passes, it names on standard error each accepted finding that is mended.
    ///
    /// # Panics
    /// With the whole report, if there is a finding or a parser could not be started.
    #[track_caller]
    pub fn assert_agreement(&self) {
        let have_started = self.parsers.iter().all(|parser| parser.start_error.is_none());
        assert!(self.findings.is_empty() && have_started, "{self}");
        for remark in self.mended_remarks() {
            // `eprintln!` would be captured, and a test that passes would never show it.
            let _ = writeln!(io::stderr(), "{remark}");
        }
    }

    /// What was set aside and what may have been missed, each as a sentence for a person.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<_> = self.parsers.iter().flat_map(|p| p.start_error.clone()).collect();
        if self.cases == 0 && self.coverage.is_some() {
            remarks.push("the run ended before its first case, so the search shows nothing".into());
        }
        if self.known > 0 {
            remarks.push(format!("{} failed for known causes", counted(self.known, "case")));
        }
        remarks.extend(self.mended_remarks());
        if !self.unsettled.is_empty() {
            let count = counted(self.unsettled.len() as u64, "disagreement");
            remarks.push(format!("set apart, for resting on a guessed spelling: {count}"));
        }
        if self.unexamined > 0 {
            let inputs = counted(self.unexamined as u64, "failing input");
            remarks.push(format!("a limit left {inputs} unshrunk, so there may be more causes"));
        }
        remarks.extend_from_slice(&self.doubts);
        remarks
    }

    fn mended_remarks(&self) -> impl Iterator<Item = String> {
        let inputs = self.mended_findings.iter().map(|input| shown(input));
        inputs.map(|input| format!("mended: the accepted finding {input} no longer shows"))
    }
}

impl Finding {
    /// The input, the answers, and then whatever else helps to understand the fault.
    pub fn rows(&self) -> Vec<Row> {
        let row = |label: &str, text: String| Row { label: label.to_owned(), text, wrong: false };
        let mut rows = vec![row("input", shown(&self.input))];
        rows.extend(self.answers.iter().map(|ParserAnswer { parser, text, wrong }| Row {
            wrong: *wrong,
            ..row(parser, shortened(text, LONGEST_ANSWER))
        }));
        let control = self.examples.first().and_then(|example| example.control.as_ref());
        rows.extend(control.map(|control| row("passes", shown(control))));
        if !self.similar.is_empty() {
            let similar: Vec<_> = self.similar.iter().map(|input| shown(input)).collect();
            let inputs: HashSet<_> = self.examples.iter().map(|example| &example.input).collect();
            let more = match inputs.len().saturating_sub(similar.len() + 1) {
                0 => String::new(),
                count => format!("  and {count} more"),
            };
            rows.push(row("likewise", shortened(&similar.join("  "), LONGEST_ANSWER) + &more));
        }
        if let Some(token) = &self.guessed_token {
            let note =
                format!("the grammar does not spell {token}; correct this guess and pass it:");
            rows.push(row("guess", note));
        } else if !self.rules.is_empty() {
            rows.push(row("prose", "if the specification says so in words, state it with:".into()));
        }
        let option = |rule: &String| format!("--rule '{}'", rule.replace('\'', r"'\''"));
        rows.extend(self.rules.iter().map(|rule| row("", option(rule))));
        if !self.repeats {
            let note = "this did not happen again: it depends on timing or on earlier inputs";
            rows.push(row("note", note.to_owned()));
        } else if !self.can_be_accepted {
            rows.push(row(
                "note",
                "the parser accepts no sentence, so it may not be running".into(),
            ));
        }
        rows
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seed, cases, valid, findings, .. } = self;
        let disagreements = counted(findings.len() as u64, "disagreement");
        write!(f, "{disagreements} in {cases} cases ({valid} valid) of seed {seed}")?;
        self.remarks().iter().try_for_each(|remark| write!(f, "\n{remark}"))?;
        findings.iter().try_for_each(|finding| write!(f, "\n\n{finding}"))?;
        self.unsettled.iter().try_for_each(|finding| write!(f, "\n\nset apart: {finding}"))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.rows();
        write!(f, "{}: {}", self.fault, rows[0].text)?;
        let width = rows.iter().map(|row| row.label.chars().count()).max().unwrap_or(0);
        for Row { label, text, wrong } in &rows[1..] {
            write!(f, "\n  {} {label:width$}  ", if *wrong { '✗' } else { ' ' })?;
            text.chars().try_for_each(|c| match c.is_control() {
                true => write!(f, "{}", c.escape_default()),
                false => write!(f, "{c}"),
            })?;
        }
        Ok(())
    }
}

impl std::error::Error for Finding {}

/// Such as `1,200 cases`.
fn counted(count: u64, noun: &str) -> String {
    let mut digits = count.to_string();
    (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}
