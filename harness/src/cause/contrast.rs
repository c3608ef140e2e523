//! A failing input beside a passing one, its control, and how to shrink the two together.
//!
//! Left to itself, shrinking slides from one fault to another: `[""]` becomes `""` and then `0`, if
//! the parser refuses both empty strings and scalars at the top. But `[""]` has the control `["0"]`.
//! A change is made to both, and counts only if the one still fails and the other still passes. So
//! dropping the brackets doesn't count, and the result needs no fault but its own.

use std::{collections::HashMap, ops::Range};

use super::{
    cures::{self, Cure, joins},
    mends::Mends,
    rest::{JUNK, ignores_rest},
    samples::Samples,
    witness::Witness,
};
use crate::{
    Fault,
    generate::Model,
    parts::{Part, is_over_characters, parts},
    shrink::{Edit, complexity},
};

/// The most questions that go into finding one control.
const QUESTION_LIMIT: usize = 600;

/// The most ways that are tried to mend one fault of two.
const PARTINGS: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Contrast {
    pub(super) text: String,
    pub(super) cure: Cure,
    /// About how many characters the cure changes.
    size: usize,
}

impl Contrast {
    /// The longest input whose control is looked for.
    pub(super) const LONGEST: usize = 112;

    pub(super) fn nearest(
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        text: &str,
    ) -> Option<Self> {
        (text.len() <= Self::LONGEST).then(|| Self::find(witness, samples, text, 1).pop())?
    }

    /// Finds the nearest control of a failing text, and others as near, up to `count` in all.
    pub(super) fn find(
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        text: &str,
        count: usize,
    ) -> Vec<Self> {
        Self::within(witness, samples, text, count, usize::MAX)
    }

    fn within(
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        text: &str,
        count: usize,
        mut nearest: usize,
    ) -> Vec<Self> {
        let mut found = Vec::<Self>::new();
        let limit = witness.questions + QUESTION_LIMIT;
        for (size, cure) in cures::candidates(witness.model(), samples, text) {
            if found.len() == count || size > nearest || witness.questions > limit {
                break;
            }
            let is_new = found.iter().all(|old| !old.cure.is_like(&cure));
            if is_new && witness.passes(&cure.apply(text)) && !buries(witness.model(), text, &cure)
            {
                found.push(Self { text: text.to_owned(), cure, size });
                nearest = size.max(1);
            }
        }
        found
    }

    /// A far control may be curing two faults at once, as in `{"":null}`. If so, this gives the
    /// text with one of them mended, which still fails and has a nearer control.
    pub(super) fn parted(
        &self,
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
    ) -> Option<String> {
        let (Cure::Change(hole, _), 2..) = (&self.cure, self.size) else {
            return None;
        };
        // An invalid text must get shorter, as it could gain a fault with a near control of its own.
        let is_sentence = witness.model().reference.check(&self.text).is_ok();
        let is_partial = |cure: &Cure| {
            matches!(cure, Cure::Change(part, good)
                if hole.start <= part.start && part.end <= hole.end && part != hole
                    && (is_sentence || good.is_empty()))
        };
        let cures = cures::candidates(witness.model(), samples, &self.text).into_iter();
        let mut cures: Vec<_> = cures.map(|(_, cure)| cure).filter(is_partial).collect();
        // The first try in one place may bring a fault of its own, but a third adds little.
        let mut tries: HashMap<Range<usize>, usize> = HashMap::new();
        cures.retain(|cure| {
            let Cure::Change(part, _) = cure else { return false };
            let tries = tries.entry(part.clone()).or_default();
            let is_tried = *tries < 2 && witness.shows(&cure.apply(&self.text));
            *tries += usize::from(is_tried);
            is_tried
        });
        let mut failing = cures.iter().take(PARTINGS).map(|cure| cure.apply(&self.text));
        failing.find(|text| !Self::within(witness, samples, text, 1, self.size - 1).is_empty())
    }

    pub(super) fn control(&self) -> String {
        self.cure.apply(&self.text)
    }

    pub(super) fn shrink(
        self,
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        mends: &Mends,
    ) -> String {
        let Cure::Change(hole, good) = self.cure.clone() else {
            let holds = |witness: &mut Witness<'_>, text: &str, _: &Edit| {
                witness.shows(text) && witness.passes(&self.cure.apply(text))
            };
            return witness.shrink(self.text.clone(), holds);
        };
        let mut holed = Holed { text: self.text, hole, good };
        holed.shrink_outside(witness);
        holed.rewrap(witness, samples);
        holed.shrink_inside(witness, samples, mends)
    }
}

