//! The right tree of `json`, from the reference's derivation.
//!
//! The engines share text.rs and number.rs, so their agreement says nothing about those. Strings and
//! numbers are worked out again here, slowly and by other means.

use crate::derivation::Parts;

/// The letter after the backslash, and the character that it stands for.
const ESCAPES: [(char, char); 7] =
    [('"', '"'), ('\\', '\\'), ('b', '\x08'), ('f', '\x0c'), ('n', '\n'), ('r', '\r'), ('t', '\t')];

pub(super) fn shape(rule: &str, parts: &mut Parts<'_>) {
    match rule {
        "Value" => reprint_first(parts),
        "Object" => {
            parts.drop(&["{", ",", "}"]);
            parts.name("object");
        }
        "Member" => {
            reprint_first(parts);
            parts.drop(&[":"]);
            parts.name(":");
        }
        "Array" => {
            parts.drop(&["[", ",", "]"]);
            parts.name("array");
        }
        _ => {}
    }
}

fn reprint_first(parts: &mut Parts<'_>) {
    let Some(token) = parts.token(0) else { return };
    let label = match token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) => Some(quote(&String::from_utf16_lossy(&code_units(inside)))),
        None => number(token),
    };
    if let Some(label) = label {
        parts.relabel(0, label);
    }
}

fn code_units(inside: &str) -> Vec<u16> {
    let mut units = Vec::new();
    let mut characters = inside.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            Some('u') => {
                let digits: String = characters.by_ref().take(4).collect();
                units.extend(u16::from_str_radix(&digits, 16));
            }
            Some(letter) => {
                let known = ESCAPES.iter().find(|escape| escape.0 == letter);
                units.push(known.map_or(letter, |escape| escape.1) as u16);
            }
        }
    }
    units
}

fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match ESCAPES.iter().find(|escape| escape.1 == character) {
            Some(&(letter, _)) => quoted.extend(['\\', letter]),
            None if character < ' ' => quoted += &format!("\\u{:04x}", u32::from(character)),
            None => quoted.push(character),
        }
    }
    quoted + "\""
}

/// `None` for a keyword.
fn number(token: &str) -> Option<String> {
    let fits = token.parse::<i64>().is_ok() || token.parse::<u64>().is_ok();
    if fits && token != "-0" {
        return Some(token.to_owned());
    }
    token.parse::<f64>().ok().map(|float| format!("{float:?}").replace("inf", "1e999"))
}
