//! A shrunk input with its cause, and all that goes with it.

use std::{ops::Range, rc::Rc};

use super::{
    blame::{self, Blame, Cause, Field},
    clash,
    contrast::Contrast,
    cures::{Cure, joins},
    errors,
    mends::{Mend, field_of},
    rest::ignores_rest,
    samples::Samples,
    shape::{class_of, oddities, outline},
    witness::Witness,
};
use crate::{
    Fault, Finding,
    fault::Symptom,
    numbers::{Number, Survey, numbers},
    parts::parts,
    symbols::Symbol,
};

/// From here on a limit is the size of a machine type, which is the same in any rule and radix.
const LARGE: u128 = 1 << 31;

pub(crate) struct Diagnosis {
    pub(crate) symptom: Symptom,
    /// Of this one input, without its control.
    pub(crate) finding: Finding,
    pub(crate) wording: Rc<str>,
    pub(crate) control: Option<String>,
    /// One cause, but for a wrong error, which may be put down to any of several.
    causes: Vec<Cause>,
    /// The causes of the wrong errors that come with a wrong verdict.
    brings: Vec<Cause>,
    seat: Seat,
    /// The bytes that the control has something else for, and the bytes that it has there.
    pub(super) hole: Option<(Range<usize>, Range<usize>)>,
    /// The number that is past its limit, if that is the blame.
    pub(super) limit: Option<(Number, Survey)>,
    pub(super) mend: Option<Mend>,
}

/// Where a cause has shown. A finding has an example for each place, and accepts no other.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Seat {
    Anywhere,
    Part(Symbol),
    Field(Field),
    /// Any number that needs more than so many bits.
    Bits(u32),
}

impl Diagnosis {
    /// Whether the other has this cause.
    pub(crate) fn explains(&self, other: &Self) -> bool {
        other.causes.iter().any(|cause| self.causes.contains(cause) || self.brings.contains(cause))
    }

