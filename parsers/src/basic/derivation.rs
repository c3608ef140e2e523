//! The right tree of `basic`, from the reference's derivation.

use crate::derivation::Parts;

pub(super) fn shape(rule: &str, parts: &mut Parts<'_>) {
    match rule {
        "Program" => {
            parts.drop(&["\r\n", "\r", "\n", "<newline>"]);
            parts.name("program");
        }
        "Line" => parts.name_after(0),
        "Statement" => statement(parts),
        "Exp" | "Term" => parts.chain(),
        "Factor" if parts.token(0) == Some("-") => parts.unary(),
        "Primary" => parts.drop(&["(", ")"]),
        _ => {}
    }
}

fn statement(parts: &mut Parts<'_>) {
    let Some(first) = parts.token(0) else { return };
    // A remark's token is the rest of its line.
    let letters = first.chars().take_while(char::is_ascii_alphabetic);
    let keyword = letters.collect::<String>().to_ascii_uppercase();
    match keyword.as_str() {
        "LET" => parts.drop(&["="]),
        "PRINT" => parts.drop(&[","]),
        "IF" => {
            parts.binary_at(1);
            parts.drop(&["THEN"]);
        }
        _ => {}
    }
    parts.relabel(0, keyword);
    parts.name_after(0);
}
