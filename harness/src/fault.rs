//! The ways in which a parser can be wrong.

use std::fmt;

/// How an answer is wrong. Where several apply, the first in this list is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The parser panicked.
    Panic,
    /// The parser's process died.
    Crash,
    /// The parser gave no answer in time.
    Hang,
    /// The parser wrote far too much.
    Flood,
    /// The parser's reply made no sense.
    Malformed,
    /// The input is no sentence, and was accepted.
    AcceptsInvalid,
    /// The input is a sentence, and was rejected.
    RejectsValid,
    /// An error is at the wrong offset.
    Offset,
    /// An error expects the wrong tokens.
    Expected,
    /// The errors differ in another way: in kind, in number, or in what was skipped.
    Error,
    /// The tree has the wrong shape or labels.
    Tree,
    /// The tree is right but for a span.
    Span,
    /// The reference contradicts itself, or the right tree's spans don't nest.
    Invariant,
    /// Of [compared](crate::Harness::compare) parsers, one accepts and another rejects.
    Verdict,
    /// Two parsers accept, and give different values.
    Value,
}

impl Fault {
    /// The fault that has this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        use Fault::*;
        let of_process = [Panic, Crash, Hang, Flood, Malformed];
        let of_answer = [AcceptsInvalid, RejectsValid, Offset, Expected, Error, Tree, Span];
        let mut all = of_process.into_iter().chain(of_answer).chain([Invariant, Verdict, Value]);
        all.find(|fault| fault.name() == name)
    }

    /// The fault's name in JSON, such as `accepts-invalid`.
    pub const fn name(self) -> &'static str {
        self.words().0
    }

    const fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Panic => ("panic", "a panic"),
            Self::Crash => ("crash", "a crash"),
            Self::Hang => ("hang", "no answer in time"),
            Self::Flood => ("flood", "a flood of output"),
            Self::Malformed => ("malformed", "a malformed reply"),
            Self::AcceptsInvalid => ("accepts-invalid", "invalid input accepted"),
            Self::RejectsValid => ("rejects-valid", "valid input rejected"),
            Self::Offset => ("offset", "an error at the wrong offset"),
            Self::Expected => ("expected", "the wrong expected tokens"),
            Self::Error => ("error", "a different error"),
            Self::Tree => ("tree", "a different tree"),
            Self::Span => ("span", "a wrong span"),
            Self::Invariant => ("invariant", "a broken invariant"),
            Self::Verdict => ("verdict", "a different verdict"),
            Self::Value => ("value", "a different value"),
        }
    }

    /// Whether a run that `compares` parsers, or one that does not, can see this fault at all.
    pub(crate) fn can_show(self, compares: bool) -> bool {
        match self {
            Self::Verdict | Self::Value if compares => true,
            _ => self.is_of_process() || !compares && self != Self::Verdict,
        }
    }

    /// Whether the parser gave no verdict at all.
    pub(crate) fn is_of_process(self) -> bool {
        matches!(self, Self::Panic | Self::Crash | Self::Hang | Self::Flood | Self::Malformed)
    }

    /// Whether each input that shows this fault costs a wait.
    pub(crate) fn is_slow(self) -> bool {
        matches!(self, Self::Hang | Self::Flood)
    }

    /// Whether the verdict is right, and only the error is wrong.
    pub(crate) fn is_about_errors(self) -> bool {
        matches!(self, Self::Offset | Self::Expected | Self::Error)
    }

    /// Whether an input that passes helps to find the cause. A panic names its own.
    pub(crate) fn has_controls(self) -> bool {
        !self.is_about_errors() && !matches!(self, Self::Panic | Self::Invariant)
    }

    /// The verdict that the reference must give for this fault to show, if it matters.
    pub(crate) fn needs_valid(self) -> Option<bool> {
        match self {
            Self::RejectsValid => Some(true),
            Self::AcceptsInvalid | Self::Offset | Self::Expected | Self::Error => Some(false),
            _ => None,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.words().1)
    }
}

/// One parser's fault on one input. Inputs with equal symptoms may have one cause.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Symptom {
    pub(crate) fault: Fault,
    /// `None` for the reference.
    pub(crate) parser: Option<usize>,
    /// What names the cause by itself, if anything: a panic's place, or a token wrongly expected.
    pub(crate) detail: String,
}

impl Symptom {
    pub(crate) fn of_reference((fault, why): &(Fault, String)) -> Self {
        // A panic's message comes after its place, and may quote the input.
        let detail = why.split(": ").next().unwrap_or_default();
        Self { fault: *fault, parser: None, detail: detail.to_owned() }
    }
}
