//! The right tree of `relation`, from the reference's derivation.

use crate::derivation::Parts;

pub(crate) fn shape(rule: &str, parts: &mut Parts<'_>) {
    match rule {
        "Exp" => {
            // Terms and the operators between them are odd in number, so one more is a sign.
            if parts.len().is_multiple_of(2) {
                parts.unary();
            }
            parts.chain();
        }
        "RelCondition" | "Term" => parts.chain(),
        "Factor" => parts.drop(&["(", ")"]),
        _ => {}
    }
}
