//! Asking the reference and the parsers about one input.

use quartet_grammars::{ErrorKind, Outcome, SyntaxError};

use super::{Answer, Harness, Parse, Role, answer, compare, panics, wording};
use crate::{
    Example, Fault, Finding, ParserAnswer, clock::Clock, fault::Symptom, parts::is_over_characters,
};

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

impl Harness<'_> {
    pub(crate) fn trial(&self, input: &str, clock: Clock<'_>) -> Trial {
        self.ask(input, self.truth(input), None, clock)
    }

    /// Asks all the parsers, or `only` one and those that it is compared with.
    pub(crate) fn ask(
        &self,
        input: &str,
        truth: Truth,
        only: Option<usize>,
        clock: Clock<'_>,
    ) -> Trial {
        let mut answers = Vec::with_capacity(self.subjects.len());
        let broken = truth.broken.iter();
        let mut symptoms: Vec<_> = broken.map(Symptom::of_reference).collect();
        for (index, subject) in self.subjects.iter().enumerate() {
            let right = truth.for_role(subject.role);
            let wanted = only.is_none_or(|only| only == index || self.is_compared(subject));
            let is_beyond = match right.errors.last().map(|error| error.kind) {
                Some(ErrorKind::TooDeep) => !subject.takes_any_depth(),
                // The reference has given up, and so has no verdict to hold anyone to.
                Some(ErrorKind::TooAmbiguous) => !self.compares,
                _ => false,
            };
            if !wanted || truth.broken.is_some() || is_beyond {
                answers.push(None);
                continue;
            }
            let answer = match &subject.parse {
                Parse::Here(parse) => panics::catch(|| parse(input)).unwrap_or_else(Answer::Panic),
                Parse::Apart(process) => Answer::Reply(process.ask(input, clock)),
            };
            let difference = match self.compares {
                true => compare::between_parsers(&answer, &answers),
                false => compare::difference(&answer, right, &answers),
            };
            // Where the rules are not the whole truth, the error is only one tool's way to put it.
            let has_caveats = || !self.model().reference.grammar().caveats().is_empty();
            let difference = difference.filter(|(fault, _)| {
                !(fault.is_about_errors() && subject.role == Role::Outside && has_caveats())
            });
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
        // A tree with a leaf for each character says little, at great length.
        let is_wordy = symptom.fault != Fault::Tree && is_over_characters(self.model());
        if truth.error().is_none() && (self.compares || is_wordy) {
            right = answer::verb(true).to_owned();
        }
        if let Some((_, why)) = &truth.broken {
            right = format!("{why}; {right}");
        }
        let reference = if self.compares { "(the grammar)" } else { "reference" };
        let answer = |parser: Option<usize>, text: String| ParserAnswer {
            parser: parser.map_or(reference, |i| &self.subjects[i].name).into(),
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
            can_be_accepted: true,
            rules: Vec::new(),
            guessed_token: None,
            examples: vec![Example {
                parser: symptom.parser.map(|index| self.subjects[index].name.clone()),
                message: trial.message(symptom),
                ..Example::new(symptom.fault, input)
            }],
        }
    }
}

impl Trial {
    /// Whether each parser accepts. `None` where it gave no verdict.
    pub(crate) fn verdicts(&self) -> impl ExactSizeIterator<Item = Option<bool>> {
        self.answers.iter().map(|answer| answer.as_ref()?.accepts())
    }

    /// Whether any parser had an opinion.
    pub(crate) fn is_answered(&self) -> bool {
        !self.symptoms.is_empty() || self.verdicts().any(|verdict| verdict.is_some())
    }

    /// Whether the parser accepts, and nothing is wrong with its answer.
    pub(crate) fn is_passed_by(&self, parser: Option<usize>) -> bool {
        parser.is_some_and(|index| self.verdicts().nth(index) == Some(Some(true)))
            && self.symptoms.iter().all(|symptom| symptom.parser != parser)
    }

    /// What was said by the parser with the symptom or, if it alone accepts, by the first.
    pub(crate) fn message(&self, symptom: &Symptom) -> Option<String> {
        let own = self.answers[symptom.parser?].as_ref()?.message();
        let first = || self.answers.iter().flatten().find_map(Answer::message);
        own.or_else(|| first().filter(|_| symptom.fault == Fault::Verdict))
    }

    pub(crate) fn wording(&self, symptom: &Symptom, input: &str) -> String {
        self.message(symptom).map(|message| wording(&message, input)).unwrap_or_default()
    }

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
