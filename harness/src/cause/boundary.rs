//! How far a fault reaches. An accepted example keeps this, so that a fault cannot grow unseen.

use std::ops::Range;

use super::{
    blame::culprit, diagnosis::Diagnosis, samples::Samples, shape::class_of, suggestion,
    witness::Witness,
};
use crate::{
    Example, Fault,
    generate::folklore,
    numbers::numbers,
    parts::{Part, parts},
    values::Values,
};

/// How many of the rules round the fault are moved to other places, and how many inputs are kept.
const LEVELS: usize = 6;
const ELSEWHERE_LIMIT: usize = 4;

#[derive(Default)]
pub(crate) struct Boundary {
    /// The numbers, or the code points of like characters, that fail in the same place.
    failing: Option<Values>,
    /// The same text in other places, where the parser gets it right.
    elsewhere: Vec<String>,
    /// The rule that would make the grammar say what the parser does.
    pub(crate) rule: Option<String>,
}

impl Boundary {
    /// It is empty if the time runs out, as half of one would mislead.
    pub(super) fn of(
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        diagnosis: &Diagnosis,
    ) -> Self {
        let Some(((hole, filled), control)) =
            diagnosis.hole.as_ref().zip(diagnosis.control.as_ref())
        else {
            return Self::default();
        };
        if diagnosis.symptom.fault.is_slow() {
            return Self::default();
        }
        let (model, text) = (witness.model(), diagnosis.input());
        let failing = failing(witness, diagnosis);
        let control_parts = parts(model, control);
        let innermost = culprit(model, &control_parts, filled).map(|index| &control_parts[index]);
        let outwards = std::iter::successors(innermost, |part| Some(&control_parts[part.parent?]));
        let pair = Pair { bad: &text[hole.clone()], control, filled };
        let mut elsewhere = beside_other_numbers(witness, diagnosis);
        // One rule cannot state a limit that depends on another number.
        let is_independent = elsewhere.is_empty();
        for part in outwards.take(LEVELS) {
            if elsewhere.len() < ELSEWHERE_LIMIT {
                elsewhere.extend(pair.right_elsewhere(witness, samples, part));
            }
        }
        elsewhere.truncate(ELSEWHERE_LIMIT);
        let is_refusal = diagnosis.symptom.fault == Fault::RejectsValid;
        let rule = failing.as_ref().filter(|_| is_refusal && is_independent).and_then(|failing| {
            let (part, rule) = suggestion::rule(model, diagnosis, failing)?;
            let span = part.span.start..part.span.end + filled.len() - hole.len();
            // A rule that the parser takes whole in another place must stay as it is.
            pair.right_elsewhere(witness, samples, &Part { span, ..part })
                .is_empty()
                .then_some(rule)
        });
        if witness.is_late() { Self::default() } else { Self { failing, elsewhere, rule } }
    }

    pub(crate) fn record(&self, example: &mut Example) {
        example.range = self.failing.as_ref().map(Values::to_string);
        example.elsewhere.clone_from(&self.elsewhere);
    }

    /// An input that fails now, and lies outside the boundary that the example has recorded.
    pub(crate) fn breach(
        witness: &mut Witness<'_>,
        example: &Example,
        now: &Diagnosis,
    ) -> Option<String> {
        let recorded = example.range.as_deref().and_then(Values::read);
        let grown = recorded
            .and_then(|recorded| with_value(now, failing(witness, now)?.first_outside(&recorded)?));
        grown.into_iter().chain(example.elsewhere.iter().cloned()).find(|text| witness.shows(text))
    }
}

/// The same number where it passes, beside another value for its neighbour: the 31st of January.
fn beside_other_numbers(witness: &mut Witness<'_>, diagnosis: &Diagnosis) -> Vec<String> {
    let (model, text) = (witness.model(), diagnosis.input());
    let Some((own, _)) = &diagnosis.limit else {
        return Vec::new();
    };
    let mut others = numbers(model, text, &parts(model, text), |_| true);
    others.retain(|other| other.span != own.span && other.width.is_some());
    others.iter().map(|other| other.with(text, 1)).filter(|text| witness.passes(text)).collect()
}

fn failing(witness: &mut Witness<'_>, diagnosis: &Diagnosis) -> Option<Values> {
    if let Some((_, survey)) = &diagnosis.limit {
        return Some(survey.failing.clone());
    }
    let (hole, _) = diagnosis.hole.as_ref()?;
    let [blamed] = Vec::from_iter(diagnosis.input()[hole.clone()].chars())[..] else {
        return None;
    };
    let kind = |c: char| if c.is_ascii_punctuation() { '!' } else { class_of(c) };
    let all = ('\0'..='\u{7f}').chain(folklore::STRAYS.iter().copied()).chain([blamed]);
    let alike =
        all.filter(|&other| kind(other) == kind(blamed)).map(|other| u32::from(other).into());
    let fails =
        |&value: &u128| with_value(diagnosis, value).is_some_and(|text| witness.shows(&text));
    Some(alike.filter(fails).map(|value| value..=value).collect())
}

/// The input with another number or character in the place of the one that is to blame.
fn with_value(diagnosis: &Diagnosis, value: u128) -> Option<String> {
    let (text, (hole, _)) = (diagnosis.input(), diagnosis.hole.as_ref()?);
    Some(match &diagnosis.limit {
        Some((number, _)) => number.with(text, value),
        None => {
            let character = char::from_u32(value.try_into().ok()?)?;
            format!("{}{character}{}", &text[..hole.start], &text[hole.end..])
        }
    })
}

/// A control, and the text that makes it fail when it is put in the `filled` place.
struct Pair<'p> {
    bad: &'p str,
    control: &'p str,
    filled: &'p Range<usize>,
}

impl Pair<'_> {
    /// The failing text of a part of the control, in those of the part's places where it is right.
    fn right_elsewhere(
        &self,
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        part: &Part,
    ) -> Vec<String> {
        let (control, vocabulary) = (self.control, &witness.model().vocabulary);
        let good = &control[part.span.clone()];
        let bad = [
            &control[part.span.start..self.filled.start],
            self.bad,
            &control[self.filled.end..part.span.end],
        ]
        .concat();
        let places = samples.places(part.symbol).into_iter().filter_map(|(before, after)| {
            let [good, bad] = [good, &bad].map(|text| vocabulary.join(&[&before, text, &after]));
            (witness.passes(&good) && witness.is_right(&bad)).then_some(bad)
        });
        places.collect()
    }
}
