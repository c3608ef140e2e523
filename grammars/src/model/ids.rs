//! A type for each kind of index, so that a token is never looked up among the rules.
//!
//! The public interface counts with `usize`. Inside Quartet's crates these take its place, and
//! any release may change them.

use std::{
    marker::PhantomData,
    ops::{Index, IndexMut},
};

/// What all kinds of index can do.
pub trait Id: Copy {
    /// The id of the item at this place in its list.
    fn new(index: usize) -> Self;
    /// The item's place in its list.
    fn index(self) -> usize;
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A nonterminal: a rule of a grammar, or a helper in its [`Bnf`](crate::Bnf).
    RuleId
}
id! {
    /// A production of a [`Bnf`](crate::Bnf).
    ProductionId
}
id! {
    /// A terminal.
    TokenId
}
id! {
    /// A level of precedence. A greater one binds tighter.
    LevelId
}

impl RuleId {
    /// The start rule.
    pub const START: Self = Self(0);
}

impl TokenId {
    /// The end of the input.
    pub const END: Self = Self(0);
}

/// A value for each rule, production or token. Only that kind of id looks one up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Per<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> Per<I, T> {
    /// `count` copies of `value`.
    pub fn filled(value: T, count: usize) -> Self
    where
        T: Clone,
    {
        Self(vec![value; count], PhantomData)
    }

    /// Adds a value, and gives its id.
    pub fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::new(self.0.len() - 1)
    }

    /// Each value with its id.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + ExactSizeIterator + Clone {
        self.0.iter().enumerate().map(|(index, value)| (I::new(index), value))
    }

    /// The values, in order.
    pub fn values(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> Default for Per<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for Per<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Self(values.into_iter().collect(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for Per<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Per<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}
