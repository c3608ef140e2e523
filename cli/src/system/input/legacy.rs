//! Guessing the encoding of a text that is not Unicode.

use std::{borrow::Cow, cmp::Reverse};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

use crate::text::Message;

/// How much is looked at, from the line of the first byte that is not ASCII.
const SAMPLE: usize = 16 << 10;

/// The encodings that have a grammar's `→` and `ε`, with the most used first.
const EAST_ASIAN: [&Encoding; 5] = [GBK, SHIFT_JIS, EUC_KR, BIG5, EUC_JP];

/// The fewest letters outside the Latin script that are evidence of another encoding.
const FEWEST_LETTERS: usize = 4;

/// The encoding that `bytes` are most likely in. Without evidence of another, it is Windows-1252.
pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    let sample = sample(bytes);
    let read = |encoding: &'static Encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(sample)
    };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    // The detector knows words, and a grammar may have nothing but two signs to go by.
    let signs = |encoding| read(encoding).map_or(0, |text| grammar_signs(&text));
    let with_signs = std::iter::once(detected)
        .chain(EAST_ASIAN)
        .filter(|encoding| EAST_ASIAN.contains(encoding) && signs(encoding) > 0)
        .min_by_key(|&encoding| Reverse(signs(encoding)));
    let with_words = read(detected).is_some_and(|text| has_other_script(&text)).then_some(detected);
    with_signs.or(with_words).unwrap_or(WINDOWS_1252)
}

/// The text, and what it was read as. Windows-1252 takes over if `encoding` would lose a byte.
pub(super) fn read<'b>(
    bytes: &'b [u8],
    encoding: &'static Encoding,
) -> (Cow<'b, str>, &'static Encoding) {
    match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => (text, encoding),
        None => (WINDOWS_1252.decode_without_bom_handling(bytes).0, WINDOWS_1252),
    }
}

/// Tells the user of the guess.
pub(super) fn note(name: &str, encoding: &'static Encoding) {
    let encoding = encoding.name().replace("windows", "Windows");
    Message::note(format!("{name} is not UTF-8, so it is read as {encoding}"))
        .help("that is a guess; save the file as UTF-8 to be sure")
        .report();
}

/// It ends after a byte that no encoding here has as the first of a pair, or at the end.
fn sample(bytes: &[u8]) -> &[u8] {
    let first = Encoding::ascii_valid_up_to(bytes);
    let line = bytes[..first].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let rest = &bytes[line.max(first.saturating_sub(SAMPLE / 2))..];
    let end = rest.iter().skip(SAMPLE).position(|&byte| byte < b'0');
    &rest[..end.map_or(rest.len(), |end| SAMPLE + end + 1)]
}

/// Counts each `ε`, and each line like `E → T`.
fn grammar_signs(text: &str) -> usize {
    let is_rule = |line: &&str| {
        line.split_once('→').is_some_and(|(head, _)| head.split_whitespace().count() == 1)
    };
    text.matches('ε').count() + text.lines().filter(is_rule).count()
}

/// A word such as `déjà` can pass for a letter or two of another script, but not for whole words.
fn has_other_script(text: &str) -> bool {
    let is_foreign = |c: char| c.is_alphabetic() && c >= '\u{370}';
    let runs = text.split(|c| !is_foreign(c)).map(|run| run.chars().count());
    runs.filter(|&letters| letters > 1).sum::<usize>() >= FEWEST_LETTERS
}

#[cfg(test)]
mod tests {
    use encoding_rs::{KOI8_U, WINDOWS_1251};

    use super::*;

    #[track_caller]
    fn assert_survives(text: &str, encoding: &'static Encoding) {
        let (bytes, _, has_losses) = encoding.encode(text);
        assert!(!has_losses);
        assert_eq!(guess(&bytes).decode_without_bom_handling(&bytes).0, text, "{encoding:?}");
    }

    #[test]
    fn a_grammar_is_known_by_its_signs() {
        for encoding in EAST_ASIAN {
            assert_survives("E→TX\nX→+TX|ε\n", encoding);
            assert_survives("S → a S | b\n", encoding);
            assert_survives("S -> a S | ε\n", encoding);
        }
    }

    #[test]
    fn a_text_is_known_by_its_words() {
        assert_survives("// 计算两个整数的最大公约数\nbegin write 1 end", GBK);
        assert_survives("10 PRINT \"こんにちは、世界\"", SHIFT_JIS);
        assert_survives("10 PRINT \"Введите целое число\"", WINDOWS_1251);
        assert_survives("10 PRINT \"Введите целое число\"", KOI8_U);
        assert_survives(&"// 计算两个整数的最大公约数\n".repeat(5000), GBK);
    }

    #[test]
    fn western_text_stays_western() {
        for text in ["é", "déjà vu", "Größe", "ação, informações", "£5 €", "“été”", "ÅÄÖ åäö"]
        {
            assert_survives(&format!("10 PRINT \"{text}\""), WINDOWS_1252);
        }
        assert_survives("10 PRINT \"¡último!\"", WINDOWS_1252);
    }
}
