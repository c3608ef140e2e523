//! What is said about a text: places in it, its tree, and its errors.

pub(crate) mod error;
pub(crate) mod look_alikes;
pub(crate) mod span;
pub(crate) mod tree;
