//! A JSON parser such as a student might write, with flaws that can be switched on. It gives the
//! concrete tree, and the exact error.

use quartet_harness::{Reply, ReportedError};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flaw {
    LeadingZero,
    BareDecimalPoint,
    NoPlusInExponent,
    NoEscapedSlash,
    TabInString,
    ShortUnicodeEscape,
    FormFeedIsSpace,
    NumberMustFit,
    NotANumber,
    TrailingComma,
    NumberAsKey,
    EitherCloser,
    NestsOnly255,
    DropsDuplicateKeys,
    ExponentInLowerCase,
    OffsetInCharacters,
    OffsetBeforeSpace,
    ForgetsToExpectCloser,
    NoScalarAtTop,
    NoEmptyString,
    NoNull,
    NoTrue,
    NoTwinKeys,
    NoCommaNeeded,
    IgnoresTheRest,
    OnlyAscii,
}

use Flaw::*;

pub(crate) fn parse(text: &str, flaws: &[Flaw]) -> Reply {
    let mut parser = Parser { text, flaws, at: 0, last_end: 0, expected: Vec::new() };
    parser.advance(0);
    let tree =
        parser.value(0).filter(|_| parser.has(IgnoresTheRest) || parser.eat("<end>").is_some());
    let mut error = ReportedError::default();
    error.at = Some(match () {
        () if parser.has(OffsetInCharacters) => text[..parser.at].chars().count(),
        () if parser.has(OffsetBeforeSpace) => parser.last_end,
        () => parser.at,
    });
    error.expected = Some(parser.expected);
    Reply::Parsed { errors: tree.is_none().then_some(error).into_iter().collect(), tree }
}

struct Parser<'t> {
    text: &'t str,
    flaws: &'t [Flaw],
    at: usize,
    last_end: usize,
    expected: Vec<String>,
}

impl<'t> Parser<'t> {
    fn has(&self, flaw: Flaw) -> bool {
        self.flaws.contains(&flaw)
    }

    fn value(&mut self, depth: usize) -> Option<String> {
        let scalars = ["<string>", "<number>", "true", "false", "null"];
        let inside = match scalars.into_iter().find_map(|name| self.eat(name)) {
            Some(_) if depth == 0 && self.has(NoScalarAtTop) => return None,
            Some("null") if self.has(NoNull) => return None,
            Some("true") if self.has(NoTrue) => return None,
            Some(number) if self.has(ExponentInLowerCase) && !number.starts_with('"') => {
                number.to_lowercase()
            }
            Some(scalar) => scalar.to_owned(),
            None if self.eat("[").is_some() => self.list(depth, "[", "]")?,
            None => self.eat("{").and_then(|_| self.list(depth, "{", "}"))?,
        };
        Some(format!("(Value {inside})"))
    }

    fn list(&mut self, depth: usize, opener: &str, closer: &str) -> Option<String> {
        if depth == 255 && self.has(NestsOnly255) {
            return None;
        }
        let (mut items, mut keys) = (Vec::new(), Vec::new());
        let mut is_closed = self.eat(closer).is_some();
        if opener == "{" && self.has(ForgetsToExpectCloser) {
            self.expected.clear();
        }
        while !is_closed {
            if opener == "[" {
                items.push(self.value(depth + 1)?);
            } else {
                let key = self.eat("<string>").or_else(|| self.slip(NumberAsKey, "<number>"))?;
                let value = self.eat(":").and_then(|_| self.value(depth + 1))?;
                if keys.contains(&key) && self.has(NoTwinKeys) {
                    return None;
                }
                if !(keys.contains(&key) && self.has(DropsDuplicateKeys)) {
                    items.push(format!("(Member {key} : {value})"));
                }
                keys.push(key);
            }
            is_closed = match self.eat(",") {
                Some(_) => opener == "[" && self.slip(TrailingComma, "]").is_some(),
                None if opener == "[" && self.has(NoCommaNeeded) && !self.is_in_number() => {
                    self.eat(closer).is_some()
                }
                None => self.eat(closer).or_else(|| self.slip(EitherCloser, "}")).map(|_| true)?,
            };
        }
        let rule = if opener == "[" { "Array" } else { "Object" };
        let space = if items.is_empty() { "" } else { " " };
        Some(format!("({rule} {opener} {}{space}{closer})", items.join(" , ")))
    }

    fn is_in_number(&self) -> bool {
        let (before, after) = self.text.split_at(self.at);
        before.ends_with(char::is_numeric) && after.starts_with(char::is_numeric)
    }

    fn eat(&mut self, name: &str) -> Option<&'t str> {
        self.expected.push(name.to_owned());
        self.take(name)
    }

    /// Takes a token that only a flaw allows here.
    fn slip(&mut self, flaw: Flaw, name: &str) -> Option<&'t str> {
        self.has(flaw).then(|| self.take(name))?
    }

    fn take(&mut self, name: &str) -> Option<&'t str> {
        let rest = &self.text[self.at..];
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let length = match name {
            "<end>" => rest.is_empty().then_some(0)?,
            "<string>" => self.string(rest.as_bytes())?,
            "<number>" => self.number(rest)?,
            _ if name.len() > 1 && rest.strip_prefix(name)?.starts_with(is_word) => return None,
            _ => rest.starts_with(name).then_some(name.len())?,
        };
        self.advance(length);
        Some(&rest[..length])
    }

    fn advance(&mut self, length: usize) {
        self.last_end = self.at + length;
        let is_space = |c| " \t\r\n".contains(c) || c == '\u{c}' && self.has(FormFeedIsSpace);
        self.at = self.text.len() - self.text[self.last_end..].trim_start_matches(is_space).len();
        self.expected.clear();
    }

    fn string(&self, text: &[u8]) -> Option<usize> {
        let mut at = text.starts_with(b"\"").then_some(1)?;
        let hex_digits = if self.has(ShortUnicodeEscape) { 3 } else { 4 };
        loop {
            at += match &text[at..] {
                [b'"', ..] if at == 1 && self.has(NoEmptyString) => return None,
                [b'"', ..] => return Some(at + 1),
                [b'\\', b'/', ..] if !self.has(NoEscapedSlash) => 2,
                [b'\\', b'"' | b'\\' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', rest @ ..] => {
                    rest.get(..hex_digits)?.iter().all(u8::is_ascii_hexdigit).then_some(2)?
                }
                [0x80..=0xff, ..] if self.has(OnlyAscii) => return None,
                [b'\t', ..] if self.has(TabInString) => 1,
                [] | [b'\\' | 0..0x20, ..] => return None,
                _ => 1,
            };
        }
    }

    fn number(&self, text: &str) -> Option<usize> {
        if text.starts_with("NaN") && self.has(NotANumber) {
            return Some(3);
        }
        let bytes = text.as_bytes();
        let digits =
            |from: usize| from + bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
        let mut at = usize::from(text.starts_with('-'));
        at = match bytes.get(at)? {
            b'0' if !self.has(LeadingZero) => at + 1,
            b'0'..=b'9' => digits(at),
            _ => return None,
        };
        if self.has(NumberMustFit) && text[..at].parse::<i64>().is_err() {
            return None;
        }
        at = match bytes[at..] {
            [b'.', b'0'..=b'9', ..] => digits(at + 1),
            [b'.', ..] if self.has(BareDecimalPoint) => at + 1,
            _ => at,
        };
        Some(match bytes[at..] {
            [b'e' | b'E', b'+', ..] if self.has(NoPlusInExponent) => at,
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(at + 2),
            [b'e' | b'E', b'0'..=b'9', ..] => digits(at + 1),
            _ => at,
        })
    }
}
