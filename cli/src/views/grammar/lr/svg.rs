//! The automaton as a picture: a box for each state, in columns by its distance from the start.

use std::collections::BTreeSet;

use quartet_grammars::{Bnf, LrItem, LrTable};

use super::{item, tokens};
use crate::text::escape::{self, xml};

/// The width of a character and the height of a line, in pixels.
const CHARACTER: usize = 8;
const LINE: usize = 19;

/// The room that arrows have to bend in, between two columns.
const BEND: usize = 70;

/// The most characters of an item with its lookahead, and of an arrow's symbol.
const LONGEST_ITEM: usize = 60;
const LONGEST_SYMBOL: usize = 16;

#[derive(Default)]
struct Node {
    lines: Vec<String>,
    /// Each symbol, and the state that it leads to.
    arrows: Vec<(String, usize)>,
    column: usize,
    top: usize,
}

#[derive(Clone, Copy, Default)]
struct Column {
    left: usize,
    width: usize,
    /// The length of the straight start of each arrow, which bears its symbol.
    label: usize,
    height: usize,
}

impl Node {
    fn height(&self) -> usize {
        LINE * self.lines.len().max(self.arrows.len()) + LINE / 2
    }
}

pub(super) fn automaton(table: &LrTable<'_>, bnf: &Bnf) -> String {
    let (nodes, columns) = laid_out(table, bnf);
    let faulty: BTreeSet<usize> = table.conflicts().map(|conflict| conflict.state).collect();
    let mut svg = String::new();
    for (state, node) in nodes.iter().enumerate() {
        let (Column { left, width, label, .. }, top) = (columns[node.column], node.top);
        let stroke = if faulty.contains(&state) {
            r##""#d33" stroke-width="2.5""##
        } else {
            r#""currentColor""#
        };
        let height = node.height();
        svg += &format!(
            r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="6" fill="none" stroke={stroke}/>"#
        );
        for (row, line) in node.lines.iter().enumerate() {
            svg += &text(left + CHARACTER, top + LINE * (row + 1) - 2, line, row == 0);
        }
        for (row, (symbol, next)) in node.arrows.iter().enumerate() {
            let (x, y, target) = (left + width, top + LINE * (row + 1), &nodes[*next]);
            svg += &text(x + CHARACTER / 2, y - 4, symbol, false);
            // An arrow that would cross the picture ends at the number of its state instead.
            let (bend, tip) = if target.column == node.column + 1 {
                let (end, level) = (columns[target.column].left, target.top + LINE * 2 / 3);
                (
                    format!("C{0} {y} {0} {level} {1} {level}H{end}", end - BEND / 3, end - 8),
                    (end, level),
                )
            } else {
                svg += &text(x + label + 3, y + 4, &next.to_string(), true);
                (String::new(), (x + label, y))
            };
            svg += &format!(
                r#"<path d="M{x} {y}h{label}{bend}M{} {}m-6 -3l6 3l-6 3" fill="none" stroke="currentColor" opacity="0.6"/>"#,
                tip.0, tip.1
            );
        }
        svg.push('\n');
    }
    let width = columns.last().map_or(0, |last| last.left + last.width + last.label + BEND);
    let height = columns.iter().map(|column| column.height).max().unwrap_or(0);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"monospace\" font-size=\"13\" fill=\"currentColor\">\n{svg}</svg>"
    )
}

fn laid_out(table: &LrTable<'_>, bnf: &Bnf) -> (Vec<Node>, Vec<Column>) {
    let short = |text: &str, most| escape::line(escape::shortened(text, most)).to_string();
    let mut nodes = Vec::from_iter((0..table.states()).map(|_| Node::default()));
    let mut columns = Vec::<Column>::new();
    // States are numbered breadth first, so each is first met from the column before its own.
    for state in 0..nodes.len() {
        let line = |it: &LrItem| match &it.lookahead[..] {
            [] => short(&item(it, bnf), LONGEST_ITEM),
            ahead => short(&format!("{},  {}", item(it, bnf), tokens(ahead, bnf)), LONGEST_ITEM),
        };
        let lines =
            [state.to_string()].into_iter().chain(table.items(state).iter().map(line)).collect();
        let arrows =
            table.steps(state).map(|(it, next)| (short(bnf.name(it), LONGEST_SYMBOL), next));
        let at = nodes[state].column;
        columns.resize(columns.len().max(at + 1), Column { height: 2, ..Column::default() });
        let column = &mut columns[at];
        let node = Node { lines, arrows: arrows.collect(), column: at, top: column.height };
        let pixels = |text: &String| CHARACTER * (escape::width(text) + 2);
        column.width = node.lines.iter().map(pixels).fold(column.width, usize::max);
        column.label = node.arrows.iter().map(|it| pixels(&it.0)).fold(column.label, usize::max);
        column.height += node.height() + LINE;
        for &(_, next) in node.arrows.iter().filter(|it| it.1 > state) {
            nodes[next].column = if nodes[next].column == 0 { at + 1 } else { nodes[next].column };
        }
        nodes[state] = node;
    }
    let mut left = 2;
    for column in &mut columns {
        column.left = left;
        left += column.width + column.label + BEND;
    }
    (nodes, columns)
}

fn text(x: usize, y: usize, text: &str, is_bold: bool) -> String {
    let weight = if is_bold { r#" font-weight="bold""# } else { "" };
    format!(r#"<text x="{x}" y="{y}"{weight}>{}</text>"#, xml(text))
}
