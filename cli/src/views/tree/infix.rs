//! A tree with its operators between their operands.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{Event, NodeKind, Tree, TreeNode};

use super::caption;

const OPERATORS: [&str; 17] = [
    "+", "-", "*", "/", "DIV", "MOD", "AND", "OR", "NOT", "=", "!=", "<>", "<", "<=", ">", ">=",
    ":=",
];

/// One line, with parentheses round every operation. What is no operator is written as a call.
pub(crate) fn infix(tree: &Tree) -> impl Display {
    fmt::from_fn(move |f| {
        let mut open: Vec<TreeNode<'_>> = Vec::new();
        for event in tree.walk() {
            match event {
                Event::Enter(node) => {
                    if let Some(&parent) =
                        open.last().filter(|parent| parent.index() + 1 < node.index())
                    {
                        separate(f, parent)?;
                    }
                    begin(f, node)?;
                    open.push(node);
                }
                Event::Leave(node) => {
                    open.pop();
                    if node.kind() == NodeKind::Branch {
                        f.write_str(")")?;
                    }
                }
            }
        }
        Ok(())
    })
}

fn begin(f: &mut Formatter<'_>, node: TreeNode<'_>) -> fmt::Result {
    if node.kind() != NodeKind::Branch {
        return f.write_str(&caption(node));
    }
    let mut operands = node.children();
    match (operator(node), operands.next(), operands.next()) {
        (Some(_), _, Some(_)) => f.write_str("("),
        (Some(sign @ ("+" | "-")), Some(_), None) => write!(f, "({sign}"),
        (Some(word), Some(_), None) => write!(f, "({word} "),
        _ => write!(f, "{}(", node.label()),
    }
}

fn separate(f: &mut Formatter<'_>, parent: TreeNode<'_>) -> fmt::Result {
    match operator(parent) {
        Some(operator) => write!(f, " {operator} "),
        None => f.write_str(", "),
    }
}

fn operator(node: TreeNode<'_>) -> Option<&str> {
    match node.label() {
        "add" => Some("+"),
        "sub" => Some("-"),
        "mul" => Some("*"),
        "div" => Some("/"),
        label => OPERATORS.contains(&label).then_some(label),
    }
}
