//! The right tree of `precedence`, from the reference's derivation.

use crate::derivation::Parts;

pub(super) fn shape(rule: &str, parts: &mut Parts<'_>) {
    match rule {
        // The derivation is flat. One pass for each level groups it, the tightest first.
        "Expr" => {
            parts.chain_if(|op| matches!(op, "*" | "/"));
            parts.chain_if(|op| matches!(op, "+" | "-"));
            parts.chain();
        }
        "Term" => parts.drop(&["(", ")"]),
        _ => {}
    }
}
