//! The right tree of `arith`, from the reference's derivation.

use crate::derivation::Parts;

pub(super) fn shape(rule: &str, parts: &mut Parts<'_>) {
    match rule {
        "Expression" | "Term" => parts.chain(),
        "Factor" => parts.drop(&["(", ")"]),
        _ => {}
    }
}
