//! Lexemes between delimiters: strings, names in angle brackets, patterns and character classes.

use super::Found;
use crate::read::typed::lexeme::{Kind, is_space, is_word_character};

/// The most characters that a range or a class is spelled out into. A larger one is a pattern.
const MAX_SET: usize = 128;

/// The longest class, in bytes. Each `[` is tried as one, so this must be short.
const MAX_CLASS: usize = 256;

/// What may close a quote. Word processors curl either end either way.
// given: S → “a” ”b” ‘c’ `d'
// reads: S = "a" "b" "c" "d" ;
pub(crate) fn closing_quotes(opener: char) -> Option<&'static [char]> {
    match opener {
        '"' => Some(&['"']),
        '\'' => Some(&['\'']),
        '“' | '”' | '„' => Some(&['”', '“', '"']),
        '‘' | '’' => Some(&['’', '‘', '\'']),
        '`' => Some(&['`', '\'']),
        _ => None,
    }
}

/// The text and the length of the string that `line` starts with.
pub(crate) fn string(line: &str, closers: &[char]) -> Option<(String, usize)> {
    let mut characters = line.chars();
    characters.next();
    let inside = characters.as_str();
    let ends_here =
        |rest: &str| rest.chars().next().is_none_or(|c| is_space(c) || ",|;.)]}*+?".contains(c));
    // `"""` is a quote, and `"\"` a backslash, when nothing is left hanging after them.
    // given: S = """ | "\" | "\n"
    // reads: S = '"' | "\\" | "\n" ;
    if let (Some(only), Some(last)) = (characters.next(), characters.next())
        && (only == '\\' || closers.contains(&only))
        && closers.contains(&last)
        && ends_here(characters.as_str())
    {
        return Some((only.into(), line.len() - characters.as_str().len()));
    }
    let (mut text, mut rest) = (String::new(), inside);
    while let Some((c, length)) = character(rest, closers) {
        let is_closer = rest.starts_with(closers);
        rest = &rest[length..];
        if is_closer {
            return Some((text, line.len() - rest.len()));
        }
        text.push(c);
    }
    // With no end otherwise, the backslash before a quote was no escape.
    let (text, rest) = inside.split_once(closers)?;
    Some((text.into(), line.len() - rest.len()))
}

/// The first character of `text`, which may be escaped, and how many bytes it takes.
fn character(text: &str, escapable: &[char]) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    let Some(escape) = text.strip_prefix('\\') else {
        return Some((first, first.len_utf8()));
    };
    let hex = |digits: Option<&str>, extra: usize| {
        let code = u32::from_str_radix(digits?, 16).ok()?;
        Some((char::from_u32(code)?, digits?.len() + extra))
    };
    let decoded = match escape.chars().next() {
        Some('n') => Some(('\n', 2)),
        Some('r') => Some(('\r', 2)),
        Some('t') => Some(('\t', 2)),
        Some('x') => hex(escape.get(1..3), 2),
        Some('u') if escape.starts_with("u{") => {
            let end = escape.bytes().take(9).position(|byte| byte == b'}');
            hex(end.and_then(|end| escape.get(2..end)), 4)
        }
        Some('u') => hex(escape.get(1..5), 2),
        Some(c) if "\\\"'".contains(c) || escapable.contains(&c) => Some((c, 1 + c.len_utf8())),
        _ => None,
    };
    decoded.or(Some(('\\', 1)))
}

/// W3C's `#x20`, and its length.
pub(crate) fn code_point(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?;
    let length = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    let code = u32::from_str_radix(&digits[..length], 16).ok()?;
    Some((char::from_u32(code)?, length + 2))
}

/// The `\d` and `\w` of regular expressions, and their `\.` and `\n`.
// given: S -> a\.\d
// reads: S = "a" "." ( "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9" ) ;
pub(super) fn shorthand(text: &str) -> Option<Found> {
    let (kind, members) = match text.as_bytes() {
        [_, b'.', ..] => set(&[('.', '.')], false),
        [_, _, next, ..] if next.is_ascii_alphanumeric() => return None,
        [_, b'n', ..] => set(&[('\n', '\n')], false),
        [_, b'd', ..] => set(&[('0', '9')], false),
        [_, b'w', ..] => set(&[('0', '9'), ('A', 'Z'), ('a', 'z'), ('_', '_')], false),
        _ => return None,
    };
    Some((kind, members, 2))
}

/// The name in angle brackets that `text` starts with, its length, and whether it is padded.
pub(crate) fn angled(text: &str) -> Option<(String, usize, bool)> {
    let opener = text.chars().next()?;
    let closers: &[char] = match opener {
        '<' => &['>', '<', '|'],
        _ => &['⟩', '〉', '\u{232a}', '›', '»'],
    };
    let (inside, after) = text[opener.len_utf8()..].split_once(closers)?;
    let length = text.len() - after.len();
    let name = inside.trim_matches(is_space);
    let is_name = name.starts_with(is_word_character)
        && !text[..length].ends_with(['<', '|'])
        && !name.ends_with(['-', '=']);
    is_name.then(|| {
        let words: Vec<&str> = name.split(is_space).filter(|word| !word.is_empty()).collect();
        (words.join(" ").replace(['’', '′'], "'"), length, name.len() < inside.len())
    })
}

