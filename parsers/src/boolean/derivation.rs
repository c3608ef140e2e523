//! The right tree of `boolean`, from the reference's derivation.

use crate::derivation::Parts;

pub(super) fn shape(rule: &str, parts: &mut Parts<'_>) {
    if rule == "Expr" && parts.len() > 1 {
        parts.drop(&["(", ")"]);
        // The operator stands just before the last operand.
        parts.name_after(parts.len().saturating_sub(2));
    }
}
