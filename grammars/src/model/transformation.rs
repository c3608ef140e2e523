//! The names of the transformations. The analysis recommends them, and `transform` does them.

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
    /// Makes a rule of each level of precedence. The two before this one begin with it.
    WriteLevels,
}

impl Transformation {
    /// Its name on the command line and in JSON, such as `left-factor`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::ToBnf => "to-bnf",
            Self::RemoveLeftRecursion => "remove-left-recursion",
            Self::LeftFactor => "left-factor",
            Self::WriteLevels => "write-levels",
        }
    }
}
