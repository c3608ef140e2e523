//! Parsing expressions over characters. nom, chumsky and pest all work this way: a choice takes
//! the first alternative that matches, and a repetition never gives a round back.

use std::sync::Arc;

use quartet_grammars::parts::CharSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Peg {
    Text(String),
    /// Text with its ASCII letters in either case.
    AnyCase(String),
    Set(CharSet),
    /// The end of the input.
    End,
    Sequence(Vec<Peg>),
    Choice(Vec<Peg>),
    Repeat {
        body: Box<Peg>,
        min: usize,
        max: Option<usize>,
    },
    /// Reads nothing, and passes if its body would match here.
    Ahead(Box<Peg>),
    /// Reads nothing, and passes unless its body would match here.
    Not(Box<Peg>),
    /// A piece of a long expression, which is written once, under this name.
    Part(String, Arc<Peg>),
}

impl Peg {
    pub(super) const EMPTY: Self = Self::Sequence(Vec::new());

    /// What no text matches.
    pub(crate) fn nothing() -> Self {
        Self::Sequence(vec![Self::End, Self::Set(CharSet::any())])
    }

    pub(crate) fn set(chars: CharSet) -> Self {
        match chars.first() {
            None => Self::nothing(),
            Some(first) if chars.only().is_some() => Self::Text(first.into()),
            Some(first) if chars == CharSet::either_case(first) => Self::AnyCase(first.into()),
            Some(_) => Self::Set(chars),
        }
    }

    pub(super) fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut items = Vec::new();
        for part in parts {
            match part {
                Self::Sequence(inner) => {
                    inner.into_iter().for_each(|item| append(&mut items, item))
                }
                _ => append(&mut items, part),
            }
        }
        if items.len() == 1 { items.remove(0) } else { Self::Sequence(items) }
    }

    /// `None` if there is no alternative. Only the last one may be empty.
    pub(super) fn choice(mut alternatives: Vec<Self>) -> Option<Self> {
        if alternatives.len() > 1 && alternatives.pop_if(|last| *last == Self::EMPTY).is_some() {
            return Self::choice(alternatives).map(|body| body.repeated(0, Some(1)));
        }
        if alternatives.len() > 1 { Some(Self::Choice(alternatives)) } else { alternatives.pop() }
    }

    pub(super) fn repeated(self, min: usize, max: Option<usize>) -> Self {
        match (self, min, max) {
            (Self::Repeat { body, min: 1, max: None }, 0, Some(1)) => body.repeated(0, None),
            // A run of plain characters is then one round, which is much faster.
            (Self::Choice(mut ways), 0 | 1, None) if matches!(ways[0], Self::Set(_)) => {
                ways[0] = ways[0].clone().repeated(1, None);
                Self::Repeat { body: Box::new(Self::Choice(ways)), min, max }
            }
            (body, ..) => Self::Repeat { body: Box::new(body), min, max },
        }
    }

    pub(super) fn ahead(self) -> Self {
        if self == Self::EMPTY { self } else { Self::Ahead(Box::new(self)) }
    }

    pub(super) fn none_of(alternatives: Vec<Self>) -> Self {
        Self::choice(alternatives).map_or(Self::EMPTY, |any| Self::Not(Box::new(any)))
    }

    /// The characters of an expression that reads exactly one.
    pub(crate) fn as_set(&self) -> Option<CharSet> {
        match self {
            Self::Set(chars) => Some(chars.clone()),
            Self::Text(text) => text.parse().ok().map(CharSet::one),
            Self::AnyCase(text) => text.parse().ok().map(CharSet::either_case),
            _ => None,
        }
    }

    /// The word of an expression that matches it whole, and nothing else.
    pub(crate) fn as_keyword(&self) -> Option<&Self> {
        let Self::Sequence(parts) = self else { return None };
        let [word @ (Self::Text(_) | Self::AnyCase(_)), Self::Not(after)] = &parts[..] else {
            return None;
        };
        (**after == Self::Set(CharSet::word())).then_some(word)
    }

    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { body, .. } | Self::Ahead(body) | Self::Not(body) => {
                std::slice::from_ref(body)
            }
            _ => &[],
        }
    }

    /// Cuts an expression that is too deep into pieces of half the depth. `part` gives what stands for one.
    pub(super) fn flatten(&mut self, deepest: usize, part: &mut impl FnMut(Self) -> Self) {
        if self.depth() > deepest {
            self.cut_inside(deepest / 2, part);
        }
    }

    fn cut_inside(&mut self, deepest: usize, part: &mut impl FnMut(Self) -> Self) {
        let inside = match self {
            Self::Sequence(parts) | Self::Choice(parts) => &mut parts[..],
            Self::Repeat { body, .. } | Self::Ahead(body) | Self::Not(body) => {
                std::slice::from_mut(&mut **body)
            }
            _ => return,
        };
        for piece in inside {
            piece.cut_inside(deepest, part);
            if piece.depth() > deepest {
                *piece = part(std::mem::replace(piece, Self::End));
            }
        }
    }

    fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }
}

/// Adds to a sequence, and joins what a person would write as one.
fn append(items: &mut Vec<Peg>, item: Peg) {
    let is_caseless = |text: &str| !text.contains(|c: char| c.is_ascii_alphabetic());
    let joined = match (items.last(), &item) {
        (Some(Peg::Text(one)), Peg::Text(two)) => Peg::Text(format!("{one}{two}")),
        (Some(Peg::AnyCase(one)), Peg::AnyCase(two)) => Peg::AnyCase(format!("{one}{two}")),
        (Some(Peg::AnyCase(one)), Peg::Text(two)) if is_caseless(two) => {
            Peg::AnyCase(format!("{one}{two}"))
        }
        (Some(once), Peg::Repeat { body, min: 0, max: None }) if *once == **body => {
            once.clone().repeated(1, None)
        }
        (Some(Peg::Ahead(test)), Peg::Repeat { body, min: 1, .. }) if test == body => item,
        (Some(Peg::Ahead(test)), _) if **test == item => item,
        _ => return items.push(item),
    };
    items.pop();
    append(items, joined);
}
