//! Writing Rust: its layout, its literals, and the fixed text around the rules.

pub(super) mod layout;
pub(super) mod sets;
pub(super) mod template;
pub(super) mod text;
