//! The blame for a wrong error. No control can show it, since a control has no error to get wrong.
//!
//! Shrinking leaves everything plain but what the fault needs. So an odd spelling that is left is
//! to blame, wherever it stands, and so is the place where the parser and the reference part ways.

use quartet_grammars::MAX_DEPTH;

use super::{
    blame::Blame,
    shape::{class_of, oddities, shape},
};
use crate::{Fault, fault::Symptom, generate::Model, judge::Trial, symbols::terminal_of};

/// For an input with a wrong error, all that it may be blamed on. For one with a wrong verdict,
/// the blame for the wrong errors that must come with it.
pub(super) fn blames(model: &Model, input: &str, symptom: &Symptom, trial: &Trial) -> Vec<Blame> {
    let parting = trial.parting(symptom).map(|at| {
        let before = model.reference.lexer().tokens(input).take_while(|t| t.span.end() <= at);
        let found = input.get(at..).and_then(|rest| rest.chars().next());
        (before.filter_map(terminal_of).last(), found.map(class_of))
    });
    let odd = Some(oddities(model, input)).filter(|odd| !odd.is_empty()).map(Blame::Spelling);
    let site = parting.map(|(after, found)| Blame::Site(after, found));
    let after = parting.map(|(after, _)| Blame::After(after));
    let whole = match input.len() > MAX_DEPTH {
        true => Blame::Size("".into(), Default::default()),
        false => Blame::Whole(shape(input)),
    };
    let blames = match (symptom.fault, symptom.detail.chars().next()) {
        // A parser that stops at a good token doesn't expect it either.
        (Fault::Expected, Some(first)) => {
            let site = parting.map(|(after, _)| Blame::Site(after, Some(class_of(first))));
            vec![Some(Blame::Named(symptom.detail.clone())), odd, site]
        }
        // One that goes on past an error also expects too much there.
        (Fault::Expected, None) => vec![odd, after, Some(whole)],
        (Fault::AcceptsInvalid, _) => vec![odd, after, site],
        (Fault::Offset | Fault::Error, _) => vec![odd, site, Some(whole)],
        _ => vec![odd, site],
    };
    blames.into_iter().flatten().collect()
}
