//! The source of the parsers in steps/, which the book quotes.

/// The file of one step from the plain parser of `arith` by hand towards the tuned one: `kinds`,
/// `borrowed` or `arena`, or the `lexer` that they share.
pub fn step_source(name: &str) -> Option<&'static str> {
    match name {
        "lexer" => Some(include_str!("../steps/lexer.rs")),
        "kinds" => Some(include_str!("../steps/kinds.rs")),
        "borrowed" => Some(include_str!("../steps/borrowed.rs")),
        "arena" => Some(include_str!("../steps/arena.rs")),
        _ => None,
    }
}
