//! Ways to show a tree. None recurses, and each writes a bounded amount for each node.
//!
//! The S-expression is the tree's own `Display`.

mod dot;
mod infix;
mod outline;
mod svg;

use std::borrow::Cow;

pub(crate) use dot::dot;
pub(crate) use infix::infix;
pub(crate) use outline::outline;
use quartet_grammars::{NodeKind, TreeNode};
pub(crate) use svg::svg;

/// What a node reads as, in the words of the S-expression.
fn caption(node: TreeNode<'_>) -> Cow<'_, str> {
    match node.kind() {
        NodeKind::Missing => format!("<missing {}>", node.label()).into(),
        _ => node.label().into(),
    }
}