    /// Whether the other has this cause, and shows it in no new place and with no new message.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        let is_alike = self.wording == other.wording && self.seat == other.seat;
        self.explains(other) && (is_alike || other.symptom.fault.is_about_errors())
    }

    pub(crate) fn input(&self) -> &str {
        &self.finding.input
    }

    /// Whether its mend takes out just this fault, in whatever input.
    pub(crate) fn has_mend(&self) -> bool {
        self.mend.is_some() && self.distance() <= 1
    }

    /// About how many bytes its control differs in. Past one, it may be curing several faults.
    pub(crate) fn distance(&self) -> usize {
        match (&self.control, &self.hole, &self.limit) {
            (None, ..) => usize::MAX,
            (_, Some((hole, filled)), None) => {
                self.input()[hole.clone()].chars().count().max(filled.len())
            }
            _ => 1,
        }
    }

    /// Whether the fault lies in how something is spelt, and not in the build of the whole input.
    pub(super) fn may_be_spelling(&self) -> bool {
        let is_structural =
            |cause: &Cause| matches!(cause.blame, Blame::Twins | Blame::Top | Blame::Rest);
        !self.causes.iter().any(is_structural)
    }

    /// `None` if `text` doesn't show the symptom when it is tried again.
    pub(super) fn new(
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        text: &str,
    ) -> Option<Self> {
        let mut diagnosis = Self::of_whole(witness, text)?;
        let Symptom { fault, detail, .. } = &diagnosis.symptom;
        if !fault.has_controls() || !detail.is_empty() {
            return Some(diagnosis);
        } else if ignores_rest(witness, text) {
            diagnosis.causes[0].blame = Blame::Rest;
            return Some(diagnosis);
        }
        let Some(contrast) = Contrast::nearest(witness, samples, text) else {
            return Some(diagnosis);
        };
        diagnosis.control = Some(contrast.control());
        if let Some((symbol, _)) = clash::find(witness, samples, text) {
            (diagnosis.causes[0].blame, diagnosis.mend) = (Blame::Twins, Some(Mend::Twins(symbol)));
            return Some(diagnosis);
        }
        match contrast.cure {
            Cure::Wrap(before, after) => {
                diagnosis.causes[0].blame = Blame::Top;
                diagnosis.mend = Some(Mend::Wrap(before, after));
            }
            Cure::Change(hole, good) => match diagnosis.of_limit(witness, &hole) {
                Some(at_limit) => diagnosis = at_limit,
                None => diagnosis.blame_text(witness, hole, &good),
            },
        }
        Some(diagnosis)
    }

    /// As much as can be said without a control.
    fn of_whole(witness: &mut Witness<'_>, text: &str) -> Option<Self> {
        let (harness, model, symptom) = (witness.harness, witness.model(), witness.symptom.clone());
        let trial = harness.trial(text, witness.clock);
        witness.questions += 1;
        trial.symptoms.contains(&symptom).then_some(())?;
        let wording: Rc<str> = trial.wording(&symptom, text).into();
        let cause = |fault, blame| Cause { parser: symptom.parser, fault, blame };
        let of_errors = errors::blames(model, text, &symptom, &trial).into_iter();
        let of_errors = of_errors.map(|blame| cause(Fault::Error, blame)).collect();
        let blame = match () {
            () if !symptom.detail.is_empty() => Blame::Named(symptom.detail.clone()),
            () if text.len() > Contrast::LONGEST => {
                Blame::Size(wording.clone(), oddities(model, text))
            }
            () => Blame::Whole(outline(text)),
        };
        let (causes, brings) = match symptom.fault.is_about_errors() {
            true => (of_errors, Vec::new()),
            false => (vec![cause(symptom.fault, blame)], of_errors),
        };
        let finding = harness.finding(text, &trial, &symptom);
        let (control, hole, limit, mend) = Default::default();
        let seat = Seat::Anywhere;
        Some(Self { symptom, finding, wording, control, causes, brings, seat, hole, limit, mend })
    }

    /// If the hole is in a number that has a limit: the input just past it, beside the one at it.
    fn of_limit(&self, witness: &mut Witness<'_>, hole: &Range<usize>) -> Option<Self> {
        let (model, text) = (witness.model(), self.input());
        let parts = parts(model, text);
        let meets = |span: &Range<usize>| span.start < hole.end && hole.start < span.end;
        let numbers = numbers(model, text, &parts, |_| true);
        let number = numbers.into_iter().find(|number| meets(&number.span))?;
        let survey = number.survey(model, text, |text| witness.shows(text));
        let value = number.value(text);
        let (low, high) =
            survey.failing.ranges().find(|&(low, high)| (low..=high).contains(&value))?;
        let (past, at) = match low.checked_sub(1).filter(|&at| survey.passing.contains(at)) {
            Some(at) => (low, at),
            None => (high, high.checked_add(1)?),
        };
        let (mut input, control) = (number.with(text, past), number.with(text, at));
        witness.passes(&control).then_some(())?;
        // The 32nd of February and the 29th may be two checks.
        if witness.wording(&input).as_ref() != Some(&self.wording) {
            input = text.to_owned();
        }
        let field = field_of(&number, &parts, text);
        let mut diagnosis = Self::of_whole(witness, &input)?;
        let place = self.wording.is_empty().then_some(field);
        diagnosis.causes[0].blame = Blame::Number(self.wording.clone(), place);
        // The least negative number is one further from nought than the greatest positive one.
        diagnosis.seat =
            if past >= LARGE { Seat::Bits((past - 2).ilog2()) } else { Seat::Field(field) };
        diagnosis.control = Some(control);
        diagnosis.mend = Some(Mend::Number(field, survey.passing.clone()));
        let span = number.span.start..number.span.end + input.len() - text.len();
        diagnosis.hole = Some((span.clone(), span.start..span.start + number.spell(at).len()));
        diagnosis.limit = Some((number.moved_to(span), survey));
        Some(diagnosis)
    }

    fn blame_text(&mut self, witness: &mut Witness<'_>, hole: Range<usize>, good: &str) {
        let (model, text) = (witness.model(), &self.finding.input);
        let control = Cure::Change(hole.clone(), good.to_owned()).apply(text);
        let (bad, filled) = (&text[hole.clone()], hole.start..hole.start + good.len());
        self.hole = Some((hole.clone(), filled.clone()));
        if blame::is_gap(witness, bad, &control, &filled) {
            let mut classes: Vec<_> = bad.chars().map(class_of).collect();
            classes.dedup();
            self.causes[0].blame = Blame::Text(None, classes);
            return;
        }
        // The failing text's own derivation says more, if it has one.
        let own = parts(model, text);
        let is_sentence = !own.is_empty();
        let (source, parts, place) = match is_sentence {
            true => (text, own, &hole),
            false => (&control, parts(model, &control), &filled),
        };
        // A digit too many belongs to the number that it joins.
        let is_joined = place.is_empty() && joins(text, &(hole.start..hole.start)) > 0;
        let home = place.start - usize::from(is_joined)..place.end;
        let Some(part) = blame::culprit(model, &parts, &home).map(|index| &parts[index]) else {
            return;
        };
        let with = |middle: &str| {
            [&source[part.span.start..place.start], middle, &source[place.end..part.span.end]]
                .concat()
        };
        let symbol = part.symbol;
        let outwards = std::iter::successors(Some(part), |part| Some(&parts[part.parent?]));
        let rules: Vec<_> = outwards.map(|part| part.symbol).collect();
        self.causes[0].blame = blame::of_text(witness, (text, &hole), good, (&rules, &with(bad)));
        self.seat = Seat::Part(symbol);
        self.mend = is_sentence.then(|| match Vec::from_iter(bad.chars())[..] {
            [character] => Mend::Character(symbol, character, good.to_owned()),
            _ => Mend::Text(symbol, with(bad), with(good)),
        });
    }
}
