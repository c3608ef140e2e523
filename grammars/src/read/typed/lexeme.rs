//! The pieces that a grammar file is cut into.

use crate::Span;

/// Arrows that mean little else, each before those that it starts with.
#[rustfmt::skip]
pub(crate) const STRONG_ARROWS: &[&str] = &[
    "::==", "::=", ":==", "::-", "-->", "->", "==>", "=>", "–>", "—>", "−>", "→", "⟶", "⇒",
    "⟹", "➔", "➝", "➞", "⟼", "↦", "⩴", "∷=", "\u{f0ae}", "\u{f0e0}", "🡪",
];

/// The strong arrows that also stand for a step of a derivation.
pub(crate) const DOUBLE_ARROWS: &[&str] = &["==>", "=>", "⇒", "⟹"];

/// Arrows that are also common terminals, or the punctuation of a header line.
pub(crate) const WEAK_ARROWS: &[&str] = &[":=", ":-", "≔", "<-", "←", "=", ":", "："];

pub(crate) const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A bare name or number.
    Word,
    /// A name in angle brackets.
    Angled,
    Quoted,
    /// A regular expression.
    Pattern,
    /// Any one of the text's characters.
    Set,
    /// A description that stands in for a token.
    Prose,
    /// ε.
    Empty,
    /// Bare punctuation: a terminal, unless it is later found to be notation.
    Mark,
    Notation,
    /// `%name`.
    Directive,
    /// `#name` or code in braces, which marks where a translator acts.
    Action,
    /// A quote or a comment without its end. It is an error only inside a rule.
    Unclosed,
}

#[derive(Clone, Debug)]
pub(crate) struct Lexeme {
    pub(crate) kind: Kind,
    /// Without its delimiters, and with escapes decoded.
    pub(crate) text: String,
    pub(crate) span: Span,
    /// For the first lexeme of a line, how many characters are before it.
    pub(crate) indent: Option<usize>,
    /// Whether it touches the lexeme before it.
    pub(crate) glued: bool,
    /// Whether an empty line stands between it and the lexeme before it.
    pub(crate) after_gap: bool,
}

impl Lexeme {
    /// Whether this is the given punctuation, outside quotes.
    pub(crate) fn is(&self, mark: &str) -> bool {
        matches!(self.kind, Kind::Mark | Kind::Notation) && self.text == mark
    }

    pub(crate) fn is_any(&self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.is(mark))
    }

    pub(crate) fn is_notation(&self, marks: &[&str]) -> bool {
        self.kind == Kind::Notation && self.is_any(marks)
    }

    pub(crate) fn is_bar(&self) -> bool {
        self.is_notation(&["|"])
    }

    pub(crate) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Angled)
    }

    pub(crate) fn is_number(&self) -> bool {
        self.kind == Kind::Word && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub(crate) fn is_arrow(&self) -> bool {
        self.is_any(STRONG_ARROWS) || self.is_any(WEAK_ARROWS)
    }

    /// Whether this is an arrow that only rules have, and no derivation.
    pub(crate) fn is_single_arrow(&self) -> bool {
        self.is_any(STRONG_ARROWS) && !self.is_any(DOUBLE_ARROWS)
    }

    pub(crate) fn is_opener(&self) -> bool {
        self.is_any(&["(", "[", "{"])
    }

    pub(crate) fn is_closer(&self) -> bool {
        self.is_any(&[")", "]", "}"])
    }

    pub(crate) fn is_postfix(&self) -> bool {
        self.is_any(&["?", "*", "+"])
    }

    /// The fewest and the most rounds that a postfix or a count such as `{2,3}` allows.
    pub(crate) fn rounds(&self) -> Option<(usize, Option<usize>)> {
        match self.text.as_str() {
            _ if self.kind != Kind::Notation => None,
            "?" => Some((0, Some(1))),
            "*" => Some((0, None)),
            "+" => Some((1, None)),
            count => {
                let count = count.strip_prefix('{')?.strip_suffix('}')?;
                let (min, max) = count.split_once(',').unwrap_or((count, count));
                let min: u16 = min.parse().ok()?;
                let max: Option<u16> = if max.is_empty() { None } else { Some(max.parse().ok()?) };
                max.is_none_or(|max| min <= max).then_some((min.into(), max.map(Into::into)))
            }
        }
    }

    pub(crate) fn is_ellipsis(&self) -> bool {
        self.is_any(&["..", "...", "…", "⋯"])
    }

    fn is_symbol(&self) -> bool {
        !matches!(self.kind, Kind::Mark | Kind::Notation | Kind::Directive)
    }

    pub(crate) fn starts_operand(&self) -> bool {
        self.is_symbol() || self.is_opener()
    }

    pub(crate) fn ends_operand(&self) -> bool {
        self.is_symbol() || self.is_closer()
    }

    pub(crate) fn starts_line(&self) -> bool {
        self.indent.is_some()
    }

    /// The lexeme that stands for several, the first of which is this one.
    pub(crate) fn spanning(&self, all: &[Self], kind: Kind, text: impl Into<String>) -> Self {
        Self { span: span_of(all), ..self.turned(kind, text) }
    }

    /// Another lexeme in the same place.
    pub(crate) fn turned(&self, kind: Kind, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { kind, text, ..*self }
    }
}

/// From the first of some lexemes to the last.
pub(crate) fn span_of(lexemes: &[Lexeme]) -> Span {
    match (lexemes.first(), lexemes.last()) {
        (Some(first), Some(last)) => first.span.to(last.span),
        _ => Span::default(),
    }
}

/// `body` with replacements. Given what is left and what is done, `replace` may answer with new
/// lexemes and the number that they stand for.
pub(crate) fn rewritten(
    body: &[Lexeme],
    mut replace: impl FnMut(&[Lexeme], &[Lexeme]) -> Option<(Vec<Lexeme>, usize)>,
) -> Vec<Lexeme> {
    let (mut done, mut rest) = (Vec::with_capacity(body.len()), body);
    while let Some(first) = rest.first() {
        match replace(rest, &done) {
            Some((lexemes, length)) => {
                done.extend(lexemes);
                rest = &rest[length..];
            }
            None => {
                done.push(first.clone());
                rest = &rest[1..];
            }
        }
    }
    done
}

/// White space, and the invisible characters that come with pasted text.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{1a}')
}

pub(crate) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || matches!(c, '\u{300}'..='\u{36f}')
}

/// Whether a word or a remark says "nothing".
pub(crate) fn names_nothing(text: &str) -> bool {
    #[rustfmt::skip]
    const NAMES: &[&str] = &[
        "ε", "ϵ", "ɛ", "є", "𝜀", "𝜖", "λ", "𝜆", "eps", "epsilon", "épsilon", "varepsilon", "lambda",
        "empty", "empty string", "nothing", "vacío", "vazio",
    ];
    text.len() < 16 && NAMES.contains(&text.to_lowercase().as_str())
}
