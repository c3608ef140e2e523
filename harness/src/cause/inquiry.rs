//! Shrinking a failing input without letting it slide to another fault.

use quartet_grammars::TokenKind;

use super::{
    boundary::Boundary,
    clash,
    contrast::{Contrast, expected},
    diagnosis::Diagnosis,
    guesses,
    mends::{self, Mends},
    rest::{ignores_rest, shrink_ignored},
    samples::Samples,
    witness::Witness,
};
use crate::{
    Fault, generate::Model, parts::is_over_characters, shrink::complexity, symbols::TokenId,
};

/// How often an input gets a nearer control and is shrunk again.
const ROUNDS: usize = 8;

/// The most controls that are looked for, for one input.
const CONTROLS: usize = 10;

/// The most tokens that are cut out at an overlooked error.
const LONGEST_CUT: usize = 6;

/// Works out the causes of one symptom, and learns from each how to mend it in other inputs.
pub(crate) struct Inquiry<'m> {
    pub(crate) witness: Witness<'m>,
    samples: Samples<'m>,
    mends: Mends,
}

impl<'m> Inquiry<'m> {
    pub(crate) fn new(witness: Witness<'m>) -> Self {
        Self { samples: Samples::new(witness.model()), witness, mends: Mends::default() }
    }

    /// `None` if the shrunk input doesn't show the symptom when it is tried again.
    pub(crate) fn diagnose(&mut self, text: &str) -> Option<Diagnosis> {
        Diagnosis::new(&mut self.witness, &self.samples, text)
    }

    pub(crate) fn learn(&mut self, diagnosis: &Diagnosis) {
        diagnosis.mend.iter().for_each(|mend| self.mends.add(mend));
    }

    /// Forgets what it has learnt.
    pub(crate) fn forget(&mut self) {
        self.mends = Mends::default();
    }

    /// Whether `text` has no fault but those that have been learnt.
    pub(crate) fn explains(&mut self, text: &str) -> bool {
        self.mends.explain(&mut self.witness, &self.samples, text)
    }

    /// The diagnosis of what is left of `text` once it is mended, if that differs and still fails.
    pub(crate) fn without_known_faults(&mut self, text: &str) -> Option<Diagnosis> {
        let Self { witness, samples, mends } = self;
        let wording = witness.wording(text);
        // A new message may be about a part that one of the mends would change.
        let mended = mends.apply(samples, text).filter(|it| witness.shows(it)).or_else(|| {
            wording.as_ref().filter(|words| !words.is_empty())?;
            mends.apply_while(samples, text, |text| witness.wording(text) == wording)
        })?;
        let shrunk = Some(self.shrink(mended)).filter(|shrunk| shrunk != text)?;
        self.diagnose(&shrunk)
    }

    pub(crate) fn is_clash(&mut self, text: &str) -> bool {
        let Self { witness, samples, mends } = self;
        mends.renamings().explain(witness, samples, text)
            || text.len() <= Contrast::LONGEST && clash::find(witness, samples, text).is_some()
    }

    pub(crate) fn boundary(&mut self, diagnosis: &Diagnosis) -> Boundary {
        Boundary::of(&mut self.witness, &self.samples, diagnosis)
    }

    /// The token with a guessed spelling that the fault rests on, if there is one.
    pub(crate) fn guess(&mut self, diagnosis: &Diagnosis) -> Option<TokenId> {
        guesses::token(&mut self.witness, &self.samples, diagnosis)
    }

    /// Shrinks a failing input to whatever has the same symptom.
    pub(crate) fn shrink_freely(&mut self, text: String) -> String {
        let text = self.witness.shrink(text, |witness, text, _| witness.shows(text));
        self.witness.tidy(text)
    }

