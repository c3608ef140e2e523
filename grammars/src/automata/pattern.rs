//! What a token, or a rule over characters, matches: a regular expression that may call rules.

use std::fmt::{self, Display, Formatter};

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::characters::{CharSet, escaped};
use crate::{GrammarError, Span};

/// The most parts that a pattern may have once its rules are written into it, and the most levels.
const MOST_INLINED: usize = 100_000;
const DEEPEST_INLINED: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Pattern {
    Text(String),
    Set(CharSet),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        min: usize,
        max: Option<usize>,
        lazy: bool,
    },
    /// A test of the characters on either side, such as `\b`.
    Look(Look),
    /// The end of the input.
    End,
    /// Another rule of the same list, by its index.
    Rule(usize),
}

/// What [`Pattern::inlined`] does with a rule that calls itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recursion {
    Refuse,
    /// Allows it once. The result matches only some of what the rule does.
    Cut,
}

#[doc(hidden)]
impl Pattern {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    /// Holds where no letter, digit or underscore comes next.
    pub const WORD_END: Self = Self::Look(Look::WordEndHalfAscii);

    /// What no text matches.
    pub fn nothing() -> Self {
        Self::Set(CharSet::default())
    }

    pub fn text(text: &str) -> Self {
        if text.is_empty() { Self::EMPTY } else { Self::Text(text.into()) }
    }

    /// `text` with its ASCII letters in either case.
    pub fn any_case(text: &str) -> Self {
        Self::all_of(text.chars().map(|c| Self::Set(CharSet::either_case(c))).collect())
    }

    pub fn all_of(parts: Vec<Self>) -> Self {
        let flat = parts
            .into_iter()
            .flat_map(|part| if let Self::Sequence(inner) = part { inner } else { vec![part] });
        let mut parts: Vec<Self> = flat.collect();
        if parts.len() == 1 { parts.remove(0) } else { Self::Sequence(parts) }
    }

    pub fn one_of(parts: Vec<Self>) -> Self {
        let flat = parts
            .into_iter()
            .flat_map(|part| if let Self::Choice(inner) = part { inner } else { vec![part] });
        let mut parts: Vec<Self> = flat.collect();
        match parts.len() {
            0 => Self::nothing(),
            1 => parts.remove(0),
            _ => Self::Choice(parts),
        }
    }

    pub fn repeated(self, min: usize, max: Option<usize>) -> Self {
        match (min, max) {
            (0, Some(0)) => Self::EMPTY,
            (1, Some(1)) => self,
            _ => Self::Repeat { body: Box::new(self), min, max, lazy: false },
        }
    }

    /// Reads a regular expression, which stands at `span` of a grammar file.
    pub fn of_regex(regex: &str, span: Span) -> Result<Self, GrammarError> {
        regex_syntax::parse(regex).map(|hir| Self::of_hir(&hir)).map_err(|error| {
            let error = error.to_string();
            let reason = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
            GrammarError::new(format!("this pattern cannot be used: {reason}"), span)
        })
    }

    fn of_hir(hir: &Hir) -> Self {
        let all = |parts: &[Hir]| parts.iter().map(Self::of_hir).collect();
        match hir.kind() {
            HirKind::Empty => Self::EMPTY,
            HirKind::Literal(literal) => Self::Text(String::from_utf8_lossy(&literal.0).into()),
            HirKind::Class(Class::Unicode(class)) => {
                Self::Set(CharSet::new(class.iter().map(|range| (range.start(), range.end()))))
            }
            HirKind::Class(Class::Bytes(class)) => Self::Set(CharSet::new(
                class.iter().map(|range| (range.start().into(), range.end().into())),
            )),
            HirKind::Look(look) => Self::Look(*look),
            HirKind::Capture(group) => Self::of_hir(&group.sub),
            HirKind::Concat(parts) => Self::Sequence(all(parts)),
            HirKind::Alternation(parts) => Self::Choice(all(parts)),
            HirKind::Repetition(repetition) => Self::Repeat {
                body: Box::new(Self::of_hir(&repetition.sub)),
                min: repetition.min as usize,
                max: repetition.max.map(|max| max as usize),
                lazy: !repetition.greedy,
            },
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Visits the pattern and all that is inside it.
    pub(crate) fn for_each<'p>(&'p self, visit: &mut impl FnMut(&'p Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.for_each(visit));
    }

    /// Whether the pattern may match without reading a character. A rule is taken to read one.
    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::Set(_) | Self::Rule(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::can_be_empty),
            Self::Choice(parts) => parts.iter().any(Self::can_be_empty),
            Self::Repeat { body, min, .. } => *min == 0 || body.can_be_empty(),
            Self::Look(_) | Self::End => true,
        }
    }

