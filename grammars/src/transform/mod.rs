//! Rewrites a grammar into another with the same language.

mod draft;
mod factor;
mod recursion;
mod story;

use crate::{Bnf, Grammar, Sets, Symbol};
use draft::Draft;
pub use story::Rewrite;

/// The right-hand sides of one nonterminal.
type Alternatives = Vec<Vec<Symbol>>;

/// Factoring one rule can bring a clash to light in another, so it is tried this many times more.
const FURTHER_FACTORINGS: usize = 2;

/// A way to rewrite a grammar that keeps its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transformation {
    /// Makes a rule of each option, repetition and bracketed choice.
    ToBnf,
    /// Removes left recursion: direct, indirect, and behind nullable symbols.
    RemoveLeftRecursion,
    /// Puts off each choice until the alternatives differ, looking inside rules where it must.
    LeftFactor,
}

impl Transformation {
    /// Its name on the command line and in JSON, such as `left-factor`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::ToBnf => "to-bnf",
            Self::RemoveLeftRecursion => "remove-left-recursion",
            Self::LeftFactor => "left-factor",
        }
    }
}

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

impl Grammar {
    /// Rewrites the grammar. This always ends, and says where it has not succeeded.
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

    fn transform_fully(&self, transformation: Transformation, in_steps: bool) -> Transformed {
        let once = self.transform_once(transformation, in_steps);
        if transformation != Transformation::LeftFactor || is_ll1(&once.grammar) {
            return once;
        }
        let mut latest = once.clone();
        for _ in 0..FURTHER_FACTORINGS {
            let next = latest.grammar.transform_once(transformation, in_steps);
            let dropped = [latest.dropped, next.dropped].concat();
            let rewrites = [latest.rewrites, next.rewrites].concat();
            latest =
                Transformed { grammar: next.grammar, shortfalls: Vec::new(), dropped, rewrites };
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