    /// Shrinks a failing input, and keeps to its fault.
    pub(crate) fn shrink(&mut self, mut text: String) -> String {
        if !self.witness.symptom.fault.has_controls() {
            return self.shrink_freely(text);
        }
        if text.len() > Contrast::LONGEST / 2 && !ignores_rest(&mut self.witness, &text) {
            text = self.shrink_alone(text);
        }
        let witness = &mut self.witness;
        if ignores_rest(witness, &text) {
            return shrink_ignored(witness, &text);
        }
        // `""` fails twice over if scalars at the top do, and `[""]` only once.
        let mended = self.mends.apply(&self.samples, &text);
        text = mended.filter(|text| witness.shows(text)).unwrap_or(text);
        if witness.symptom.fault == Fault::AcceptsInvalid && text.len() <= Contrast::LONGEST {
            // Whatever follows the first overlooked error may be another.
            let at = first_error(witness.model(), &text);
            let mut ends = text.char_indices().map(|(end, _)| end).filter(|&end| end > at);
            let end = ends.find(|&end| witness.shows(&text[..end]));
            text.truncate(end.unwrap_or(text.len()));
        }
        for _ in 0..ROUNDS {
            let next = self.simpler(&text).or_else(|| self.parted(&text));
            let Some(next) = next.or_else(|| self.cut_at_error(&text)) else { break };
            text = next;
        }
        self.witness.tidy(text)
    }

    /// If `if a then b ; c end` is accepted without an `else`, the `; c` is beside the point. But
    /// its control has `else` for the `;`, and so cannot do without them.
    fn cut_at_error(&mut self, text: &str) -> Option<String> {
        let model = self.witness.model();
        (self.witness.symptom.fault == Fault::AcceptsInvalid).then_some(())?;
        let at = first_error(model, text);
        let tokens =
            model.reference.lexer().tokens(text).filter(|it| it.kind != TokenKind::Skipped);
        let later = tokens.skip_while(|token| token.span.start() < at).take(LONGEST_CUT);
        let later = later.take_while(|token| token.terminal().is_some()).skip(1);
        // Another character in the place of the first could be another fault.
        let kept = &text[..text.ceil_char_boundary(at + usize::from(is_over_characters(model)))];
        let later = later.map(|token| token.span.start()).filter(|&start| start > kept.len());
        let mut cuts = later.map(|start| [kept, &text[start..]].concat());
        cuts.find(|cut| {
            first_error(model, cut) == at
                && self.witness.shows(cut)
                && !ignores_rest(&mut self.witness, cut)
        })
    }

    fn parted(&mut self, text: &str) -> Option<String> {
        let Self { witness, samples, .. } = self;
        Contrast::nearest(witness, samples, text)?.parted(witness, samples)
    }

    fn simpler(&mut self, text: &str) -> Option<String> {
        let is_simpler = |result: &String| complexity(result) < complexity(text);
        let Some(nearest) = Contrast::nearest(&mut self.witness, &self.samples, text) else {
            let is_short = text.len() <= Contrast::LONGEST;
            return is_short.then(|| self.shrink_alone(text.into())).filter(is_simpler);
        };
        let Self { witness, samples, mends } = self;
        let shrink = |witness: &mut Witness<'_>, contrast: Contrast| {
            Some(contrast.shrink(witness, samples, mends)).filter(is_simpler)
        };
        shrink(witness, nearest).or_else(|| match clash::shrink(witness, samples, text) {
            Some(clash) => Some(clash).filter(is_simpler),
            // One control can stand in the way of a change that another allows.
            None => {
                let mut others =
                    Contrast::find(witness, samples, text, CONTROLS).into_iter().skip(1);
                let others = [others.next(), others.last()];
                others.into_iter().flatten().find_map(|other| shrink(witness, other))
            }
        })
    }

    /// Without a control, the message and the reference's error must stay as they are, and the
    /// input must not turn into one that has only known faults.
    fn shrink_alone(&mut self, text: String) -> String {
        let Self { witness, samples, mends } = self;
        let model = witness.model();
        let is_overlooked = witness.symptom.fault == Fault::AcceptsInvalid;
        let error = |text: &str| is_overlooked.then(|| expected(model, text));
        let (wording, first_error) = (witness.wording(&text), error(&text));
        let is_known = text.len() > mends::LONGEST || mends.explain(witness, samples, &text);
        witness.shrink(text, |witness, text, _| {
            witness.wording(text).is_some_and(|words| Some(words) == wording)
                && error(text) == first_error
                && !ignores_rest(witness, text)
                && (is_known || !mends.explain(witness, samples, text))
        })
    }
}

fn first_error(model: &Model, text: &str) -> usize {
    model.reference.check(text).err().map_or(0, |error| error.at)
}
