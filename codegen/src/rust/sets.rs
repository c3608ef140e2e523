//! Tests for sets of characters. A set that is long to write gets a function of its own.

use proc_macro2::{Literal, TokenStream};
use quartet_grammars::parts::CharSet;
use quote::quote;

use super::source::ident;

const MOST_INLINE_RANGES: usize = 5;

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
    /// Whether the character `c` is in the set.
    pub(crate) fn test(&mut self, chars: &CharSet) -> TokenStream {
        if chars.is_all() || chars.is_empty() {
            let answer = chars.is_all();
            return quote!(#answer);
        }
        written(chars, quote!(c), Literal::character).unwrap_or_else(|| {
            let index = self.0.iter().position(|known| known == chars).unwrap_or_else(|| {
                self.0.push(chars.clone());
                self.0.len() - 1
            });
            let function = ident(&format!("is_in_set_{}", index + 1));
            quote!(#function(c))
        })
    }

    /// A closure that takes a character.
    pub(crate) fn predicate(&mut self, chars: &CharSet) -> TokenStream {
        let test = self.test(chars);
        if chars.is_all() || chars.is_empty() {
            quote!(|_: char| #test)
        } else {
            quote!(|c: char| #test)
        }
    }

    pub(crate) fn functions(&self) -> TokenStream {
        let function = |(chars, number): (&CharSet, usize)| {
            let (name, pattern) =
                (ident(&format!("is_in_set_{number}")), pattern(chars, Literal::character));
            quote!(fn #name(c: char) -> bool { matches!(c, #pattern) })
        };
        self.0.iter().zip(1..).map(function).collect()
    }
}

/// Whether `byte` is part of a character in the set, if the set has all or nothing beyond ASCII.
pub(crate) fn byte_test(chars: &CharSet) -> Option<TokenStream> {
    let shown = if is_negated(chars) { chars.complement() } else { chars.clone() };
    shown.ranges().last().filter(|(_, high)| high.is_ascii())?;
    written(chars, quote!(byte), |c| Literal::byte_character(c as u8))
}

/// A test of `subject`, if it is short.
fn written(
    chars: &CharSet,
    subject: TokenStream,
    literal: fn(char) -> Literal,
) -> Option<TokenStream> {
    let (not, shown) = if is_negated(chars) {
        (Some(quote!(!)), chars.complement())
    } else {
        (None, chars.clone())
    };
    Some(match (shown.only().map(literal), standard(&shown)) {
        (Some(only), _) if not.is_some() => quote!(#subject != #only),
        (Some(only), _) => quote!(#subject == #only),
        (_, Some((method, _))) => {
            let method = ident(method);
            quote!(#not #subject.#method())
        }
        _ if shown.ranges().len() > MOST_INLINE_RANGES => return None,
        _ => {
            let pattern = pattern(&shown, literal);
            quote!(#not matches!(#subject, #pattern))
        }
    })
}

/// The set as a pattern of a `match`.
pub(crate) fn pattern(chars: &CharSet, literal: fn(char) -> Literal) -> TokenStream {
    let ranges = chars.ranges().iter().map(|&(first, last)| {
        let (low, high) = (literal(first), literal(last));
        match u32::from(last) - u32::from(first) {
            0 => quote!(#low),
            1 => quote!(#low | #high),
            _ => quote!(#low..=#high),
        }
    });
    quote!(#(#ranges)|*)
}
