//! From a grammar to inputs.

pub(crate) mod damage;
mod derive;
pub(crate) mod folklore;
mod model;
mod pattern;
pub(crate) mod rules;
pub(crate) mod spellings;
pub(crate) mod vocabulary;
mod writer;

use std::sync::Arc;

use fastrand::Rng;
use quartet_grammars::{Grammar, GrammarError, Reference};

pub(crate) use model::Model;

/// How often to try for an input with the wanted verdict.
const ATTEMPTS: usize = 200;

/// How often to try for a sentence of the wanted size.
const SIZED_ATTEMPTS: usize = 8;

/// The size of a sentence that is made first, to see whether long ones can be made at all.
const PAGE: usize = 4 << 10;

/// How generated text is spelt and spaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// As a person writes: short names and numbers, and single spaces.
    Tidy,
    /// Anything that the grammar allows: odd characters, comments, no spaces or many.
    Wild,
}

/// Makes inputs from a grammar. The same seed gives the same text within one release.
///
/// ```
/// use quartet_grammars::Grammar;
/// use quartet_harness::{Generator, Style};
///
/// let generator = Generator::new(&Grammar::read(r#"Sum = n { "+" n } ; n = /[0-9]+/ ;"#)?)?;
/// let text = generator.sized(1, 10_000, Style::Tidy).expect("the language has sentences");
/// assert!(text.len().abs_diff(10_000) < 500);
/// assert!(generator.reference().parse(&text).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    pub(crate) model: Arc<Model>,
}

impl Generator {
    /// Prepares to generate from `grammar`. This fails if [`Reference::new`] does.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        let model =
            Arc::new(Model::new(Reference::new(&quartet_grammars::parts::for_inputs(grammar))?));
        Ok(Self { model })
    }

    /// The parser that decides what is a sentence.
    pub fn reference(&self) -> &Reference {
        &self.model.reference
    }

    /// A short sentence. `None` if none was found, as when the language is empty.
    pub fn sentence(&self, seed: u64, style: Style) -> Option<String> {
        let mut rng = rng_for(seed, 0);
        (0..ATTEMPTS).find_map(|_| self.model.short_sentence(style, &mut rng))
    }

    /// A sentence of about `bytes` bytes, or as near as the language comes, in linear time.
    ///
    /// The length comes from the outermost lists. In a language without lists it comes from a
    /// balanced tree. `None` if no sentence was found.
    pub fn sized(&self, seed: u64, bytes: usize, style: Style) -> Option<String> {
        // What cannot fill a page, such as `S = S S | ε`, would take long to fail at a megabyte.
        if bytes > 4 * PAGE {
            let page = self.sized(seed, PAGE, style)?;
            if page.len() < PAGE / 8 {
                return Some(page);
            }
        }
        let mut rng = rng_for(seed, 0);
        let (mut target, mut careful) = (bytes, style == Style::Wild);
        let mut best: Option<String> = None;
        for _ in 0..SIZED_ATTEMPTS {
            let Some(text) = self.model.filled(target, style, careful, &mut rng) else {
                careful = true;
                continue;
            };
            // A left-recursive list is laid out before its items are spelt, so it can be well off.
            let scale = (bytes as f64 / text.len().max(1) as f64).clamp(0.1, 2.0);
            target = ((target as f64 * scale) as usize).min(bytes.saturating_mul(2));
            let miss = text.len().abs_diff(bytes);
            if miss <= bytes / 25 + 2 {
                return Some(text);
            }
            if best.as_ref().is_none_or(|b| miss < b.len().abs_diff(bytes)) {
                best = Some(text);
            }
        }
        best.or_else(|| self.sentence(seed, style))
    }

    /// `text` with a mistake or a few, so that it is no sentence. [`Style::Tidy`] adds nothing but
    /// printable ASCII and the grammar's tokens. `None` if no mistake had that effect, as when
    /// every text is a sentence.
    pub fn damaged(&self, seed: u64, text: &str, style: Style) -> Option<String> {
        let mut rng = rng_for(seed, 1);
        let oddities = |text: &str| text.chars().filter(|c| !matches!(c, ' '..='~')).count();
        (0..ATTEMPTS).find_map(|attempt| {
            let mut damaged = text.to_owned();
            for _ in 0..=attempt / 20 {
                damage::written(&mut damaged, &self.model, &mut rng);
            }
            let fits = style == Style::Wild || oddities(&damaged) <= oddities(text);
            (fits && self.reference().check(&damaged).is_err()).then_some(damaged)
        })
    }

    /// `text` with just one token dropped, added or replaced, so that it is no sentence. Every
    /// token is as likely to be the place. `None` if no such mistake was found.
    pub fn with_token_error(&self, seed: u64, text: &str) -> Option<String> {
        let mut rng = rng_for(seed, 2);
        let tokens = self.reference().lexer().tokens(text);
        let tokens: Vec<_> = tokens.filter(|token| token.terminal().is_some()).collect();
        (0..ATTEMPTS).find_map(|_| {
            let damaged =
                damage::one_token(text, rng.choice(&tokens)?.span, &self.model, &mut rng)?;
            self.reference().check(&damaged).is_err().then_some(damaged)
        })
    }
}

/// The random numbers of one case, which depend on no other case.
pub(crate) fn rng_for(seed: u64, case: u64) -> Rng {
    let stream = Rng::with_seed(seed).u64(..);
    Rng::with_seed(Rng::with_seed(stream ^ case.wrapping_mul(0x9e37_79b9_7f4a_7c15)).u64(..))
}

/// One of `items`, as likely as its weight. `None` if all weigh nothing.
fn weighted<T: Copy>(
    items: impl Iterator<Item = T>,
    weight: impl Fn(T) -> usize,
    rng: &mut Rng,
) -> Option<T> {
    let (mut chosen, mut total) = (None, 0);
    for item in items {
        let weight = weight(item);
        total += weight;
        if weight > 0 && (weight == total || rng.usize(..total) < weight) {
            chosen = Some(item);
        }
    }
    chosen
}
