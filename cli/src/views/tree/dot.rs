//! A tree for Graphviz.

use std::fmt::{self, Display};

use quartet_grammars::{NodeKind, Tree};

use super::caption;
use crate::text::escape;

/// The most characters shown of a label. Graphviz rejects a very long one.
const LONGEST_LABEL: usize = 200;

/// A whole `digraph`, with children kept in order.
pub(crate) fn dot(tree: &Tree) -> impl Display {
    fmt::from_fn(move |f| {
        writeln!(f, "digraph tree {{")?;
        writeln!(f, "  ordering=out;")?;
        writeln!(f, "  edge [arrowhead=none];")?;
        for node in tree.nodes() {
            let (id, caption) = (node.index(), caption(node));
            let label = escape::dot(escape::shortened(&caption, LONGEST_LABEL));
            let look = match node.kind() {
                NodeKind::Branch => "",
                NodeKind::Leaf => ", shape=box",
                NodeKind::Empty => ", shape=plaintext",
                _ => ", shape=box, style=dashed, color=red",
            };
            writeln!(f, "  n{id} [label=\"{label}\"{look}];")?;
            for child in node.children() {
                writeln!(f, "  n{id} -> n{};", child.index())?;
            }
        }
        writeln!(f, "}}")
    })
}
