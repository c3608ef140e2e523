//! Likely causes of a syntax error: pasted look-alikes, keywords, and malformed strings.

use std::ops::Range;

use quartet_grammars::{Grammar, SyntaxError, TokenKind, look_alike};

use super::{found::Found, slips};
use crate::text::{Message, escape};

pub(super) fn add(
    message: Message,
    error: &SyntaxError,
    found: &Found<'_>,
    source: &str,
    grammar: &Grammar,
    id: Option<&str>,
) -> Message {
    if found.kind == TokenKind::Invalid && found.text == "\"" {
        let fault = match id {
            Some("json") => json_string_fault(source, found.bytes.end),
            Some("basic") => Some(unclosed_at_line_end(source, found.bytes.end)),
            _ => None,
        };
        if let Some((bytes, label)) = fault {
            return with_string_fault(message, error, found, bytes, label);
        }
    }
    let invalid = found.text.chars().next().filter(|_| found.kind == TokenKind::Invalid);
    let help = about_keyword(error, found, grammar)
        .or_else(|| slips::advice(id, error, found, source).map(String::from))
        .or_else(|| about_grammar(error, &source[found.bytes.start..]))
        .or_else(|| about_last_line_end(error, &source[found.bytes.start..]))
        .or_else(|| about_character(invalid?, grammar));
    match help {
        Some(help) => message.help(help),
        None => message,
    }
}

fn with_string_fault(
    mut message: Message,
    error: &SyntaxError,
    found: &Found<'_>,
    bytes: Range<usize>,
    label: &str,
) -> Message {
    // "Unexpected `"`, expected a string" would puzzle the reader.
    if error.skipped.is_none() && error.expected.iter().any(|name| name == "<string>") {
        message =
            Message::error("malformed string").label(found.bytes.clone(), "the string starts here");
    }
    message.label(bytes, label)
}

/// That the grammar has a look-alike of the `rest` of the input, most likely from a PDF.
fn about_grammar(error: &SyntaxError, rest: &str) -> Option<String> {
    error.expected.iter().find_map(|token| {
        let (c, (name, _)) = token.chars().find_map(|c| Some((c, look_alike(c)?)))?;
        let plain: String =
            token.chars().map(|c| look_alike(c).map_or(c.into(), |it| it.1)).collect();
        (!plain.is_empty() && rest.starts_with(&plain)).then(|| {
            let code = u32::from(c);
            format!(
                "the grammar has {name} (U+{code:04X}) in `{token}`; type `{plain}` there instead"
            )
        })
    })
}

/// Editors and `echo` add one unasked.
fn about_last_line_end(error: &SyntaxError, rest: &str) -> Option<String> {
    let could_end = error.expected.iter().any(|name| name == "<end>");
    (could_end && matches!(rest, "\n" | "\r\n")).then(|| {
        "the input is right but for its last line end, which this grammar does not allow; \
         delete it, or give the text with `-e`"
            .into()
    })
}

fn about_character(c: char, grammar: &Grammar) -> Option<String> {
    let code = format!("U+{:04X}", u32::from(c));
    let Some((name, meant)) = look_alike(c) else {
        let unusual = !c.is_ascii() || escape::is_unprintable(c);
        return unusual.then(|| format!("this is {code}, which starts no token"));
    };
    let terminals = grammar.terminals();
    let has = |name: &str| terminals.iter().any(|terminal| terminal.name == name);
    let advice = match meant.as_str() {
        "" => "delete it".to_owned(),
        " " => "type a plain space instead".to_owned(),
        "!=" if has("<>") => "type `<>` instead".to_owned(),
        "/" if has("DIV") => "type `DIV` instead".to_owned(),
        meant => format!("type `{meant}` instead"),
    };
    Some(format!("this is {name} ({code}); {advice}"))
}

fn about_keyword(error: &SyntaxError, found: &Found<'_>, grammar: &Grammar) -> Option<String> {
    let mut expected = error.expected.iter();
    if let Some(keyword) =
        expected.find(|name| *name != found.text && name.eq_ignore_ascii_case(found.text))
    {
        return Some(format!("case matters here: write `{keyword}`"));
    }
    let TokenKind::Terminal(terminal) = found.kind else {
        return None;
    };
    let is_keyword = grammar.terminals()[terminal].is_keyword();
    (is_keyword && error.expected == ["<identifier>"])
        .then(|| format!("`{}` is a keyword, so it cannot be an identifier", found.text))
}

/// The first thing wrong with the JSON string whose contents begin at `start`.
fn json_string_fault(source: &str, start: usize) -> Option<(Range<usize>, &'static str)> {
    let mut at = start;
    loop {
        at += match &source.as_bytes()[at..] {
            [b'"', ..] => return None,
            [] | [b'\n' | b'\r', ..] => return Some(unclosed_at_line_end(source, at)),
            [b'\t', ..] => return Some((at..at + 1, r"a tab must be written as `\t`")),
            [0..0x20, ..] => {
                return Some((at..at + 1, "a control character must be written as an escape"));
            }
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'\\', b'u', rest @ ..] => {
                match rest.iter().take(4).take_while(|byte| byte.is_ascii_hexdigit()).count() {
                    4 => 6,
                    digits => {
                        return Some((at..at + 2 + digits, r"`\u` needs four hexadecimal digits"));
                    }
                }
            }
            [b'\\', ..] => {
                let escape = at..source.ceil_char_boundary(at + 2);
                return Some((escape, r"no such escape; a backslash itself is `\\`"));
            }
            _ => 1,
        };
    }
}

fn unclosed_at_line_end(source: &str, from: usize) -> (Range<usize>, &'static str) {
    let end = source[from..].find(['\n', '\r']).map_or(source.len(), |length| from + length);
    (end..end, "the closing `\"` is missing")
}
