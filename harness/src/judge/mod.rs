//! From an input to a verdict: what each parser answers, and how that differs from the reference.

mod answer;
mod compare;
mod fault;
mod panics;

use std::fmt::{self, Debug};

use quartet_grammars::{ErrorKind, Grammar, GrammarError, Outcome, SyntaxError, Tree};

pub(crate) use answer::Answer;
pub use answer::{Reply, ReportedError};
pub use fault::Fault;
pub(crate) use fault::Symptom;

use crate::{Finding, Generator, ParserAnswer, generate::Model};

/// The name under which the reference's answer is shown.
const REFERENCE: &str = "reference";

struct Subject<'p> {
    name: String,
    parse: Box<dyn Fn(&str) -> Answer + Send + Sync + 'p>,
    role: Role,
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
}

type Abstraction<'p> = dyn Fn(&Tree) -> Tree + Send + Sync + 'p;

/// What the reference says of one input.
pub(crate) struct Truth {
    plain: Outcome,
    recovered: Option<Outcome>,
    /// What the reference itself got wrong.
    broken: Option<(Fault, String)>,
}

/// Everything that was said of one input.
pub(crate) struct Trial {
    pub(crate) truth: Truth,
    /// One for each parser; `None` where it wasn't asked.
    answers: Vec<Option<Answer>>,
    pub(crate) symptoms: Vec<Symptom>,
}

impl<'p> Harness<'p> {
    /// A harness with no parsers yet. This fails if the grammar's patterns can't be compiled.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        Ok(Self {
            generator: Generator::new(grammar)?,
            subjects: Vec::new(),
            abstraction: None,
            recovery: false,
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

    /// The source of this harness's inputs.
    pub fn generator(&self) -> &Generator {
        &self.generator
    }

    /// Compares the parsers on one input. The finding is not shrunk.
    pub fn check(&self, input: &str) -> Result<(), Box<Finding>> {
        let trial = self.trial(input);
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
        self.subjects.push(Subject { name: name.to_owned(), parse: Box::new(parse), role });
        self
    }

    pub(crate) fn model(&self) -> &Model {
        &self.generator.model
    }

    /// Whether every parser shares the reference's nesting limit.
    pub(crate) fn takes_any_depth(&self) -> bool {
        self.subjects.iter().all(Subject::takes_any_depth)
    }

    pub(crate) fn trial(&self, input: &str) -> Trial {
        self.ask(input, self.truth(input), None)
    }

    /// Asks all the parsers, or `only` the one with a symptom and those that it is compared with.
    pub(crate) fn ask(&self, input: &str, truth: Truth, only: Option<&Symptom>) -> Trial {
        let mut answers = Vec::with_capacity(self.subjects.len());
        let broken = truth.broken.iter();
        let mut symptoms: Vec<_> = broken.map(Symptom::of_reference).collect();
        for (index, subject) in self.subjects.iter().enumerate() {
            let right = truth.for_role(subject.role);
            let wanted = only.is_none_or(|s| s.parser == Some(index) || subject.role == Role::Own);
            let too_deep = right.errors.last().map(|error| error.kind) == Some(ErrorKind::TooDeep);
            if !wanted || truth.broken.is_some() || too_deep && !subject.takes_any_depth() {
                answers.push(None);
                continue;
            }
            let answer = panics::catch(|| (subject.parse)(input)).unwrap_or_else(Answer::Panic);
            let difference = compare::difference(&answer, right, &answers);
            symptoms.extend(difference.map(|(fault, detail)| Symptom {
                parser: Some(index),
                fault,
                detail,
            }));
            answers.push(Some(answer));
        }
        Trial { truth, answers, symptoms }
    }

    pub(crate) fn truth(&self, input: &str) -> Truth {
        panics::catch(|| self.consult_reference(input)).unwrap_or_else(|panic| Truth {
            plain: Outcome::new(None, Vec::new()),
            recovered: None,
            broken: Some((Fault::Panic, panic.to_string())),
        })
    }

    fn consult_reference(&self, input: &str) -> Truth {
        let reference = self.generator.reference();
        let mut plain = Outcome::from(reference.parse(input));
        let mut recovered = self.recovery.then(|| reference.recover(input)).flatten();
        let unsound = recovered.as_ref().and_then(|r| compare::unsound_recovery(r, &plain));
        recovered = recovered.filter(|_| self.subjects.iter().any(|s| s.role.recovers()));
        let trees = recovered.iter_mut().chain([&mut plain]);
        let mut nests = true;
        for tree in trees.filter_map(|outcome| outcome.tree.as_mut()) {
            if let Some(convert) = &self.abstraction {
                *tree = convert(tree);
            }
            nests &= compare::spans_nest(tree, input);
        }
        let broken = unsound.or((!nests).then_some("a node's span is outside its parent's"));
        Truth { plain, recovered, broken: broken.map(|why| (Fault::Invariant, why.to_owned())) }
    }

    pub(crate) fn finding(&self, input: &str, trial: &Trial, symptom: &Symptom) -> Finding {
        let truth = &trial.truth;
        let role = symptom.parser.map_or(Role::Outside, |i| self.subjects[i].role);
        let with_spans = matches!(symptom.fault, Fault::Span | Fault::Invariant);
        let mut right = answer::describe(truth.for_role(role), with_spans);
        if let Some((_, why)) = &truth.broken {
            right = format!("{why}; {right}");
        }
        let answer = |parser: Option<usize>, text: String| ParserAnswer {
            parser: parser.map_or(REFERENCE, |i| &self.subjects[i].name).into(),
            text,
            wrong: trial.symptoms.iter().any(|s| s.parser == parser),
        };
        let others = trial.answers.iter().enumerate();
        let others =
            others.filter_map(|(i, a)| Some(answer(Some(i), a.as_ref()?.text(with_spans))));
        Finding {
            fault: symptom.fault,
            input: input.to_owned(),
            similar: Vec::new(),
            answers: [answer(None, right)].into_iter().chain(others).collect(),
            repeats: true,
        }
    }
}

impl Debug for Harness<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.subjects.iter().map(|subject| &subject.name).collect();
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

impl Trial {
    /// The offset of the first error that only the reference or only the parser has, if it is known.
    pub(crate) fn parting(&self, symptom: &Symptom) -> Option<usize> {
        let given = self.answers[symptom.parser?].as_ref()?.offsets();
        let recovered = self.truth.recovered.as_ref().unwrap_or(&self.truth.plain);
        let right: Vec<usize> = recovered.errors.iter().map(|error| error.at).collect();
        let agreed = given.iter().zip(&right).take_while(|(a, b)| a == b).count();
        match symptom.fault {
            Fault::Expected => right.first().copied(),
            Fault::AcceptsInvalid | Fault::RejectsValid | Fault::Offset | Fault::Error => {
                given.get(agreed).into_iter().chain(right.get(agreed)).min().copied()
            }
            _ => None,
        }
    }
}

impl Truth {
    /// The plain parse's error, unless the input is a sentence.
    pub(crate) fn error(&self) -> Option<&SyntaxError> {
        self.plain.errors.first()
    }

    fn for_role(&self, role: Role) -> &Outcome {
        let recovered = self.recovered.as_ref().filter(|_| role.recovers());
        recovered.unwrap_or(&self.plain)
    }
}
