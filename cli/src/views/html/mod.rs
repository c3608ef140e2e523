//! Parts of a page, for the book and the server. book/assets has their styles.

pub(crate) mod answers;
pub(crate) mod charts;
pub(crate) mod code;
pub(crate) mod controls;
pub(crate) mod excerpt;
pub(crate) mod grammar;
pub(crate) mod message;
pub(crate) mod plain;
pub(crate) mod rewrites;
pub(crate) mod stepper;
pub(crate) mod trees;
