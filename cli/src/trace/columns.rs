//! Prints steps in aligned columns, without keeping them all.

use std::io::{self, Write};

use super::{Step, StepKind};
use crate::{
    escape,
    output::Output,
    style::{self, Colour},
};

/// How many steps are measured before any of them is printed. Columns can widen after that.
const BATCH: usize = 2000;

pub(super) struct Columns<'o> {
    out: &'o mut Output,
    /// Empty once they are printed.
    headings: &'static [&'static str],
    widths: Vec<usize>,
    waiting: Vec<Step>,
    printed: io::Result<()>,
}

impl<'o> Columns<'o> {
    pub(super) fn new(headings: &'static [&'static str], out: &'o mut Output) -> Self {
        let widths = headings.iter().map(|heading| heading.len()).collect();
        Self { out, headings, widths, waiting: Vec::new(), printed: Ok(()) }
    }

    /// Whether steps are still wanted, which they are not once the reader has gone.
    pub(super) fn add(&mut self, step: Step) -> bool {
        for (width, cell) in self.widths.iter_mut().zip(&step.state) {
            *width = escape::width(cell).max(*width);
        }
        self.waiting.push(step);
        if self.waiting.len() == BATCH {
            self.printed = self.print();
        }
        self.printed.is_ok()
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        if self.printed.is_ok() { self.print() } else { self.printed }
    }

    fn print(&mut self) -> io::Result<()> {
        let colour = self.out.colour();
        if let Some((last, others)) = std::mem::take(&mut self.headings).split_last() {
            let row = format!("{}{last}", padded(others, &self.widths));
            writeln!(self.out, "{}", colour.paint(style::BOLD, row))?;
        }
        for step in self.waiting.drain(..) {
            let state = padded(&step.state, &self.widths);
            writeln!(self.out, "{state}{}", action(&step, colour))?;
        }
        Ok(())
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
    format!("{}{}", colour.paint(style::DIM, &step.margin), colour.paint(style, &step.action))
}
