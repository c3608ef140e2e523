//! The report on a grammar, for a person or a program.

mod conflicts;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod layout;
pub(crate) mod lr;
pub(crate) mod marking;
pub(crate) mod pieces;
mod precedence;
mod report;
pub(crate) mod tables;
pub(crate) mod text;

pub(crate) use report::{Report, conflicting_cells};
