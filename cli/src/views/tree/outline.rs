//! A tree as indented lines, for a person.

use std::fmt::{self, Display, Formatter};

use anstyle::Style;
use quartet_grammars::{Event, NodeKind, Tree};

use super::caption;
use crate::text::{
    escape,
    style::{self, Colour},
};

/// Deeper nodes show their depth as a number. Indenting a long chain would take quadratic space.
const DEEPEST_INDENT: usize = 32;

/// A line for each node, safe for a terminal.
pub(crate) fn outline(tree: &Tree, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        // For each open node, how many of its children are still to come.
        let mut to_come: Vec<usize> = Vec::new();
        for event in tree.walk() {
            let Event::Enter(node) = event else {
                to_come.pop();
                continue;
            };
            if let Some(siblings) = to_come.last_mut() {
                *siblings -= 1;
                write!(f, "{}", colour.paint(style::DIM, fmt::from_fn(|f| guides(f, &to_come))))?;
            }
            writeln!(f, "{}", colour.paint(style_of(node.kind()), escape::line(caption(node))))?;
            to_come.push(node.children().count());
        }
        Ok(())
    })
}

fn guides(f: &mut Formatter<'_>, to_come: &[usize]) -> fmt::Result {
    let Some((&siblings, ancestors)) = to_come.split_last() else {
        return Ok(());
    };
    for &more in ancestors.iter().take(DEEPEST_INDENT) {
        f.write_str(if more > 0 { "│  " } else { "   " })?;
    }
    if to_come.len() > DEEPEST_INDENT {
        return write!(f, "[{}] ", to_come.len());
    }
    f.write_str(if siblings > 0 { "├─ " } else { "└─ " })
}

fn style_of(kind: NodeKind) -> Style {
    match kind {
        NodeKind::Branch => style::BOLD,
        NodeKind::Leaf => style::TOKEN,
        NodeKind::Empty => style::DIM,
        _ => style::ERROR,
    }
}
