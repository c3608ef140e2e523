//! The causes that a person has accepted, and what else they account for.

use super::{Cause, Witness, fields::Fields, place::Place};

#[derive(Default)]
pub(crate) struct Accepted {
    causes: Vec<Cause>,
    fields: Fields,
}

impl Accepted {
    pub(crate) fn add(&mut self, cause: Cause) {
        cause.field.iter().for_each(|field| self.fields.add(field));
        self.causes.push(cause);
    }

    /// Whether accepting these causes accepts this one. Which form of a fault a run meets first is
    /// chance, so the other forms that give an accepted message must pass too.
    pub(crate) fn account_for(&self, witness: &mut Witness<'_>, cause: &Cause) -> bool {
        if self.causes.iter().any(|known| known.covers(cause)) {
            return true;
        }
        let is_worded_alike =
            |known: &&Cause| known.symptom == cause.symptom && known.wording == cause.wording;
        let worded_alike: Vec<_> = self.causes.iter().filter(is_worded_alike).collect();
        // `a=0` twice is a clash of keys, and `a=0` with `a.b=0` one of their parts.
        let is_clash = |cause: &Cause| matches!(cause.place, Place::Clash(_));
        if is_clash(cause) && !cause.wording.is_empty() && worded_alike.iter().any(|c| is_clash(c))
        {
            return true;
        }
        // The 30th of February has two fields to blame, and `0000-13-01` two that are wrong.
        !worded_alike.is_empty() && self.fields.explain(witness, &cause.finding.input)
    }
}
