//! The small pieces of an ANTLR grammar: literals, sets of characters, and code in brackets.

use crate::{
    Span,
    automata::{characters::CharSet, pattern::Pattern},
    read::cursor::{Cursor, Result},
};

/// `[a-z\p{Greek}]` or `'a'..'z'`. The ranges are kept as written, as ANTLR changes their case one by one.
#[derive(Clone, Default)]
pub(super) struct WrittenSet {
    pub(super) ranges: Vec<(u32, u32)>,
    properties: CharSet,
}

impl WrittenSet {
    pub(super) fn range(low: u32, high: u32) -> Self {
        Self { ranges: vec![(low, high)], ..Self::default() }
    }

    pub(super) fn characters(&self, any_case: bool) -> CharSet {
        let ranges = self
            .ranges
            .iter()
            .flat_map(|&range| in_both_cases(range).filter(|_| any_case).unwrap_or([range; 2]));
        let sets: Vec<CharSet> =
            ranges.map(|(low, high)| CharSet::of_code_points(low, high)).collect();
        CharSet::union(sets.iter().chain([&self.properties]))
    }
}

/// A range in small letters and in capitals, if its ends are letters of one case and one alphabet.
fn in_both_cases((low, high): (u32, u32)) -> Option<[(u32, u32); 2]> {
    let cases = |code| {
        let character = char::from_u32(code)?;
        let single = |text: String| u32::from(text.parse().unwrap_or(character));
        Some((
            single(character.to_lowercase().collect()),
            single(character.to_uppercase().collect()),
        ))
    };
    let ((small_low, big_low), (small_high, big_high)) = (cases(low)?, cases(high)?);
    let is_one_case = (small_low == low) == (small_high == high);
    let is_as_long = small_high.wrapping_sub(small_low) == big_high.wrapping_sub(big_low);
    (is_one_case && is_as_long).then_some([(small_low, small_high), (big_low, big_high)])
}

/// The code points of `'text'`.
pub(super) fn literal(cursor: &mut Cursor<'_>) -> Result<Vec<u32>> {
    let (start, mut codes) = (cursor.at, Vec::new());
    cursor.expect("'")?;
    while !cursor.eat("'") {
        let code = character(cursor, start)?;
        match codes.last_mut() {
            Some(high @ 0xD800..0xDC00) if (0xDC00..0xE000).contains(&code) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (code - 0xDC00);
            }
            _ => codes.push(code),
        }
    }
    if codes.is_empty() {
        Err(cursor.error_since(start, "a literal cannot be empty"))
    } else {
        Ok(codes)
    }
}

pub(super) fn set(cursor: &mut Cursor<'_>) -> Result<WrittenSet> {
    let (start, mut set) = (cursor.at, WrittenSet::default());
    cursor.expect("[")?;
    while !cursor.eat("]") {
        if ["\\p{", "\\P{"].iter().any(|opener| cursor.rest().starts_with(opener)) {
            set.properties = CharSet::union([&set.properties, &property(cursor)?]);
            continue;
        }
        let low = character(cursor, start)?;
        let is_range = !cursor.rest().starts_with("-]") && cursor.eat("-");
        let high = if is_range { character(cursor, start)? } else { low };
        if high < low {
            return Err(cursor.error_since(start, "this range goes backwards"));
        }
        set.ranges.push((low, high));
    }
    Ok(set)
}

/// One character of the literal or the set that opened at `opener`.
fn character(cursor: &mut Cursor<'_>, opener: usize) -> Result<u32> {
    let start = cursor.at;
    let hex = |digits: &str| {
        u32::from_str_radix(digits, 16).ok().filter(|&code| code <= char::MAX.into())
    };
    let code = match cursor.take() {
        None | Some('\n' | '\r') => {
            return Err(cursor.error_since(opener, "this is not closed on its line"));
        }
        Some('\\') => match cursor.take() {
            Some('u') => match cursor.enclosed("{", "}")? {
                Some(digits) => hex(digits),
                None => cursor.rest().get(..4).and_then(hex).inspect(|_| cursor.at += 4),
            },
            Some('n') => Some(0xA),
            Some('r') => Some(0xD),
            Some('t') => Some(0x9),
            Some('b') => Some(0x8),
            Some('f') => Some(0xC),
            itself => itself.filter(char::is_ascii_punctuation).map(u32::from),
        },
        Some(plain) => Some(plain.into()),
    };
    code.ok_or_else(|| cursor.error_since(start, "ANTLR has no such escape"))
}

/// `\p{Letter}`, or `\P{Letter}` for all other characters.
fn property(cursor: &mut Cursor<'_>) -> Result<CharSet> {
    let (start, negated) = (cursor.at, cursor.rest().starts_with("\\P"));
    cursor.at += "\\p".len();
    let name = cursor.enclosed("{", "}")?.unwrap_or_default();
    // These names are ANTLR's own, or POSIX's as Unicode defines them. The rest are Unicode's.
    let regex = match name.to_lowercase().as_str() {
        "emojipresentation=emojidefault" => r"[\p{Emoji}&&\p{Emoji_Presentation}]".into(),
        "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]".into(),
        "emojipresentation=text" => r"\P{Emoji}".into(),
        "emojirk" => r"[\p{Regional_Indicator}*#0-9©®™〰〽]".into(),
        "emojinrk" => r"[\p{Emoji}--[\p{Regional_Indicator}*#0-9©®™〰〽]]".into(),
        "ep" | "extended_pictographic" => r"[\p{ExtPict}--[\p{Emoji}&&\p{Age=9.0}]]".into(),
        "control" => r"\p{Other}".into(),
        "alnum" => r"[\p{Alphabetic}\p{Nd}]".into(),
        "blank" => r"[\p{Zs}\t]".into(),
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]".into(),
        "print" => r"[[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}]".into(),
        "xdigit" => r"[\p{Nd}\p{Hex_Digit}]".into(),
        "cs" | "surrogate" | "general_category=surrogate" => CharSet::default().to_string(),
        _ => format!(r"\p{{{name}}}"),
    };
    let set = Pattern::of_regex(&regex, Span::default()).ok().and_then(|pattern| pattern.as_set());
    let set = set.ok_or_else(|| {
        cursor.error_since(start, "this Unicode property is not known; write its ranges")
    })?;
    Ok(if negated { set.complement() } else { set })
}
