//! Whether two inputs with a wrong error seem to have one cause. No control can say: one is
//! accepted, and so has no error to get wrong.
//!
//! Shrinking leaves everything plain but what the fault needs. So an odd spelling that is left is
//! the cause, wherever it stands. Without one, the cause is the place where the parser and the
//! reference part ways or, if that is unknown, the shape of the whole input.

use std::collections::BTreeSet;

use quartet_grammars::{MAX_DEPTH, Token};

use super::shape::{Shape, class_of, oddities, shape};
use crate::{
    Fault,
    generate::Model,
    judge::{Symptom, Trial},
};

pub(super) struct Signature {
    symptom: Symptom,
    shape: Shape,
    oddities: BTreeSet<Shape>,
    parting: Option<Site>,
    /// Long enough for size or depth to be the cause.
    is_long: bool,
}

/// A place in an input: the token before it, and the class of the character there.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Site {
    after: Option<usize>,
    found: Option<char>,
}

impl Site {
    fn new(model: &Model, input: &str, at: usize) -> Self {
        let before = model.reference.lexer().tokens(input).take_while(|t| t.span.end() <= at);
        let found = input.get(at..).and_then(|rest| rest.chars().next()).map(class_of);
        Self { after: before.filter_map(Token::terminal).last(), found }
    }
}

impl Signature {
    pub(super) fn new(model: &Model, input: &str, symptom: &Symptom, trial: &Trial) -> Self {
        Self {
            symptom: symptom.clone(),
            shape: shape(input),
            oddities: oddities(model, input),
            parting: trial.parting(symptom).map(|at| Site::new(model, input, at)),
            is_long: input.len() > MAX_DEPTH,
        }
    }

    /// Whether this cause accounts for `other`, whose fault is no graver.
    pub(super) fn explains(&self, other: &Self) -> bool {
        let (known, new) = (&self.symptom, &other.symptom);
        let after = |signature: &Self| signature.parting.map(|site| site.after);
        match (known.fault, new.fault) {
            _ if known.parser != new.parser => false,
            // One that stops at a good token doesn't expect it either.
            (Fault::RejectsValid, Fault::Expected) if self.parting.is_some() => {
                let found = new.detail.chars().next().map(class_of);
                self.parting == Some(Site { after: after(other).flatten(), found })
                    || !self.oddities.is_empty() && self.oddities == other.oddities
            }
            _ if !new.detail.is_empty() => known == new,
            _ if !self.oddities.is_empty() && self.oddities == other.oddities => true,
            _ if known == new && (self.shape == other.shape || self.is_long && other.is_long) => {
                true
            }
            // A parser that goes on past an error also expects too much there.
            (Fault::AcceptsInvalid, Fault::Expected) => after(self) == after(other),
            (Fault::AcceptsInvalid | Fault::RejectsValid, Fault::Offset) => self.parts_as(other),
            (Fault::AcceptsInvalid | Fault::RejectsValid, _) => false,
            _ => known == new && self.oddities == other.oddities && self.parts_as(other),
        }
    }

    pub(super) fn is_odd_like(&self, other: &Self) -> bool {
        !self.oddities.is_empty() && self.is_spelt_like(other)
    }

    pub(super) fn is_spelt_like(&self, other: &Self) -> bool {
        self.oddities == other.oddities
    }

    fn parts_as(&self, other: &Self) -> bool {
        self.parting.is_some() && self.parting == other.parting
    }
}
