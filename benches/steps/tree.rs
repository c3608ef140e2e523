//! The steps' trees, and how they are printed and dropped without recursion down their left side.

use std::{fmt, mem};

use super::lexer::Op;

/// A tree of boxes, whose numbers are a `String` or a `&str`.
pub(crate) enum Boxed<Text: Default> {
    Number(Text),
    Binary(Box<Self>, Op, Box<Self>),
}

/// A tree whose nodes live in an arena.
#[derive(Clone, Copy)]
pub(crate) enum InArena<'a> {
    Number(&'a str),
    Binary(&'a Self, Op, &'a Self),
}

impl<Text: Default> Drop for Boxed<Text> {
    fn drop(&mut self) {
        let take_left = |node: &mut Self| match node {
            Self::Binary(left, ..) => {
                Some(mem::replace(&mut **left, Self::Number(Text::default())))
            }
            Self::Number(_) => None,
        };
        let mut next = take_left(self);
        while let Some(mut node) = next {
            next = take_left(&mut node);
        }
    }
}

impl<Text: Default + AsRef<str>> fmt::Display for Boxed<Text> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, self, |node| match node {
            Self::Binary(left, op, right) => Ok((left, *op, right)),
            Self::Number(digits) => Err(digits.as_ref()),
        })
    }
}

impl fmt::Display for InArena<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, self, |node| match *node {
            Self::Binary(left, op, right) => Ok((left, op, right)),
            Self::Number(digits) => Err(digits),
        })
    }
}

/// `parts` takes a binary node apart, and of a number gives the digits.
fn print<'n, Node: fmt::Display>(
    f: &mut fmt::Formatter<'_>,
    mut node: &'n Node,
    parts: impl Fn(&'n Node) -> Result<(&'n Node, Op, &'n Node), &'n str>,
) -> fmt::Result {
    let mut rights = Vec::new();
    loop {
        match parts(node) {
            Ok((left, op, right)) => {
                write!(f, "({op} ")?;
                rights.push(right);
                node = left;
            }
            Err(digits) => break f.write_str(digits)?,
        }
    }
    rights.iter().rev().try_for_each(|right| write!(f, " {right})"))
}
