//! What a parser builds from the parts that it has read.

use quartet_grammars::ids::{Id, Per};

use crate::tree::TypeId;

/// A variable, which holds what one step has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(usize);

impl Id for Var {
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn index(self) -> usize {
        self.0
    }
}

/// What each variable would like to be called.
#[derive(Clone, Default)]
pub(crate) struct Variables(pub(crate) Per<Var, String>);

impl Variables {
    pub(crate) fn add(&mut self, name: &str) -> Var {
        self.0.push(name.into())
    }

    pub(crate) fn another(&mut self, var: Var) -> Var {
        self.0.push(self.0[var].clone())
    }
}

/// An expression that reads nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Var(Var),
    Make(Maker, Vec<Value>),
}

/// What is made of the values that come with it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Maker {
    /// The fields, and then the span if the variant has one.
    Node {
        of: TypeId,
        variant: usize,
    },
    Span,
    Tuple,
    Boxed,
    /// `Some` of one value, or `None`.
    Option,
    IsSome,
    /// An empty list, or one item and the list of the later ones.
    List,
    Length,
    /// A round that waits for the rest of its list, and for where that ends.
    More([Var; 2]),
    /// The last round of a list.
    Last,
}

impl Value {
    pub(crate) fn of(maker: Maker, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Make(maker, parts.into_iter().collect())
    }

    /// A tuple, unless there is just one value.
    pub(crate) fn group(mut values: Vec<Self>) -> Self {
        if values.len() == 1 { values.remove(0) } else { Self::Make(Maker::Tuple, values) }
    }

    pub(crate) fn replace(&mut self, new: &mut impl FnMut(Var) -> Option<Self>) {
        match self {
            Self::Var(var) => *self = new(*var).unwrap_or(Self::Var(*var)),
            Self::Make(_, parts) => parts.iter_mut().for_each(|part| part.replace(new)),
        }
    }

    /// Visits each use of a variable that is not a closure's own.
    pub(crate) fn for_each_var(&self, visit: &mut dyn FnMut(Var)) {
        match self {
            Self::Var(var) => visit(*var),
            Self::Make(Maker::More(own), body) => {
                body[0].for_each_var(&mut |var| {
                    if !own.contains(&var) {
                        visit(var)
                    }
                });
            }
            // That is known without what it holds.
            Self::Make(Maker::IsSome, parts) if matches!(parts[0], Self::Make(..)) => {}
            Self::Make(_, parts) => parts.iter().for_each(|part| part.for_each_var(visit)),
        }
    }
}
