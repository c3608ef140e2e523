//! A tree as a picture.

use std::fmt::{self, Display, Formatter};

use quartet_grammars::{NodeKind, Tree, TreeNode};

use super::caption;
use crate::text::escape;

// In pixels.
const FONT_SIZE: usize = 14;
const CHARACTER_WIDTH: usize = 9;
const BOX_PADDING: usize = 9;
const BOX_HEIGHT: usize = 26;
const ROW_HEIGHT: usize = 54;
const GAP: usize = 10;

/// The most characters shown of a label.
const LONGEST_LABEL: usize = 40;

/// Where a node is drawn. Its subtree has a column to itself, so nothing can overlap.
#[derive(Clone, Copy, Default)]
struct Place {
    box_width: usize,
    column_left: usize,
    column_width: usize,
    centre: usize,
    top: usize,
}

/// An `<svg>` element that stands alone as a file. A page that embeds it can restyle the classes
/// `background`, `edges`, `branch`, `leaf`, `empty` and `error`.
pub(crate) fn svg(tree: &Tree) -> impl Display {
    fmt::from_fn(move |f| {
        let places = lay_out(tree);
        let width = places[0].column_width + GAP;
        let height = places.iter().map(|place| place.top).max().unwrap_or(0) + BOX_HEIGHT + GAP;
        writeln!(
            f,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"tree\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"{FONT_SIZE}\" \
             text-anchor=\"middle\">"
        )?;
        writeln!(f, r#"<rect class="background" width="100%" height="100%" fill="white"/>"#)?;
        for node in tree.nodes() {
            draw_edges(f, node, &places)?;
            draw_node(f, node, places[node.index()])?;
        }
        writeln!(f, "</svg>")
    })
}

/// Widths go up the tree, columns come down, and then each parent moves over its children.
fn lay_out(tree: &Tree) -> Vec<Place> {
    let mut places = vec![Place::default(); tree.nodes().len()];
    let children_width = |node: TreeNode<'_>, places: &[Place]| -> usize {
        node.children().map(|child| places[child.index()].column_width).sum()
    };
    for node in tree.nodes().rev() {
        let box_width = escape::width(&label(node)) * CHARACTER_WIDTH + 2 * BOX_PADDING;
        let column_width = children_width(node, &places).max(box_width + GAP);
        places[node.index()] = Place { box_width, column_width, ..Place::default() };
    }
    (places[0].column_left, places[0].top) = (GAP / 2, GAP);
    for node in tree.nodes() {
        let parent = places[node.index()];
        let mut left =
            parent.column_left + (parent.column_width - children_width(node, &places)) / 2;
        for child in node.children() {
            let place = &mut places[child.index()];
            (place.column_left, place.top) = (left, parent.top + ROW_HEIGHT);
            left += place.column_width;
        }
    }
    for node in tree.nodes().rev() {
        let place = places[node.index()];
        let half = (place.box_width + GAP) / 2;
        let (least, most) =
            (place.column_left + half, place.column_left + place.column_width - half);
        let mut centres = node.children().map(|child| places[child.index()].centre);
        let first = centres.next().unwrap_or(least);
        places[node.index()].centre =
            first.midpoint(centres.last().unwrap_or(first)).clamp(least, most);
    }
    places
}

fn draw_edges(f: &mut Formatter<'_>, node: TreeNode<'_>, places: &[Place]) -> fmt::Result {
    let from = places[node.index()];
    node.children().try_for_each(|child| {
        let to = places[child.index()];
        let path =
            format_args!("M{} {}L{} {}", from.centre, from.top + BOX_HEIGHT, to.centre, to.top);
        writeln!(f, r##"<path class="edges" d="{path}" stroke="#8c959f"/>"##)
    })
}

fn draw_node(f: &mut Formatter<'_>, node: TreeNode<'_>, place: Place) -> fmt::Result {
    let (class, radius, fill, stroke) = match node.kind() {
        NodeKind::Branch => ("branch", BOX_HEIGHT / 2, "#ddf4ff", "#0969da"),
        NodeKind::Leaf => ("leaf", 3, "#dafbe1", "#1a7f37"),
        NodeKind::Empty => ("empty", 3, "#f6f8fa", "#8c959f"),
        _ => ("error", 3, "#ffebe9", "#cf222e"),
    };
    let Place { box_width, centre, top, .. } = place;
    let (left, baseline) = (centre - box_width / 2, top + BOX_HEIGHT / 2 + FONT_SIZE / 3);
    writeln!(
        f,
        "<g class=\"{class}\"><rect x=\"{left}\" y=\"{top}\" width=\"{box_width}\" height=\"{BOX_HEIGHT}\" \
         rx=\"{radius}\" fill=\"{fill}\" stroke=\"{stroke}\"/>\
         <text x=\"{centre}\" y=\"{baseline}\">{}</text></g>",
        escape::xml(label(node))
    )
}

fn label(node: TreeNode<'_>) -> String {
    escape::line(escape::shortened(&caption(node), LONGEST_LABEL)).to_string()
}
