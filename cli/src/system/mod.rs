//! The terminal and files: reading input, writing output and messages, and how the program ends.

pub(crate) mod input;
pub(crate) mod memory;
pub(crate) mod output;
pub(crate) mod progress;
pub(crate) mod report;
pub(crate) mod status;
