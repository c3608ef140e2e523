//! From a failing input to its cause.
//!
//! A cause is what is left when an input has been shrunk beside a control (see [`contrast`]): the
//! kind of fault, the wording of the parser's message, and the [`Place`] where the two differ. No
//! seed goes into it, so one run can recognise what another has found.

mod accepted;
mod clash;
mod contrast;
mod cures;
mod fields;
mod place;
mod remedies;
mod samples;
mod shape;
mod signature;
mod witness;
mod wording;

use std::{collections::HashSet, rc::Rc};

pub(crate) use accepted::Accepted;
use contrast::{Contrast, expected};
use cures::Cure;
use fields::{Field, Fields};
use place::{Culprit, Place, ignores_rest, shrink_ignored};
use quartet_grammars::Symbol;
pub(crate) use remedies::Remedies;
use samples::Samples;
pub(crate) use shape::{class_of, outline};
use signature::Signature;
pub(crate) use witness::Witness;
pub(crate) use wording::wording;

use crate::{
    Fault, Finding,
    generate::Model,
    judge::Symptom,
    parts::{is_over_characters, parts},
    shrink::complexity,
};

/// The longest input whose control is looked for. One over half as long is first shrunk without.
const LONGEST_CONTRAST: usize = 112;

/// How often an input gets a nearer control and is shrunk again.
const ROUNDS: usize = 8;

/// The most controls that are looked for, for one input.
const CONTROLS: usize = 10;

/// One way to show a fault.
pub(crate) struct Cause {
    pub(crate) symptom: Symptom,
    pub(crate) finding: Finding,
    pub(crate) wording: Rc<str>,
    pub(crate) control: Option<String>,
    place: Place,
    /// The text that the control has something else for.
    blamed: String,
    /// Whether that text is a matter for a lexer, which treats it alike wherever it stands.
    is_lexical: bool,
    /// The number that is out of range, if that is the fault.
    field: Option<Field>,
    signature: Signature,
}

impl Cause {
    /// Whether the other is this cause again. This errs on the side of no.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        match other.symptom.fault.is_about_errors() {
            true => self.signature.explains(&other.signature),
            false if self.symptom != other.symptom => false,
            false if self.symptom.fault == Fault::Panic => true,
            false => self.wording == other.wording && self.place == other.place,
        }
    }

    /// Whether the two are shown as one finding: one mistake in a parser is likely to give both.
    pub(crate) fn is_akin_to(&self, other: &Self) -> bool {
        let is_same_input = self.finding.input == other.finding.input;
        // Several parsers with one fault on one input are shown side by side anyway.
        if self.covers(other) || is_same_input && self.symptom.fault == other.symptom.fault {
            return true;
        }
        let is_overlooked = self.symptom.fault == Fault::AcceptsInvalid;
        self.symptom == other.symptom
            && match (&self.place, &other.place) {
                (Place::Clash(_), Place::Clash(_)) => true,
                _ if self.wording != other.wording => false,
                (Place::Long(_), Place::Long(_)) => self.signature.is_spelt_like(&other.signature),
                _ if is_overlooked && self.signature.is_odd_like(&other.signature) => true,
                (
                    Place::Part { symbol, outline, within },
                    Place::Part { symbol: theirs, outline: their_outline, within: their_rules },
                ) if symbol == theirs && (self.is_lexical || within == their_rules) => {
                    // If no escape is taken, each of them blames its backslash.
                    let is_mark = self.blamed.starts_with(|c: char| !c.is_numeric());
                    outline == their_outline
                        || !is_overlooked && is_mark && self.blamed == other.blamed
                }
                _ => false,
            }
    }
}

/// Works out causes, and learns from them where else to search.
pub(crate) struct Inquiry<'m> {
    samples: Samples<'m>,
    pub(crate) remedies: Remedies,
    pub(crate) fields: Fields,
    /// Inputs near the causes so far, which are still to be tried.
    pub(crate) leads: Vec<String>,
    /// The wordings of the clashes that have given leads.
    clashes: HashSet<Rc<str>>,
}

