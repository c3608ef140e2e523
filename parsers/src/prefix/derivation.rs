//! The right tree of `prefix`, from the reference's derivation.

use crate::derivation::Parts;

pub(crate) fn shape(rule: &str, parts: &mut Parts<'_>) {
    if rule == "Expr" && parts.len() > 1 {
        parts.drop(&["(", ",", ")"]);
        parts.name_after(0);
    }
}
