//! From an input to a verdict: what each parser answers, and how that differs from the reference.

mod answer;
mod apart;
mod compare;
mod panics;
mod trial;
mod wording;

use std::fmt::{self, Debug};

use quartet_grammars::{Grammar, GrammarError, Outcome, SyntaxError, Tree};

pub(crate) use answer::Answer;
pub use answer::{BorrowingParser, Reply, ReportedError};
pub(crate) use apart::{Apart, Conduct};
pub(crate) use trial::Trial;
pub(crate) use wording::wording;

use crate::{Finding, Generator, Monitor, clock::Clock, generate::Model};

struct Subject<'p> {
    name: String,
    parse: Parse<'p>,
    role: Role,
}

enum Parse<'p> {
    Here(Box<dyn Fn(&str) -> Answer + Send + Sync + 'p>),
    #[cfg_attr(not(feature = "programs"), expect(dead_code))]
    Apart(&'p dyn Apart),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Engine,
    RecoveringEngine,
    Own,
    Outside,
}

/// A grammar and the parsers that are held to it.
///
/// Add parsers, then [`run`](Self::run) a search or [`check`](Self::check) one input. A panic in a
/// parser is caught and becomes a finding. For that the harness wraps the process's panic hook
/// once; panics elsewhere are shown as before.
pub struct Harness<'p> {
    generator: Generator,
    subjects: Vec<Subject<'p>>,
    abstraction: Option<Box<Abstraction<'p>>>,
    pub(crate) recovery: bool,
    pub(crate) compares: bool,
}

type Abstraction<'p> = dyn Fn(&Tree) -> Tree + Send + Sync + 'p;

