//! The one representation of every language's typed tree: spanned nodes in an arena.
//!
//! A chain of a million operators is a tree a million deep. In an arena it is dropped without
//! recursion, and comparing and printing go through the flat [`Tree`].
//!
//! An operator or a tag in a node is `#[repr(u64)]`. As one byte it would leave padding after it, and
//! the compiler would then copy every node in misaligned pieces.

use std::{borrow::Cow, fmt};

use bumpalo::Bump;
use quartet_grammars::{NodeKind, Span, Tree, TreeBuilder};

/// The memory that trees live in. Dropping it frees them all at once.
#[derive(Debug, Default)]
pub struct Arena(Bump);

/// A list that is still being parsed. Most are short and stay on the stack, and each is copied to
/// the [`Arena`] once its length is known.
pub(crate) type List<T> = smallvec::SmallVec<[T; 8]>;

impl Arena {
    /// An arena that grows as needed.
    pub fn new() -> Self {
        Self::default()
    }

    /// An arena that starts with room for a typical tree of `source`.
    pub(crate) fn for_source(source: &str) -> Self {
        Self(Bump::with_capacity(source.len().saturating_mul(4).clamp(900, 1 << 28)))
    }

    pub(crate) fn alloc<T>(&self, value: T) -> &T {
        self.0.alloc(value)
    }

    #[inline]
    pub(crate) fn slice<T: Copy>(&self, items: &[T]) -> &[T] {
        self.0.alloc_slice_copy(items)
    }

    pub(crate) fn collect<T>(&self, items: impl IntoIterator<Item = T>) -> &[T] {
        bumpalo::collections::Vec::from_iter_in(items, &self.0).into_bump_slice()
    }

    pub(crate) fn try_collect<T, E>(
        &self,
        items: impl ExactSizeIterator<Item = Result<T, E>>,
    ) -> Result<&[T], E> {
        self.0.alloc_slice_try_fill_iter(items).map(|items| &*items)
    }

    pub(crate) fn vec<T>(&self) -> bumpalo::collections::Vec<'_, T> {
        bumpalo::collections::Vec::new_in(&self.0)
    }

    pub(crate) fn string(&self, capacity: usize) -> bumpalo::collections::String<'_> {
        bumpalo::collections::String::with_capacity_in(capacity, &self.0)
    }
}

/// A node of a typed tree.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Node<K> {
    /// What it is, with its children.
    pub kind: K,
    /// From its first token to its last.
    pub span: Span,
}

impl<K> Node<K> {
    pub(crate) fn new(kind: K, span: Span) -> Self {
        Self { kind, span }
    }
}

impl<K: Kind> Node<K> {
    /// The tree in the form that all languages share.
    pub fn to_tree(&self) -> Tree {
        let mut tree = TreeBuilder::default();
        // `None` closes a branch.
        let mut pending: Vec<Option<&dyn AnyNode>> = Vec::with_capacity(32);
        pending.push(Some(self));
        while let Some(next) = pending.pop() {
            let Some(node) = next else {
                tree.close();
                continue;
            };
            let (kind, label) = node.label();
            if kind != NodeKind::Branch {
                tree.node(kind, &label, node.span());
                continue;
            }
            tree.open(&label, node.span());
            pending.push(None);
            let first_child = pending.len();
            node.children(&mut Children(&mut pending));
            pending[first_child..].reverse();
        }
        tree.finish()
    }

    /// The nodes down the left side of a chain of operators, from the first operand up to `self`.
    /// Evaluators loop over these, so that they recurse only where the source nests.
    pub(crate) fn left_spine(&self) -> impl Iterator<Item = &Self> {
        let spine: Vec<&Self> =
            std::iter::successors(Some(self), |node| node.kind.left_operand()).collect();
        spine.into_iter().rev()
    }
}

impl<K: Kind> PartialEq for Node<K> {
    fn eq(&self, other: &Self) -> bool {
        self.to_tree() == other.to_tree()
    }
}

impl<K: Kind> fmt::Debug for Node<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_tree().fmt(f)
    }
}

pub(crate) use sealed::{AnyNode, Children, Kind, Label};

/// These appear in the bounds of public functions, but cannot be named outside the crate.
mod sealed {
    use super::{Cow, Node, NodeKind, Span};

    #[allow(unreachable_pub, reason = "a public trait names it")]
    pub type Label<'n> = (NodeKind, Cow<'n, str>);

    /// How a kind of node appears in a [`Tree`](super::Tree).
    pub trait Kind: Sized {
        fn label(&self) -> Label<'_>;

        fn children<'n>(&'n self, _children: &mut Children<'_, 'n>) {}

        /// The left child, if this is a binary operator.
        fn left_operand(&self) -> Option<&Node<Self>> {
            None
        }
    }

    /// A [`Node`] of any kind.
    #[allow(unreachable_pub, reason = "a public type names it")]
    pub trait AnyNode {
        fn span(&self) -> Span;
        fn label(&self) -> Label<'_>;
        fn children<'n>(&'n self, children: &mut Children<'_, 'n>);
    }

    /// Takes a node's children, left to right.
    pub struct Children<'p, 'n>(pub(super) &'p mut Vec<Option<&'n dyn AnyNode>>);
}

impl<K: Kind> AnyNode for Node<K> {
    fn span(&self) -> Span {
        self.span
    }

    fn label(&self) -> Label<'_> {
        self.kind.label()
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        self.kind.children(children);
    }
}

impl<'n> Children<'_, 'n> {
    pub(crate) fn add<const N: usize>(&mut self, nodes: [&'n dyn AnyNode; N]) {
        self.0.extend(nodes.map(Some));
    }

    pub(crate) fn add_all(&mut self, nodes: &'n [impl AnyNode]) {
        self.0.extend(nodes.iter().map(|node| Some(node as &dyn AnyNode)));
    }
}

pub(crate) fn leaf<'n>(text: impl Into<Cow<'n, str>>) -> Label<'n> {
    (NodeKind::Leaf, text.into())
}

pub(crate) fn branch(name: &str) -> Label<'_> {
    (NodeKind::Branch, name.into())
}

pub(crate) const ERROR: Label<'static> = (NodeKind::Error, Cow::Borrowed("<error>"));
