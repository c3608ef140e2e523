//! Habits from other languages and tools, which a list of expected tokens would not explain.

use quartet_grammars::SyntaxError;

use super::found::Found;

/// The place of an error, as much of it as tells one slip from another.
struct Place<'s> {
    error: &'s SyntaxError,
    found: &'s str,
    /// The source from the token that was found on.
    rest: &'s str,
    /// The source up to the end of the last text before that token.
    before: &'s str,
}

/// Advice for the error at `found`, if it looks like a well-known slip in the language `id`.
pub(super) fn advice(
    id: Option<&str>,
    error: &SyntaxError,
    found: &Found<'_>,
    source: &str,
) -> Option<&'static str> {
    let (before, rest) = source.split_at(found.bytes.start);
    let place = Place { error, found: found.text, rest, before: before.trim_ascii_end() };
    in_any_language(&place).or_else(|| match id? {
        "json" => in_json(&place),
        "pl0" => in_pl0(&place),
        "basic" => in_basic(&place),
        _ => None,
    })
}

impl Place<'_> {
    fn expects(&self, token: &str) -> bool {
        self.error.expected.iter().any(|name| name == token)
    }

    fn is_word(&self) -> bool {
        self.found.starts_with(|c: char| c.is_ascii_alphabetic())
    }
}

fn in_any_language(place: &Place<'_>) -> Option<&'static str> {
    Some(match place.rest {
        _ if place.found.is_empty() && place.before.is_empty() => "the input is empty",
        rest if rest.starts_with("```") => "this is a Markdown code fence; delete its line",
        rest if rest.starts_with("\x1b[") => "this is a terminal's colour code; delete it",
        _ => return None,
    })
}

fn in_json(place: &Place<'_>) -> Option<&'static str> {
    Some(match place.found {
        "]" | "}" if place.before.ends_with(',') => "JSON allows no comma after the last item",
        "/" | "#" => "JSON has no comments",
        "'" => "a JSON string is in double quotes",
        "NaN" | "Infinity" => "a JSON number is finite; write `null` or a string",
        _ if place.is_word() && place.expects("<string>") && !place.expects("<number>") => {
            "a key is a string, so put it in double quotes"
        }
        _ => return None,
    })
}

fn in_pl0(place: &Place<'_>) -> Option<&'static str> {
    Some(match place.found {
        "end" if place.before.ends_with(';') && place.expects("write") => {
            "`;` separates statements, so none comes before `end`"
        }
        ";" | "end" if place.expects("else") => "every `if` has an `else`, with no `;` before it",
        "." if place.expects("<end>") => "the program ends at `end`, with no full stop",
        _ => return None,
    })
}

fn in_basic(place: &Place<'_>) -> Option<&'static str> {
    let after_found = place.rest[place.found.len()..].trim_start_matches([' ', '\t']);
    let is_remark = place.found.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("REM"));
    if !place.is_word() {
        None
    } else if place.expects("LET") && after_found.starts_with('=') {
        Some("an assignment starts with `LET`")
    } else if place.expects("<number>") && place.expects("<newline>") {
        Some("every line starts with its number")
    } else if is_remark && place.expects("<identifier>") {
        Some("`REM` starts a remark, so it cannot be a variable")
    } else {
        None
    }
}