impl<'p> Harness<'p> {
    /// A harness with no parsers yet. This fails if the grammar's patterns can't be compiled.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        Ok(Self {
            generator: Generator::new(grammar)?,
            subjects: Vec::new(),
            abstraction: None,
            recovery: false,
            compares: false,
        })
    }

    /// Adds a parser with tree and error types of its own.
    ///
    /// It must accept just what the grammar does. Where parsers have the same tree type, their
    /// trees must equal the first one's, and likewise their errors. It gets no input that is
    /// nested deeper than [`MAX_DEPTH`](quartet_grammars::MAX_DEPTH).
    pub fn parser<T, E>(
        self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, E> + Send + Sync + 'p,
    ) -> Self
    where
        T: PartialEq + Debug + 'static,
        E: PartialEq + Debug + 'static,
    {
        self.with(name, Role::Own, move |input| Answer::own(parse(input)))
    }

    /// Adds a parser whose tree or error may borrow from the input, such as
    /// `fn parse(text: &str) -> Result<Value<'_>, Error<'_>>`.
    ///
    /// It is like [`parser`](Self::parser), but errors are not compared, and trees are compared by
    /// their `Debug` text. So they need not be of one type, and should hold no `HashMap`.
    pub fn borrowing(
        self,
        name: &str,
        parse: impl for<'i> BorrowingParser<'i> + Send + Sync + 'p,
    ) -> Self {
        self.outside(name, move |input| parse.reply(input))
    }

    /// Adds a parser that is held to as much as its [`Reply`] says. It gets no input that is
    /// nested deeper than [`MAX_DEPTH`](quartet_grammars::MAX_DEPTH).
    pub fn outside(self, name: &str, parse: impl Fn(&str) -> Reply + Send + Sync + 'p) -> Self {
        self.with(name, Role::Outside, move |input| Answer::Reply(parse(input)))
    }

    /// Adds a parser whose tree, spans, error and nesting limit must be exactly the reference's.
    pub fn engine(
        self,
        name: &str,
        parse: impl Fn(&str) -> Result<Tree, SyntaxError> + Send + Sync + 'p,
    ) -> Self {
        self.with(name, Role::Engine, move |input| Answer::Exact(parse(input).into()))
    }

    /// Adds a parser that must recover from errors exactly as the reference does. This turns on
    /// [`recovery`](Self::recovery).
    pub fn recovering_engine(
        self,
        name: &str,
        parse: impl Fn(&str) -> Outcome + Send + Sync + 'p,
    ) -> Self {
        let parse = move |input: &str| Answer::Exact(parse(input));
        self.recovery().with(name, Role::RecoveringEngine, parse)
    }

    /// Says how the right tree comes from the reference's concrete tree. Without this, the
    /// concrete tree is the right one.
    pub fn abstract_tree(mut self, convert: impl Fn(&Tree) -> Tree + Send + Sync + 'p) -> Self {
        self.abstraction = Some(Box::new(convert));
        self
    }

    /// Tests recovery: most inputs get several errors, [`outside`](Self::outside) parsers are held
    /// to the reference's list of errors, and the reference's recovery is held to its plain parse.
    /// The reference recovers only for an LL(1) grammar; for any other, the first error counts.
    pub fn recovery(mut self) -> Self {
        self.recovery = true;
        self
    }

    /// Holds the parsers to the first of them, by verdict and by value, and not to the grammar.
    /// The grammar then only makes the inputs, and need be no more than roughly right.
    pub fn compare(mut self) -> Self {
        self.compares = true;
        self
    }

    /// The source of this harness's inputs.
    pub fn generator(&self) -> &Generator {
        &self.generator
    }

    /// Compares the parsers on one input. The finding is not shrunk.
    pub fn check(&self, input: &str) -> Result<(), Box<Finding>> {
        let trial = self.trial(input, Clock::new(&Monitor::default(), None));
        match trial.symptoms.first() {
            Some(symptom) => Err(Box::new(self.finding(input, &trial, symptom))),
            None => Ok(()),
        }
    }

    fn with(
        mut self,
        name: &str,
        role: Role,
        parse: impl Fn(&str) -> Answer + Send + Sync + 'p,
    ) -> Self {
        self.subjects.push(Subject {
            name: name.to_owned(),
            parse: Parse::Here(Box::new(parse)),
            role,
        });
        self
    }

    #[cfg(feature = "programs")]
    pub(crate) fn apart(mut self, name: &str, parser: &'p dyn Apart) -> Self {
        let (parse, role) = (Parse::Apart(parser), Role::Outside);
        self.subjects.push(Subject { name: name.to_owned(), parse, role });
        self
    }

    /// The parser of this number, if it runs in another process.
    pub(crate) fn process(&self, parser: usize) -> Option<&'p dyn Apart> {
        match self.subjects[parser].parse {
            Parse::Here(_) => None,
            Parse::Apart(process) => Some(process),
        }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.generator.model
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.subjects.iter().map(|subject| subject.name.as_str())
    }

    pub(crate) fn parser_named(&self, name: Option<&str>) -> Option<usize> {
        self.names().position(|own| Some(own) == name)
    }

    /// The parsers that are probed. An engine is held to every error and span, so the cases show
    /// all that probes would. Of those that are compared with each other, the first stands for all.
    pub(crate) fn probed(&self) -> Vec<usize> {
        let first_compared = self.subjects.iter().position(|subject| self.is_compared(subject));
        let is_probed = |&parser: &usize| match &self.subjects[parser] {
            subject if self.is_compared(subject) => first_compared == Some(parser),
            subject => subject.role == Role::Outside,
        };
        (0..self.subjects.len()).filter(is_probed).collect()
    }

    fn is_compared(&self, subject: &Subject<'_>) -> bool {
        self.compares || subject.role == Role::Own
    }

    /// Whether every parser shares the reference's nesting limit.
    pub(crate) fn takes_any_depth(&self) -> bool {
        self.subjects.iter().all(Subject::takes_any_depth)
    }
}

impl Debug for Harness<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.names().collect();
        let mut fields = f.debug_struct("Harness");
        fields.field("parsers", &names).finish_non_exhaustive()
    }
}

impl Subject<'_> {
    fn takes_any_depth(&self) -> bool {
        matches!(self.role, Role::Engine | Role::RecoveringEngine)
    }
}

impl Role {
    fn recovers(self) -> bool {
        matches!(self, Self::RecoveringEngine | Self::Outside)
    }
}
