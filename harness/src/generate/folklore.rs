//! Text that trips parsers up, whatever their language.

/// Characters that pass for white space, digits, letters or operators in some library or font,
/// and those at the edges of each length of UTF-8.
pub(crate) const STRAYS: &[char] = &[
    '\0',
    '\t',
    '\n',
    '\u{b}',
    '\u{c}',
    '\r',
    '\u{1a}',
    '\u{1c}',
    '\u{1f}',
    '\u{7f}',
    '\u{80}',
    '\u{85}',
    '\u{a0}',
    '²',
    'é',
    '×',
    'ſ',
    '٣',
    '\u{7ff}',
    '\u{800}',
    '\u{2003}',
    '\u{200b}',
    '“',
    '\u{2028}',
    '\u{212a}',
    '−',
    '\u{3000}',
    '中',
    '\u{d7ff}',
    '\u{e000}',
    '\u{feff}',
    '１',
    '\u{fffd}',
    '\u{ffff}',
    '\u{10000}',
    '😀',
    '\u{10ffff}',
];

/// What other languages take for a value, and numbers at the edges of machine types.
#[rustfmt::skip]
pub(crate) const VALUES: &[&str] = &[
    "NaN", "Infinity", "-Infinity", "inf", "nan", "null", "None", "undefined", "true", "True",
    "0x1F", "0b1", "0o7", "1_000", "1,000", "1L", "1f", ".5", "5.", "1.5", "1.2.3", "1e5", "1e",
    "+1", "-1", "--1", "- 1", "-0", "-0.0", "007", "-01", "'a'", "\"a\"", "_a", "a_", "$a", "a-b",
    "255", "256", "32768", "65536", "2147483647", "2147483648", "-2147483648", "-2147483649",
    "4294967296", "9007199254740993", "999999999999999999", "9223372036854775807",
    "9223372036854775808", "-9223372036854775808", "-9223372036854775809", "9999999999999999999",
    "18446744073709551615", "18446744073709551616", "1e308", "1e999", "1e-999", "0.1e-7",
];

/// What other languages allow between tokens.
#[rustfmt::skip]
pub(crate) const GAPS: &[&str] = &[
    "\r\n", "\n\r", "\n\n", "\\\n", "/**/", "/* a */", "//\n", "// a\n", "// a\r", "# a\n",
    "-- a\n", "(* a *)", "{ a }", "; a\n",
];

/// Escapes, and what looks like the end of a string or a comment.
#[rustfmt::skip]
pub(crate) const INSIDES: &[&str] = &[
    r"\u0000", r"\u001f", r"\u007F", r"\u00e9", r"\u20AC", r"\ud7ff", r"\ud800", r"\udbff",
    r"\udc00", r"\udfff", r"\ue000", r"\uFFFF", r"\ud83d\ude00", r"\ud800\udc00", r"\uDBFF\uDFFF",
    r"\ude00\ud83d", r"\ud800\ud800\udc00", r"\ud800\u0041", r"\ud800\ue000", r"\ud800\n",
    r"\ud800a", r"\ud800\u", r"\u{41}", r"\u+041", r"\x41", r"\101", r"\\", r#"\\\""#, "\"\"", "//",
    "/*", "*/", ",]", ",}", "  ",
];

/// What a library's idea of a digit, a blank or a letter's case may take for this character.
pub(crate) fn look_alikes(character: char) -> Vec<char> {
    let from = |first: u32, base: char| char::from_u32(first + (character as u32 - base as u32));
    let mut others = match character {
        '0'..='9' => from(0x660, '0').into_iter().chain(['²']).collect(),
        ' ' | '\t' => vec!['\u{a0}', '\u{b}', '\u{c}', '\u{3000}', '\u{feff}'],
        '\n' | '\r' => vec!['\n', '\r', '\u{85}', '\u{2028}'],
        'k' | 'K' => vec!['\u{212a}'],
        's' | 'S' => vec!['ſ'],
        'i' | 'I' => vec!['ı', 'İ'],
        '-' => vec!['−'],
        '"' | '\'' => vec!['"', '\'', '“'],
        _ if character.is_alphabetic() => vec!['é'],
        _ => Vec::new(),
    };
    if character.is_ascii_alphanumeric() {
        // The wide forms of ASCII start at U+FF01.
        others.extend(from(0xff01, '!'));
        others.extend([character.to_ascii_lowercase(), character.to_ascii_uppercase()]);
    }
    others
}