/// Whether a cure makes something else of text that it doesn't touch. To join a faulty line to the
/// comment before it makes it pass, and says nothing of the fault.
fn buries(model: &Model, text: &str, cure: &Cure) -> bool {
    let (Cure::Change(hole, _), true) = (cure, is_over_characters(model)) else {
        return false;
    };
    let control = cure.apply(text);
    // A text that is no sentence has no parts to lose, but a cure can still start a comment in it.
    let takes_junk = |start: &str| model.reference.check(&[start, JUNK].concat()).is_ok();
    let cured = &control[..control.len() - (text.len() - hole.end)];
    if hole.end < text.len() && takes_junk(cured) && !takes_junk(&text[..hole.start]) {
        return true;
    }
    let kept = parts(model, &control);
    let is_kept = |Part { symbol, span, .. }: &Part| {
        kept.iter()
            .any(|part| part.symbol == *symbol && control[part.span.clone()] == text[span.clone()])
    };
    let is_apart = |span: &Range<usize>| span.end <= hole.start || hole.end <= span.start;
    // A neighbouring character may well change its part, as the `n` of `\n` does.
    parts(model, text)
        .iter()
        .any(|part| part.span.len() > 2 && is_apart(&part.span) && !is_kept(part))
}

/// A failing text that passes with `good` in its hole.
struct Holed {
    text: String,
    hole: Range<usize>,
    good: String,
}

impl Holed {
    fn control(&self) -> (String, Range<usize>) {
        let control = Cure::Change(self.hole.clone(), self.good.clone()).apply(&self.text);
        (control, self.hole.start..self.hole.start + self.good.len())
    }

    /// Takes these texts round the hole, if the pair still differs as it did.
    fn try_between(&mut self, witness: &mut Witness<'_>, before: &str, after: &str) -> bool {
        let text = [before, &self.text[self.hole.clone()], after].concat();
        let hole = before.len()..text.len() - after.len();
        let holds = self.may_become(witness, &text, &hole)
            && witness.passes(&[before, &self.good, after].concat());
        if holds {
            (self.text, self.hole) = (text, hole);
        }
        holds
    }

    fn may_become(&self, witness: &mut Witness<'_>, text: &str, hole: &Range<usize>) -> bool {
        let is_overlooked = witness.symptom.fault == Fault::AcceptsInvalid;
        // A missing comma in `[0 0]` must not turn into the leading zero of `[00]`.
        (!is_overlooked || joins(text, hole) <= joins(&self.text, &self.hole))
            && witness.shows(text)
            && !ignores_rest(witness, text)
    }

    /// The edits come from the control, which has a derivation even if the text has none.
    fn shrink_outside(&mut self, witness: &mut Witness<'_>) {
        let (control, mut place) = self.control();
        witness.shrink(control, |witness, control, edit| {
            let Some(moved) = edit.moving(&place) else {
                return false;
            };
            let holds = self.try_between(witness, &control[..moved.start], &control[moved.end..]);
            if holds {
                place = moved;
            }
            holds
        });
    }

    /// Where a part cannot stand alone, it may still do in the plainest brackets.
    fn rewrap(&mut self, witness: &mut Witness<'_>, samples: &Samples<'_>) {
        let (control, place) = self.control();
        let mut spans: Vec<_> =
            parts(witness.model(), &control).into_iter().map(|p| p.span).collect();
        spans.retain(|span| span.start <= place.start && place.end <= span.end);
        spans.dedup();
        for span in spans.into_iter().rev() {
            for (opener, closer) in &samples.wraps {
                let before = [opener, &control[span.start..place.start]].concat();
                let after = [&control[place.end..span.end], closer].concat();
                let wrapped = [&before, &*self.good, &after].concat();
                if complexity(&wrapped) < complexity(&control)
                    && self.try_between(witness, &before, &after)
                {
                    return;
                }
            }
        }
    }

    /// The control cannot vouch for a change inside the hole, so the parser's message, the
    /// reference's error and the mends for other causes have to.
    fn shrink_inside(
        mut self,
        witness: &mut Witness<'_>,
        samples: &Samples<'_>,
        mends: &Mends,
    ) -> String {
        let model = witness.model();
        let (wording, error) = (witness.wording(&self.text), expected(model, &self.text));
        let known = mends.count_in(samples, &self.text);
        let may_swap = error.is_some() || witness.symptom.fault == Fault::Span;
        witness.shrink(self.text.clone(), |witness, text, edit| {
            let Some(hole) = edit.within(&self.hole) else {
                return false;
            };
            let (old, new) = (&self.text[self.hole.clone()], &text[hole.clone()]);
            // That `true` and `0` both fail is no reason to think that they fail alike.
            let is_swap = edit.replaces(&self.hole)
                && old.chars().nth(1).is_some()
                && !old.eq_ignore_ascii_case(new);
            let holds = (may_swap || !is_swap)
                && self.may_become(witness, text, &hole)
                && witness.wording(text) == wording
                && expected(model, text) == error
                && mends.count_in(samples, text) <= known;
            if holds {
                (self.text, self.hole) = (text.to_owned(), hole);
            }
            holds
        })
    }
}

/// What the reference expects at its error, unless the text is a sentence.
pub(super) fn expected(model: &Model, text: &str) -> Option<String> {
    model.reference.accept(text).err().map(|error| error.expected.join(" "))
}
