//! The grammar files that ship with the crate.

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// The text of the grammar file that ships as `id`, such as `"arith"`.
pub fn bundled(id: &str) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| *name == id).map(|(_, text)| *text)
}

/// Every id that [`bundled`] knows, in alphabetical order.
pub fn bundled_ids() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(id, _)| *id)
}
