//! A token's regular expression, read backwards: from the pattern to texts that match it.

use fastrand::Rng;
use regex_syntax::hir::{self, Hir, HirKind};

/// The characters that look most at home in an example, best first.
const PLAIN: [(char, char); 5] = [('a', 'z'), ('0', '9'), ('A', 'Z'), (' ', '~'), ('\n', '\n')];

/// Nested repetitions multiply, so past this many bytes each one takes its minimum.
const LONGEST_SAMPLE: usize = 256;

/// A regular expression without its assertions. The lexer has the last word on any text.
#[derive(Debug)]
pub(crate) enum Pattern {
    Text(String),
    Class(Class),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat { body: Box<Pattern>, min: usize, max: Option<usize> },
}

/// A set of characters.
#[derive(Debug)]
pub(crate) struct Class {
    pub(crate) ranges: Vec<(char, char)>,
    /// The members of the best group in [`PLAIN`] that has any.
    plain: Vec<char>,
}

impl Pattern {
    /// A malformed pattern matches nothing here; the lexer has already refused it.
    pub(crate) fn new(regex: &str) -> Self {
        Self::from_hir(&regex_syntax::parse(regex).unwrap_or_else(|_| Hir::fail()))
    }

    fn from_hir(hir: &Hir) -> Self {
        let all = |parts: &[Hir]| parts.iter().map(Self::from_hir).collect();
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Self::Text(String::new()),
            HirKind::Literal(literal) => Self::Text(String::from_utf8_lossy(&literal.0).into()),
            HirKind::Class(class) => Self::Class(Class::new(class)),
            HirKind::Capture(group) => Self::from_hir(&group.sub),
            HirKind::Concat(parts) => Self::Sequence(all(parts)),
            HirKind::Alternation(parts) => Self::Choice(all(parts)),
            HirKind::Repetition(repetition) => Self::Repeat {
                body: Box::new(Self::from_hir(&repetition.sub)),
                min: repetition.min as usize,
                max: repetition.max.map(|max| max as usize),
            },
        }
    }

    /// The shortest and plainest match.
    pub(crate) fn shortest(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Class(class) => class.plain.first().into_iter().collect(),
            Self::Sequence(parts) => parts.iter().map(Self::shortest).collect(),
            Self::Choice(parts) => {
                let texts = parts.iter().map(Self::shortest);
                let best = texts.min_by_key(|text| (text.len(), text.contains('\r')));
                best.unwrap_or_default()
            }
            Self::Repeat { body, min, .. } => body.shortest().repeat(*min),
        }
    }

    /// Appends any match, with a liking for the edges of classes.
    pub(crate) fn wild(&self, rng: &mut Rng, out: &mut String) {
        self.wild_until(out.len() + LONGEST_SAMPLE, rng, out);
    }

    fn wild_until(&self, limit: usize, rng: &mut Rng, out: &mut String) {
        match self {
            Self::Text(text) => out.push_str(text),
            Self::Class(class) => out.extend(class.wild(rng)),
            Self::Sequence(parts) => parts.iter().for_each(|p| p.wild_until(limit, rng, out)),
            Self::Choice(parts) => parts[rng.usize(..parts.len())].wild_until(limit, rng, out),
            Self::Repeat { body, min, max } => {
                let most = if rng.u8(..24) == 0 { 40 } else { 3 };
                let most = max.map_or(most, |max| most.min(max - min));
                for round in 0..min + rng.usize(..=most) {
                    let before = out.len();
                    if round >= *min && before > limit {
                        break;
                    }
                    body.wild_until(limit, rng, out);
                    if out.len() == before {
                        break;
                    }
                }
            }
        }
    }

    /// A match that a person might have written: a short word, or a small number.
    pub(crate) fn tidy(&self, rng: &mut Rng) -> String {
        let mut out = String::new();
        self.tidy_within(8, rng, &mut out);
        out
    }

    fn tidy_within(&self, rounds: usize, rng: &mut Rng, out: &mut String) {
        match self {
            Self::Text(text) => out.push_str(text),
            Self::Class(class) => out.extend(class.tidy(out.is_empty(), rng)),
            Self::Sequence(parts) => parts.iter().for_each(|p| p.tidy_within(rounds, rng, out)),
            Self::Choice(parts) => match super::weighted(parts.iter(), Self::breadth, rng) {
                Some(part) => part.tidy_within(rounds, rng, out),
                None => out.push_str(&self.shortest()),
            },
            Self::Repeat { body, min, max } => {
                let more = match max {
                    Some(max) => usize::from(max > min && rng.u8(..6) == 0),
                    None if body.breadth() > 10 => rng.usize(..=rounds),
                    None => rng.usize(..=rounds / 4),
                };
                (0..min + more).for_each(|_| body.tidy_within(rounds / 2, rng, out));
            }
        }
    }

    /// How many letters or digits a match can start with. An escape or a line end has none.
    fn breadth(&self) -> usize {
        match self {
            Self::Text(text) => usize::from(text.starts_with(char::is_alphanumeric)),
            Self::Class(class) => class.plain.iter().filter(|c| c.is_alphanumeric()).count(),
            Self::Sequence(parts) => parts.first().map_or(0, Self::breadth),
            Self::Choice(parts) => parts.iter().map(Self::breadth).sum(),
            Self::Repeat { body, .. } => body.breadth(),
        }
    }
}

impl Class {
    fn new(class: &hir::Class) -> Self {
        let ranges = match class {
            hir::Class::Unicode(class) => class.iter().map(|r| (r.start(), r.end())).collect(),
            hir::Class::Bytes(class) => {
                let ranges = class.iter().map(|r| (r.start().into(), r.end().into()));
                ranges.collect()
            }
        };
        let mut class = Self { ranges, plain: Vec::new() };
        let groups = PLAIN.iter().chain(class.ranges.first());
        let plain = groups
            .map(|&(low, high)| (low..=high).filter(|&c| class.contains(c)).take(95))
            .map(Iterator::collect::<Vec<char>>)
            .find(|members| !members.is_empty());
        class.plain = plain.unwrap_or_default();
        class
    }

    pub(crate) fn contains(&self, character: char) -> bool {
        let index = self.ranges.partition_point(|&(_, high)| high < character);
        self.ranges.get(index).is_some_and(|r| r.0 <= character)
    }

    fn wild(&self, rng: &mut Rng) -> Option<char> {
        let &(low, high) = rng.choice(&self.ranges)?;
        Some(match rng.u8(..8) {
            0 => low,
            1 => high,
            2 | 3 => rng.char(low..=high),
            4 => rng.char(low..=high.min('\u{17f}').max(low)),
            _ => *rng.choice(&self.plain)?,
        })
    }

    fn tidy(&self, is_first: bool, rng: &mut Rng) -> Option<char> {
        match self.plain[..] {
            ['0', _, ..] if is_first => rng.choice(&self.plain[1..]).copied(),
            ['a', ..] if !is_first && self.contains(' ') && rng.u8(..6) == 0 => Some(' '),
            _ => rng.choice(&self.plain).copied(),
        }
    }
}
