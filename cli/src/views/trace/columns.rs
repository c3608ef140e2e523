//! Sets steps in aligned columns, without keeping them all.

use super::{Step, StepKind};
use crate::text::{
    escape,
    style::{self, Colour},
};

/// How many steps are measured before any of them is printed. Columns can widen after that.
const BATCH: usize = 2000;

/// Calls deeper than this are numbered, and indented no further.
const DEEPEST_INDENT: usize = 30;

pub(crate) struct Columns {
    colour: Colour,
    /// Empty once they are handed out.
    headings: &'static [&'static str],
    widths: Vec<usize>,
    waiting: Vec<Step>,
}

impl Columns {
    pub(crate) fn new(headings: &'static [&'static str], colour: Colour) -> Self {
        let widths = headings.iter().map(|heading| heading.len()).collect();
        Self { colour, headings, widths, waiting: Vec::new() }
    }

    /// Gives the lines of a batch, if this step fills one.
    pub(crate) fn add(&mut self, step: Step) -> Option<String> {
        for (width, cell) in self.widths.iter_mut().zip(&step.state) {
            *width = escape::width(cell).max(*width);
        }
        self.waiting.push(step);
        (self.waiting.len() == BATCH).then(|| self.take_lines())
    }

    /// The lines that have not been handed out yet.
    pub(crate) fn take_lines(&mut self) -> String {
        let mut lines = String::new();
        if let Some((last, others)) = std::mem::take(&mut self.headings).split_last() {
            let row = format!("{}{last}", padded(others, &self.widths));
            lines += &format!("{}\n", self.colour.paint(style::BOLD, row));
        }
        for step in self.waiting.drain(..) {
            lines.extend([&padded(&step.state, &self.widths), &action(&step, self.colour), "\n"]);
        }
        lines
    }
}

fn padded(cells: &[impl AsRef<str>], widths: &[usize]) -> String {
    let mut row = String::new();
    for (cell, width) in cells.iter().map(AsRef::as_ref).zip(widths) {
        row.push_str(cell);
        row.extend(std::iter::repeat_n(' ', width + 2 - escape::width(cell)));
    }
    row
}

fn action(step: &Step, colour: Colour) -> String {
    let style = match step.kind {
        StepKind::Enter => style::ACCENT,
        StepKind::Read => style::TOKEN,
        StepKind::Compare => style::WARNING,
        StepKind::Return => anstyle::Style::new(),
        StepKind::Fail => style::ERROR,
    };
    format!("{}{}", colour.paint(style::DIM, margin(step)), colour.paint(style, &step.action))
}

/// The lines that show how deep a call is.
fn margin(step: &Step) -> String {
    let outer = match step.depth {
        0 => return String::new(),
        depth @ ..=DEEPEST_INDENT => "│ ".repeat(depth - 1),
        depth => format!("{}{depth:>4} deep ", "│ ".repeat(DEEPEST_INDENT - 5)),
    };
    outer + if step.leaves_call() { "└ " } else { "│ " }
}
