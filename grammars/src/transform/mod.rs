//! Rewrites a grammar into another with the same language.

pub(crate) mod beside;
mod draft;
mod factor;
mod levels;
mod recursion;
mod story;

use crate::{Bnf, Grammar, Sets, Symbol, Transformation, explicit};
use draft::Draft;
pub use story::Rewrite;

/// The right-hand sides of one nonterminal.
type Alternatives = Vec<Vec<Symbol>>;

/// Factoring one rule can bring a clash to light in another, so it is tried this many times more.
const FURTHER_FACTORINGS: usize = 2;

/// What came of a [`Transformation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transformed {
    /// A grammar with the same language, even if the transformation fell short.
    pub grammar: Grammar,
    /// What could not be done and why, for a person. Empty on success.
    pub shortfalls: Vec<String>,
    /// The `%nest` and `%recover` lines that are left out, as their rules have changed.
    pub dropped: Vec<String>,
    /// How it was done. Only [`Grammar::transform_in_steps`] fills this in.
    pub rewrites: Vec<Rewrite>,
}

impl Transformed {
    /// This and the transformation of its result, as one.
    fn then(self, next: Self) -> Self {
        let dropped = [self.dropped, next.dropped].concat();
        Self { dropped, rewrites: [self.rewrites, next.rewrites].concat(), ..next }
    }
}

impl Grammar {
    /// Rewrites the grammar into one by which the same inputs parse. This always ends, and says
    /// where it has not succeeded.
    ///
    /// ```
    /// use quartet_grammars::{Grammar, Transformation};
    ///
    /// let list = Grammar::read("List -> List , item | item")?;
    /// let result = list.transform(Transformation::RemoveLeftRecursion);
    /// assert_eq!(result.grammar.display_rule(0).to_string(), r#"List = "item" List' ;"#);
    /// assert!(result.shortfalls.is_empty());
    /// # Ok::<(), quartet_grammars::GrammarError>(())
    /// ```
    pub fn transform(&self, transformation: Transformation) -> Transformed {
        self.transform_fully(transformation, false)
    }

    /// Like [`Grammar::transform`], and also tells each step.
    ///
    /// ```
    /// use quartet_grammars::{Grammar, Transformation};
    ///
    /// let pair = Grammar::read("S -> a b | a c")?;
    /// let step = &pair.transform_in_steps(Transformation::LeftFactor).rewrites[0];
    /// assert_eq!(step.before, [r#"S = "a" "b" | "a" "c" ;"#]);
    /// assert_eq!(step.after, [r#"S = "a" S' ;"#, r#"S' = "b" | "c" ;"#]);
    /// # Ok::<(), quartet_grammars::GrammarError>(())
    /// ```
    pub fn transform_in_steps(&self, transformation: Transformation) -> Transformed {
        self.transform_fully(transformation, true)
    }

    /// A student wants to see `id` as they wrote it, so the conventions wait if they can.
    fn transform_fully(&self, transformation: Transformation, in_steps: bool) -> Transformed {
        let as_written = self.transform_rules(transformation, in_steps);
        if explicit::treat_alike(self, &as_written.grammar) {
            return as_written;
        }
        let mut result = self.explicit().transform_rules(transformation, in_steps);
        result.rewrites.splice(..0, in_steps.then(|| Rewrite::making_explicit(self)));
        result
    }

    fn transform_rules(&self, transformation: Transformation, in_steps: bool) -> Transformed {
        let moves_operators = matches!(
            transformation,
            Transformation::RemoveLeftRecursion | Transformation::LeftFactor
        );
        if moves_operators && self.has_precedence() {
            let levelled = self.transform_once(Transformation::WriteLevels, in_steps);
            if levelled.grammar.has_precedence() {
                return levelled;
            }
            let next = levelled.grammar.transform_rules(transformation, in_steps);
            return levelled.then(next);
        }
        let once = self.transform_once(transformation, in_steps);
        if transformation != Transformation::LeftFactor || is_ll1(&once.grammar) {
            return once;
        }
        let mut latest = once.clone();
        for _ in 0..FURTHER_FACTORINGS {
            let next = latest.grammar.transform_once(transformation, in_steps);
            latest = latest.then(Transformed { shortfalls: Vec::new(), ..next });
            if is_ll1(&latest.grammar) {
                return latest;
            }
        }
        once
    }

    fn transform_once(&self, transformation: Transformation, in_steps: bool) -> Transformed {
        let mut draft = Draft::new(self, in_steps);
        let shortfalls = match transformation {
            Transformation::ToBnf => {
                draft.spell_out();
                Some(Vec::new())
            }
            Transformation::RemoveLeftRecursion => recursion::remove(&mut draft),
            Transformation::LeftFactor => Some(factor::factor(&mut draft)),
            Transformation::WriteLevels => levels::write_out(&mut draft).map(|()| Vec::new()),
        };
        shortfalls.and_then(|shortfalls| draft.finish(shortfalls)).unwrap_or_else(|| {
            let reason =
                "the result would be past the limits on a grammar's size, so nothing is changed";
            Transformed {
                grammar: self.clone(),
                shortfalls: vec![reason.into()],
                dropped: Vec::new(),
                rewrites: Vec::new(),
            }
        })
    }
}

fn is_ll1(grammar: &Grammar) -> bool {
    Sets::new(&Bnf::new(grammar)).is_ll1()
}
