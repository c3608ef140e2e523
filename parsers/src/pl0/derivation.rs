//! The right tree of `pl0`, from the reference's derivation.

use crate::{derivation::Parts, relation};

pub(super) fn shape(rule: &str, parts: &mut Parts<'_>) {
    // The positions of the keywords and punctuation, and the node that the other parts make.
    let (punctuation, node): (&[usize], _) = match rule {
        "Block" => (&[], Some("block")),
        "ConstDefList" | "TypeDefList" | "VarDeclList" => (&[0], None),
        "ConstDef" => (&[1, 3], Some("const")),
        "Constant" if parts.len() == 2 => (&[0], Some("-")),
        "TypeDef" => (&[1, 3], Some("type")),
        "Subrange" => (&[0, 2, 4], Some("range")),
        "VarDecl" => (&[1, 3], Some("var")),
        "ProcedureDef" => (&[1, 3], Some("procedure")),
        "ProcedureHead" => (&[0, 2, 3], None),
        "Compound" => (&[0, parts.len().saturating_sub(1)], Some("begin")),
        "StatementList" => return parts.drop(&[";"]),
        "Assignment" => (&[1], Some(":=")),
        "While" => (&[0, 2], Some("while")),
        "If" => (&[0, 2, 4], Some("if")),
        "Read" => (&[0], Some("read")),
        "Write" => (&[0], Some("write")),
        "Call" => (&[0, 2, 3], Some("call")),
        _ => return relation::derivation::shape(rule, parts),
    };
    parts.drop_at(punctuation);
    if let Some(label) = node {
        parts.name(label);
    }
}
