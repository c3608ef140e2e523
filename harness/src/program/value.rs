//! A parser's `value`, written so that equal values have equal text.

use std::collections::BTreeMap;

use serde::de::Error;
use serde_json::value::RawValue;

/// Well past the nesting of any input, even if a tree has several levels for each.
const DEPTH_LIMIT: usize = 2000;

/// A number with more noughts than this at an end is written with an exponent.
const NOUGHTS: i64 = 20;

/// The order of keys doesn't count, nor the spelling of strings and numbers: `1.0` is `1`.
pub(super) fn canonical(value: &RawValue) -> serde_json::Result<String> {
    let mut text = String::new();
    write(value, 0, &mut text).map(|()| text)
}

fn write(value: &RawValue, depth: usize, out: &mut String) -> serde_json::Result<()> {
    let text = value.get();
    let (members, closer): (Vec<(String, &RawValue)>, _) = match text.as_bytes()[0] {
        _ if depth > DEPTH_LIMIT => return Err(Error::custom("the value is nested too deeply")),
        b'[' => {
            let items: Vec<_> = serde_json::from_str(text)?;
            (items.into_iter().map(|item| (String::new(), item)).collect(), ']')
        }
        b'{' => {
            let members: BTreeMap<String, _> = serde_json::from_str(text)?;
            let keyed = |(key, item)| (format!("{}: ", serde_json::Value::String(key)), item);
            (members.into_iter().map(keyed).collect(), '}')
        }
        first => {
            out.push_str(&match first {
                b'"' => serde_json::from_str::<serde_json::Value>(text)?.to_string(),
                b'-' | b'0'..=b'9' => number(text).unwrap_or_else(|| text.to_owned()),
                _ => text.to_owned(),
            });
            return Ok(());
        }
    };
    out.push_str(&text[..1]);
    for (index, (key, item)) in members.into_iter().enumerate() {
        out.extend([if index > 0 { ", " } else { "" }, &key]);
        write(item, depth + 1, out)?;
    }
    out.push(closer);
    Ok(())
}

/// Exactly the same number, since a float would hide a parser's rounding of a large integer.
fn number(text: &str) -> Option<String> {
    let (sign, size) = text.split_at(usize::from(text.starts_with('-')));
    let (mantissa, exponent) = size.split_once(['e', 'E']).unwrap_or((size, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{whole}{fraction}");
    let noughts = all.len() - all.trim_end_matches('0').len();
    let scale = i64::from(exponent.parse::<i32>().ok()?) + noughts as i64 - fraction.len() as i64;
    let digits = all.trim_matches('0');
    Some(match scale {
        _ if digits.is_empty() => "0".to_owned(),
        0..=NOUGHTS => format!("{sign}{digits}{}", "0".repeat(scale as usize)),
        _ if (-NOUGHTS..0).contains(&scale) => {
            let padded = format!("{digits:0>width$}", width = 1 + -scale as usize);
            let (whole, fraction) = padded.split_at(padded.len() - -scale as usize);
            format!("{sign}{whole}.{fraction}")
        }
        _ => format!("{sign}{digits}e{scale}"),
    })
}

/// The line with two things made into JSON that Python and JavaScript write, and Rust cannot read:
/// `NaN` and `Infinity` become strings, and half a surrogate pair becomes the text `<U+D800>`.
pub(super) fn well_formed(line: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let (mut out, mut rest, mut in_string) = (String::with_capacity(line.len()), line, false);
    while let Some(next) = rest.chars().next() {
        let word = ["NaN", "Infinity", "-Infinity"].into_iter().find(|w| rest.starts_with(w));
        let (length, new) = match (word.filter(|_| !in_string), unit(rest)) {
            (Some(word), _) => (word.len(), Some(format!("\"<{word}>\""))),
            (_, Some(0xd800..0xdc00)) if matches!(unit(&rest[6..]), Some(0xdc00..0xe000)) => {
                (12, None)
            }
            (_, Some(half @ 0xd800..0xe000)) => (6, Some(format!("<U+{half:X}>"))),
            _ if next == '\\' => (rest.ceil_char_boundary(2), None),
            _ => (next.len_utf8(), None),
        };
        in_string ^= next == '"';
        out.push_str(new.as_deref().unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(json: &str) -> String {
        canonical(serde_json::from_str(&well_formed(json)).unwrap()).unwrap()
    }

    #[test]
    fn spelling_does_not_count() {
        let written = r#"{"b":[1.0,1e2,-0.0,0.050,12.5e-1,1e+30],"a":"\u00e9\ud83d\ude00"}"#;
        assert_eq!(text(written), r#"{"a": "é😀", "b": [1, 100, 0, 0.05, 1.25, 1e30]}"#);
        assert_ne!(text("18446744073709551617"), text("18446744073709551616"));
    }

    #[test]
    fn what_python_writes_is_read() {
        let written = r#"[NaN, -Infinity, "NaN\ud800", "\\ud800\""]"#;
        assert_eq!(text(written), r#"["<NaN>", "<-Infinity>", "NaN<U+D800>", "\\ud800\""]"#);
    }
}
