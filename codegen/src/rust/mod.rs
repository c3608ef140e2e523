//! Writing Rust: its layout, its literals, and the fixed text around the rules.

pub(crate) mod sets;
pub(crate) mod source;
pub(crate) mod template;
pub(crate) mod text;