impl<'m> Inquiry<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        let (remedies, fields, leads, clashes) = Default::default();
        Self { samples: Samples::new(model), remedies, fields, leads, clashes }
    }

    /// Shrinks a failing input, and keeps to its fault.
    pub(crate) fn shrink(&self, witness: &mut Witness<'_>, mut text: String) -> String {
        if !witness.symptom.fault.has_controls() {
            return self.shrink_freely(witness, text);
        }
        if text.len() > LONGEST_CONTRAST / 2 && !ignores_rest(witness, &text) {
            text = self.shrink_alone(witness, text);
        }
        if ignores_rest(witness, &text) {
            return shrink_ignored(witness, &text);
        }
        // `""` fails twice over if scalars at the top do, and `[""]` only once.
        text = self.remedies.apply(&text).filter(|text| witness.shows(text)).unwrap_or(text);
        if witness.symptom.fault == Fault::AcceptsInvalid && text.len() <= LONGEST_CONTRAST {
            // Whatever follows the first overlooked error may be another.
            let at = witness.model().reference.accept(&text).err().map_or(0, |error| error.at);
            let mut ends = text.char_indices().map(|(end, _)| end).filter(|&end| end > at);
            let end = ends.find(|&end| witness.shows(&text[..end]));
            text.truncate(end.unwrap_or(text.len()));
        }
        for _ in 0..ROUNDS {
            let simpler = self.simpler(witness, &text);
            match simpler.or_else(|| self.contrast(witness, &text)?.parted(witness, &self.samples))
            {
                Some(next) => text = next,
                None => break,
            }
        }
        witness.tidy(text)
    }

    fn simpler(&self, witness: &mut Witness<'_>, text: &str) -> Option<String> {
        let is_simpler = |result: &String| complexity(result) < complexity(text);
        let Some(nearest) = self.contrast(witness, text) else {
            let is_short = text.len() <= LONGEST_CONTRAST;
            return is_short.then(|| self.shrink_alone(witness, text.into())).filter(is_simpler);
        };
        let shrink = |witness: &mut Witness<'_>, contrast: Contrast| {
            Some(contrast.shrink(witness, &self.samples, &self.remedies)).filter(is_simpler)
        };
        shrink(witness, nearest).or_else(|| match clash::shrink(witness, &self.samples, text) {
            Some(clash) => Some(clash).filter(is_simpler),
            // One control can stand in the way of a change that another allows.
            None => {
                let others = Contrast::find(witness, &self.samples, text, CONTROLS);
                let mut others = others.into_iter().skip(1);
                let others = [others.next(), others.last()];
                others.into_iter().flatten().find_map(|other| shrink(witness, other))
            }
        })
    }

    /// Shrinks a failing input to whatever has the same symptom.
    pub(crate) fn shrink_freely(&self, witness: &mut Witness<'_>, text: String) -> String {
        let text = witness.shrink(text, |witness, text, _| witness.shows(text));
        witness.tidy(text)
    }

    /// Without a control, the message and the reference's error must stay as they are.
    fn shrink_alone(&self, witness: &mut Witness<'_>, text: String) -> String {
        let model = witness.model();
        let is_overlooked = witness.symptom.fault == Fault::AcceptsInvalid;
        let error = |text: &str| is_overlooked.then(|| expected(model, text));
        let (wording, first_error) = (witness.wording(&text), error(&text));
        let needed = self.remedies.needed_in(&text);
        let outlasts = self.remedies.is_outlasted_by(witness, &text);
        witness.shrink(text, |witness, text, _| {
            witness.wording(text).is_some_and(|words| Some(words) == wording)
                && self.remedies.needed_in(text) <= needed
                && error(text) == first_error
                && !ignores_rest(witness, text)
                && (!outlasts || self.remedies.is_outlasted_by(witness, text))
        })
    }

    fn contrast(&self, witness: &mut Witness<'_>, text: &str) -> Option<Contrast> {
        (text.len() <= LONGEST_CONTRAST)
            .then(|| Contrast::find(witness, &self.samples, text, 1).pop())?
    }

    /// The cause of a shrunk input. `None` if it doesn't show the symptom when it is tried again.
    pub(crate) fn cause(&mut self, witness: &mut Witness<'_>, text: &str) -> Option<Cause> {
        let (harness, symptom) = (witness.harness, witness.symptom.clone());
        let trial = harness.trial(text, witness.clock);
        trial.symptoms.contains(&symptom).then_some(())?;
        let mut cause = Cause {
            finding: harness.finding(text, &trial, &symptom),
            wording: trial.wording(&symptom, text).into(),
            control: None,
            place: Place::of_whole(text, text.len() > LONGEST_CONTRAST),
            blamed: String::new(),
            is_lexical: false,
            field: None,
            signature: Signature::new(harness.model(), text, &symptom, &trial),
            symptom,
        };
        if ignores_rest(witness, text) {
            cause.place = Place::Rest;
            self.samples.wraps.iter().for_each(|(a, b)| self.remedies.add_wrap(a, b));
        } else if cause.symptom.fault == Fault::Offset && text.len() <= LONGEST_CONTRAST {
            // A parser that reads past an error may accept the text that it has got through.
            self.leads.extend(text.char_indices().map(|(end, _)| text[..end].to_owned()));
        } else if cause.symptom.fault.has_controls()
            && let Some(contrast) = self.contrast(witness, text)
        {
            self.locate(witness, &contrast, &mut cause);
        }
        Some(cause)
    }

    fn locate(&mut self, witness: &mut Witness<'_>, contrast: &Contrast, cause: &mut Cause) {
        let (text, control) = (&contrast.text, contrast.control());
        if let Some((symbol, _)) = clash::find(witness, &self.samples, text) {
            if self.clashes.insert(cause.wording.clone()) {
                self.leads.extend(clash::neighbours(witness, &self.samples, text));
            }
            (cause.place, cause.control) = (Place::Clash(symbol), Some(control));
            return;
        }
        let Culprit { place, texts: (bad, good) } = Culprit::of(witness, contrast);
        match (&contrast.cure, &place) {
            (Cure::Wrap(before, after), _) => self.remedies.add_wrap(before, after),
            (Cure::Change(hole, _), place) => {
                cause.blamed = text[hole.clone()].to_owned();
                cause.is_lexical = is_over_characters(witness.model())
                    || matches!(place, Place::Part { symbol: Symbol::Terminal(_), .. });
                let is_plain = matches!(place, Place::Part { symbol, .. }
                    if !bad.is_empty() && self.samples.of(*symbol).first() == Some(&bad));
                let is_respelt = matches!(place, Place::Part { symbol, .. }
                if parts(witness.model(), &control).iter().any(|part| {
                    part.symbol == *symbol && control[part.span.clone()] == good
                }));
                if let Place::Part { symbol, .. } = place
                    && is_over_characters(witness.model())
                {
                    cause.field = Field::new(*symbol, &bad, &good);
                    cause.field.iter().for_each(|field| self.fields.add(field));
                }
                if is_plain && is_respelt && self.remedies.add_swap(bad, good) {
                    self.leads.extend(remedies::probes(&control));
                }
            }
        }
        (cause.place, cause.control) = (place, Some(control));
    }
}
