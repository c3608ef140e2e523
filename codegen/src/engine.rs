//! The ways in which a parser can be written.

/// A way to write a parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Recursive descent, with no library.
    Hand,
    /// nom's combinators.
    Nom,
    /// chumsky's combinators.
    Chumsky,
    /// A grammar for pest.
    Pest,
}

impl Engine {
    pub(crate) const ALL: [Self; 4] = [Self::Hand, Self::Nom, Self::Chumsky, Self::Pest];

    /// The crates that its code needs, as `cargo add` takes them.
    pub fn crates(self) -> &'static [&'static str] {
        match self {
            Self::Hand => &[],
            Self::Nom => &["nom@8"],
            Self::Chumsky => &["chumsky@0.14"],
            Self::Pest => &["pest@2.9.7", "pest_derive@2.9.7"],
        }
    }

    /// The first line of its file's documentation.
    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Hand => "A parser by hand: a lexer, and a function for each rule.",
            Self::Nom => "A parser in nom: a lexer, and a function for each rule.",
            Self::Chumsky => "A parser in chumsky: a lexer, and a function for each rule.",
            Self::Pest => {
                "A parser in pest: a grammar, and the code that builds the tree from its pairs."
            }
        }
    }
}
