//! Likely causes of a syntax error: pasted look-alikes, keywords, and malformed strings.

use std::ops::Range;

use quartet_grammars::{Grammar, SyntaxError, TokenKind};

use super::{found::Found, slips};
use crate::text::{Message, escape};

/// What slides and word processors put in: the characters, their name, and what was meant.
const LOOK_ALIKES: [(&str, &str, &str); 19] = [
    ("\u{a0}\u{202f}", "a no-break space", " "),
    (
        "\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\u{2007}\u{2008}\u{2009}\u{200a}\u{3000}",
        "a typographic space",
        " ",
    ),
    ("\u{200b}\u{200c}\u{200d}\u{2060}", "a zero-width character", ""),
    ("\u{feff}", "a byte-order mark", ""),
    ("\u{ad}", "a soft hyphen", ""),
    ("\u{2212}", "a minus sign", "-"),
    ("\u{2010}\u{2011}", "a typographic hyphen", "-"),
    ("\u{2012}\u{2013}\u{2014}", "a dash", "-"),
    ("“”„", "a curly quote", "\""),
    ("‘’", "a curly quote", "'"),
    ("×⋅·", "a multiplication sign", "*"),
    ("∗", "an asterisk operator", "*"),
    ("÷∕⁄", "a division sign", "/"),
    ("≤", "a less-or-equal sign", "<="),
    ("≥", "a greater-or-equal sign", ">="),
    ("≠", "a not-equal sign", "!="),
    ("≔", "a colon-equals sign", ":="),
    ("…", "an ellipsis", ".."),
    ("\u{37e}", "a Greek question mark", ";"),
];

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

fn look_alike(c: char) -> Option<(&'static str, String)> {
    if let '\u{ff01}'..='\u{ff5e}' = c {
        let ascii = char::from_u32(u32::from(c) - 0xff01 + u32::from('!'))?;
        return Some(("a full-width character", ascii.to_string()));
    }
    let (_, name, meant) = LOOK_ALIKES.iter().find(|(chars, ..)| chars.contains(c))?;
    Some((name, (*meant).to_owned()))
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
