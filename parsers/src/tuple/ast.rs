//! The tree of `tuple`.

use crate::{
    Node, Span,
    node::{Children, Kind, Label, branch, leaf},
};

/// An element. The whole input is always a tuple.
pub type Element<'a> = Node<ElementKind<'a>>;

/// The forms of an [`Element`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ElementKind<'a> {
    /// `a`
    Atom,
    /// One or more elements in parentheses.
    Tuple(&'a [Element<'a>]),
}

impl<'a> Element<'a> {
    pub(super) fn atom(span: Span) -> Self {
        Self::new(ElementKind::Atom, span)
    }

    pub(super) fn tuple(elements: &'a [Self], span: Span) -> Self {
        Self::new(ElementKind::Tuple(elements), span)
    }
}

impl Kind for ElementKind<'_> {
    fn label(&self) -> Label<'_> {
        match self {
            Self::Atom => leaf("a"),
            Self::Tuple(_) => branch("tuple"),
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        if let Self::Tuple(elements) = *self {
            children.add_all(elements);
        }
    }
}
