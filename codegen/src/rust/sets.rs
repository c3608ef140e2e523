//! Tests for sets of characters. A set that is long to write gets a function of its own.

use quartet_grammars::parts::CharSet;

use super::{
    layout::{Code, TAB, WIDTH, filled, spaces},
    text::character,
};

const LONGEST_INLINE: usize = 36;

type Ranges = &'static [(char, char)];

/// The sets that Rust has a method for, and pest a rule.
const STANDARD: [(&str, &str, Ranges); 7] = [
    ("is_ascii_digit", "ASCII_DIGIT", &[('0', '9')]),
    ("is_ascii_lowercase", "ASCII_ALPHA_LOWER", &[('a', 'z')]),
    ("is_ascii_uppercase", "ASCII_ALPHA_UPPER", &[('A', 'Z')]),
    ("is_ascii_alphabetic", "ASCII_ALPHA", &[('A', 'Z'), ('a', 'z')]),
    ("is_ascii_alphanumeric", "ASCII_ALPHANUMERIC", &[('0', '9'), ('A', 'Z'), ('a', 'z')]),
    ("is_ascii_hexdigit", "ASCII_HEX_DIGIT", &[('0', '9'), ('A', 'F'), ('a', 'f')]),
    ("is_ascii", "ASCII", &[('\0', '\x7f')]),
];

/// Whether the set is shorter to write as the characters that are not in it.
pub(crate) fn is_negated(chars: &CharSet) -> bool {
    chars.contains(char::MAX)
}

/// The names in Rust and in pest of a standard set.
pub(crate) fn standard(chars: &CharSet) -> Option<(&'static str, &'static str)> {
    let found = STANDARD.iter().find(|(.., ranges)| chars.ranges() == *ranges);
    found.map(|&(method, rule, _)| (method, rule))
}

/// The sets of one file that have a function.
#[derive(Default)]
pub(crate) struct Sets(Vec<CharSet>);

impl Sets {
    /// Whether the variable `c` is in the set.
    pub(crate) fn test(&mut self, chars: &CharSet) -> String {
        let (not, shown) =
            if is_negated(chars) { ("!", chars.complement()) } else { ("", chars.clone()) };
        match (shown.only(), standard(&shown), pattern(&shown)) {
            _ if shown.is_empty() => chars.is_all().to_string(),
            (Some(only), ..) => {
                format!("c {} {}", if not.is_empty() { "==" } else { "!=" }, character(only))
            }
            (_, Some((method, _)), _) => format!("{not}c.{method}()"),
            (.., Some(pattern)) => format!("{not}matches!(c, {pattern})"),
            _ => format!("{not}{}(c)", self.function(shown)),
        }
    }

    /// A function or a closure that takes a character, or a reference to one.
    pub(crate) fn predicate(&mut self, chars: &CharSet, by_reference: bool) -> Code {
        let test = self.test(chars);
        let parameters = match (by_reference, test.contains("c.is_")) {
            _ if chars.is_all() => "|_|",
            (true, true) => "|c: &char|",
            (true, false) => "|&c|",
            (false, true) => "|c: char|",
            (false, false) if test.starts_with("is_") => {
                return Code::atom(test.replace("(c)", ""));
            }
            (false, false) => "|c|",
        };
        Code::closure(parameters, Code::Atom(test))
    }

    fn function(&mut self, chars: CharSet) -> String {
        if chars == CharSet::word() {
            return "is_word_character".into();
        }
        let index = self.0.iter().position(|known| *known == chars).unwrap_or_else(|| {
            self.0.push(chars);
            self.0.len() - 1
        });
        format!("is_in_set_{}", index + 1)
    }

    pub(crate) fn functions(&self) -> impl Iterator<Item = String> {
        self.0.iter().zip(1..).map(|(chars, number)| {
            let head = format!("fn is_in_set_{number}(c: char) -> bool {{");
            let line = format!("    matches!(c, {})", Vec::from_iter(ranges(chars)).join(" | "));
            if line.len() <= WIDTH {
                return format!("{head}\n{line}\n}}\n");
            }
            let lines = filled(ranges(chars).map(|range| format!("| {range}")), WIDTH - 2 * TAB);
            let lines = lines.iter().map(|line| format!("{}{line}\n", spaces(2 * TAB)));
            let lines = String::from_iter(lines);
            format!("#[rustfmt::skip]\n{head}\n    matches!(c,\n{lines}    )\n}}\n")
        })
    }
}

/// The set as a pattern of a `match`, if that is short.
pub(crate) fn pattern(chars: &CharSet) -> Option<String> {
    let pattern = ranges(chars).take(LONGEST_INLINE).collect::<Vec<_>>().join(" | ");
    (pattern.len() <= LONGEST_INLINE && *chars != CharSet::word()).then_some(pattern)
}

fn ranges(chars: &CharSet) -> impl Iterator<Item = String> {
    chars.ranges().iter().copied().flat_map(|(low, high)| match u32::from(high) - u32::from(low) {
        0 => vec![character(low)],
        1 => vec![character(low), character(high)],
        _ => vec![format!("{}..={}", character(low), character(high))],
    })
}
