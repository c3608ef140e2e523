//! What an exercise may ask of a grammar, beside its language.

use std::collections::HashSet;

use quartet_grammars::{Analysis, Bnf, Grammar, Lr, LrClass, Transformation};

/// Something that is true of a grammar's rules as they are written, or is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Property {
    /// No cell of the LL(1) table holds two productions.
    Ll1,
    /// No rule comes to itself before it has read a token.
    NoLeftRecursion,
    /// No two alternatives of one choice start with the same symbol.
    LeftFactored,
    /// No sentence has two trees.
    Unambiguous,
    /// The table of this class has no conflict.
    Lr(LrClass),
}

impl Property {
    /// Every property.
    pub const ALL: &[Self] = &[
        Self::Ll1,
        Self::NoLeftRecursion,
        Self::LeftFactored,
        Self::Unambiguous,
        Self::Lr(LrClass::Lr0),
        Self::Lr(LrClass::Slr1),
        Self::Lr(LrClass::Lalr1),
        Self::Lr(LrClass::Lr1),
    ];

    /// Its name on the command line and in JSON, such as `left-factored`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::NoLeftRecursion => "no-left-recursion",
            Self::LeftFactored => "left-factored",
            Self::Unambiguous => "unambiguous",
            Self::Lr(class) => class.name(),
        }
    }

    /// Whether the grammar has it. That is unknown for a grammar that is too large for an LR table,
    /// and for ambiguity if the grammar is not LR(1) and a search finds no sentence with two trees.
    pub fn holds(self, grammar: &Grammar) -> Option<bool> {
        match self {
            Self::Ll1 => Some(Analysis::new(grammar).sets().is_ll1()),
            Self::NoLeftRecursion => Some(Analysis::new(grammar).left_recursion().is_empty()),
            Self::LeftFactored => {
                let (bnf, mut seen) = (Bnf::new(grammar), HashSet::new());
                let mut firsts =
                    bnf.productions().iter().filter_map(|it| Some((it.head, it.symbols.first()?)));
                Some(firsts.all(|first| seen.insert(first)))
            }
            Self::Unambiguous => is_unambiguous(&grammar.explicit()),
            Self::Lr(class) => Lr::new(grammar).is(class),
        }
    }
}

fn is_unambiguous(grammar: &Grammar) -> Option<bool> {
    if Analysis::new(grammar).find_ambiguity().is_some() {
        return Some(false);
    }
    // Precedence can settle a conflict in an LR table and still leave two trees.
    let plain = grammar.transform(Transformation::WriteLevels).grammar;
    (!plain.has_precedence() && Lr::new(&plain).is(LrClass::Lr1)?).then_some(true)
}