    /// The characters of a pattern that matches single characters and nothing else.
    pub fn as_set(&self) -> Option<CharSet> {
        match self {
            Self::Set(set) => Some(set.clone()),
            Self::Text(text) => text.parse().ok().map(CharSet::one),
            Self::Choice(parts) => {
                let sets: Vec<CharSet> = parts.iter().map(Self::as_set).collect::<Option<_>>()?;
                Some(CharSet::union(&sets))
            }
            _ => None,
        }
    }

    /// The same with `rules[n]` in the place of each call of rule `n`, which is not looked into.
    pub(crate) fn with_rules(&self, rules: &[Self]) -> Self {
        let parts = || self.parts().iter().map(|part| part.with_rules(rules)).collect();
        match *self {
            Self::Sequence(_) => Self::all_of(parts()),
            Self::Choice(_) => Self::one_of(parts()),
            Self::Repeat { min, max, lazy, .. } => {
                Self::Repeat { body: Self::all_of(parts()).into(), min, max, lazy }
            }
            Self::Rule(rule) => rules[rule].clone(),
            _ => self.clone(),
        }
    }

    /// The same with each rule's pattern in the place of its name. `None` if that is too big, or
    /// meets recursion that is refused.
    pub(crate) fn inlined(&self, rules: &[Self], recursion: Recursion) -> Option<Self> {
        Inliner { rules, recursion, open: Vec::new(), room: MOST_INLINED }.inline(self, 0)
    }

    fn write_item(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Choice(_) => write!(f, "(?:{self})"),
            _ => self.fmt(f),
        }
    }
}

struct Inliner<'r> {
    rules: &'r [Pattern],
    recursion: Recursion,
    /// The rules that are being written out.
    open: Vec<usize>,
    room: usize,
}

impl Inliner<'_> {
    fn inline(&mut self, pattern: &Pattern, depth: usize) -> Option<Pattern> {
        let size = match pattern {
            Pattern::Set(set) => 1 + set.ranges().len(),
            Pattern::Text(text) => 1 + text.len(),
            _ => 1,
        };
        self.room = self.room.checked_sub(size).filter(|_| depth < DEEPEST_INLINED)?;
        let parts = pattern.parts().iter().map(|part| self.inline(part, depth + 1));
        let mut parts: Vec<Pattern> = parts.collect::<Option<_>>()?;
        let nothing = Pattern::nothing();
        Some(match *pattern {
            Pattern::Sequence(_) if parts.contains(&nothing) => nothing,
            Pattern::Sequence(_) => Pattern::all_of(parts),
            Pattern::Choice(_) => {
                parts.retain(|part| *part != nothing);
                let choice = Pattern::one_of(parts);
                choice.as_set().map_or(choice, Pattern::Set)
            }
            Pattern::Repeat { min, max, lazy, .. } => {
                Pattern::Repeat { body: Box::new(parts.remove(0)), min, max, lazy }
            }
            Pattern::Rule(rule) => match self.open.iter().filter(|&&open| open == rule).count() {
                1.. if self.recursion == Recursion::Refuse => return None,
                2.. => nothing,
                _ => {
                    self.open.push(rule);
                    let inlined = self.inline(&self.rules[rule], depth + 1)?;
                    self.open.pop();
                    inlined
                }
            },
            _ => pattern.clone(),
        })
    }
}

/// As a regular expression, which can stand between slashes. Rules must have been inlined.
impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let character = |c| escaped(c, r"\.+*?()|[]{}^$/");
        match self {
            Self::Text(text) => text.chars().try_for_each(|c| character(c).fmt(f)),
            Self::Set(set) => match set.only() {
                Some(only) if only != ' ' => character(only).fmt(f),
                _ => set.fmt(f),
            },
            Self::Sequence(parts) if parts.is_empty() => f.write_str("(?:)"),
            Self::Sequence(parts) => parts.iter().try_for_each(|part| part.write_item(f)),
            Self::Choice(parts) => parts.iter().enumerate().try_for_each(|(index, part)| {
                write!(f, "{}{part}", if index == 0 { "" } else { "|" })
            }),
            Self::Repeat { body, min, max, lazy } => {
                match &**body {
                    Self::Set(_) => body.fmt(f),
                    Self::Text(text) if text.chars().count() == 1 => body.fmt(f),
                    _ => write!(f, "(?:{body})"),
                }?;
                write!(f, "{}{}", postfix(*min, *max), if *lazy { "?" } else { "" })
            }
            Self::Look(look) => Hir::look(*look).fmt(f),
            Self::End => f.write_str(r"\z"),
            Self::Rule(_) => CharSet::default().fmt(f),
        }
    }
}

/// `?`, `*`, `+`, or a count in braces.
pub(crate) fn postfix(min: usize, max: Option<usize>) -> String {
    match (min, max) {
        (0, Some(1)) => "?".into(),
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}
