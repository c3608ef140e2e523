//! Characters that are pasted in the place of those on a keyboard.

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

/// The name of a look-alike, and the text that was meant, which is empty if it is invisible.
pub fn look_alike(c: char) -> Option<(&'static str, String)> {
    if let '\u{ff01}'..='\u{ff5e}' = c {
        let ascii = char::from_u32(u32::from(c) - 0xff01 + u32::from('!'))?;
        return Some(("a full-width character", ascii.to_string()));
    }
    let (_, name, meant) = LOOK_ALIKES.iter().find(|(chars, ..)| chars.contains(c))?;
    Some((name, (*meant).to_owned()))
}