/// The regular expression between the slashes that `text` starts with, and the length of it all.
pub(crate) fn pattern(text: &str) -> Option<(String, usize)> {
    let (mut escaped, mut in_class) = (false, false);
    let end = 1 + text[1..].find(|c| {
        let was_escaped = std::mem::replace(&mut escaped, false);
        match c {
            _ if was_escaped => {}
            '\\' => escaped = true,
            '[' | ']' => in_class = c == '[',
            _ => return c == '/' && !in_class,
        }
        false
    })?;
    let (regex, after) = (&text[1..end], &text[end + 1..]);
    match after.split(|c| !is_word_character(c)).next() {
        _ if regex.is_empty() => None,
        Some("i") => Some((format!("(?i:{regex})"), end + 2)),
        Some("") => Some((regex.into(), end + 1)),
        _ => None,
    }
}

/// A character class such as `[a-z_]` or `[^"]`, unless the brackets look like an option.
pub(crate) fn class(text: &str) -> Option<Found> {
    let text =
        Some(&text[..text.floor_char_boundary(MAX_CLASS)]).filter(|text| text.contains(']'))?;
    let negated = text.starts_with("[^");
    let inside = &text[1 + usize::from(negated)..];
    let member =
        |text: &str| code_point(text).or_else(|| character(text, &['-', ']', '[', '/', '.', '^']));
    let (mut ranges, mut rest) = (Vec::new(), inside);
    while !rest.starts_with(']') {
        let (low, length) = member(rest)?;
        rest = &rest[length..];
        let end = rest.strip_prefix('-').filter(|end| !end.starts_with(']'));
        let (high, length) =
            end.map_or(Some((low, 0)), |end| member(end).map(|(c, n)| (c, n + 1)))?;
        rest = &rest[length..];
        ranges.push((low, high));
    }
    let written = &inside[..inside.len() - rest.len()];
    let is_class = !ranges.is_empty()
        && ranges.iter().all(|(low, high)| low <= high)
        && (negated && !written.starts_with(' ') || looks_like_class(written, &ranges));
    is_class.then(|| {
        let (kind, members) = set(&ranges, negated);
        (kind, members, text.len() - rest.len() + 1)
    })
}

// given: S = [a-c] [eE] [+-] ['+'] [else]
// reads: S = ( "a" | "b" | "c" ) ( "E" | "e" ) ( "+" | "-" ) [ "+" ] [ "else" ] ;
fn looks_like_class(written: &str, ranges: &[(char, char)]) -> bool {
    let singles = || ranges.iter().filter(|(low, high)| low == high).map(|range| range.0);
    let count = |wanted: fn(char) -> bool| singles().filter(|&c| wanted(c)).count();
    let has_range = singles().count() < ranges.len();
    let has_escape = ["\\t", "\\n", "\\r", "#x"].iter().any(|escape| written.contains(escape));
    let is_quoted = count(|c| "\"'“”‘’".contains(c)) > 1;
    let is_spaced = written.contains(' ') && !has_escape;
    if is_quoted || is_spaced || written.contains('|') && !has_range {
        return false;
    }
    let letters = count(char::is_alphanumeric);
    let is_either_case =
        matches!(written.as_bytes(), [a, b] if a != b && a.eq_ignore_ascii_case(b));
    let is_operators = ranges.len() > 1 && written.chars().all(|c| "+-*/%".contains(c));
    let ranges_are_regular = ranges.iter().all(|&(low, high)| is_regular_range(low, high));
    (has_range && ranges_are_regular || has_escape) && letters < 3 || is_either_case || is_operators
}

/// Whether both ends are digits, small letters, capitals, or none of these.
pub(crate) fn is_regular_range(low: char, high: char) -> bool {
    let sort = |c: char| (c.is_numeric(), c.is_lowercase(), c.is_uppercase());
    low <= high && sort(low) == sort(high)
}

/// The lexeme for any one character in, or not in, these ranges.
pub(crate) fn set(ranges: &[(char, char)], negated: bool) -> (Kind, String) {
    let members = ranges.iter().flat_map(|&(low, high)| low..=high);
    let mut members: Vec<char> = members.take(MAX_SET + 1).collect();
    if !negated && members.len() <= MAX_SET {
        members.sort_unstable();
        members.dedup();
        return (Kind::Set, members.into_iter().collect());
    }
    let show = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ => format!("\\x{{{:X}}}", c as u32),
    };
    let show_range = |&(low, high): &(char, char)| match high {
        _ if low == high => show(low),
        _ => format!("{}-{}", show(low), show(high)),
    };
    let members: String = ranges.iter().map(show_range).collect();
    (Kind::Pattern, format!("[{}{members}]", if negated { "^" } else { "" }))
}
