//! The right tree of `tuple`, from the reference's derivation.

use crate::derivation::Parts;

pub(super) fn shape(rule: &str, parts: &mut Parts<'_>) {
    if rule == "Tuple" {
        parts.drop(&["(", ",", ")"]);
        parts.name("tuple");
    }
}
