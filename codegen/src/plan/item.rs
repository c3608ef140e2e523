//! A right-hand side, in the shape in which every target writes it.

use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    /// An index into the plan's tokens. The end of the input is one, but it leaves no leaf.
    Token(usize),
    /// An index into the plan's rules.
    Rule(usize),
    /// No items, or two or more.
    Sequence(Vec<Item>),
    /// Two or more alternatives. Only the last can match nothing, so they can be tried in order.
    Choice(Vec<Item>),
    /// From `min` to `max` rounds. An option is from 0 to 1.
    Repeat { body: Box<Item>, min: usize, max: Option<usize> },
    /// An option that must be taken if it can start, though its first token could also follow it.
    Dangling(Box<Item>),
    /// What is one level of nesting deeper.
    Nested(Box<Item>),
}

/// How an item can start.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Start {
    pub(crate) tokens: BTreeSet<usize>,
    pub(crate) is_nullable: bool,
}

impl Item {
    pub(crate) const EMPTY: Self = Self::Sequence(Vec::new());

    pub(crate) fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let flat = items.into_iter().flat_map(|item| match item {
            Self::Sequence(inner) => inner,
            _ => vec![item],
        });
        let mut items: Vec<Self> = flat.collect();
        if items.len() == 1 { items.remove(0) } else { Self::Sequence(items) }
    }

    /// `None` if there is no alternative.
    pub(crate) fn choice(alternatives: impl IntoIterator<Item = Self>) -> Option<Self> {
        let flat = alternatives.into_iter().flat_map(|alternative| match alternative {
            Self::Choice(inner) => inner,
            _ => vec![alternative],
        });
        let (empty, mut others): (Vec<Self>, _) = flat.partition(|one| *one == Self::EMPTY);
        let others = if others.len() > 1 { Some(Self::Choice(others)) } else { others.pop() };
        match empty.is_empty() {
            true => others,
            false => Some(others.map_or(Self::EMPTY, |body| body.repeated(0, Some(1)))),
        }
    }

    pub(crate) fn repeated(self, min: usize, max: Option<usize>) -> Self {
        Self::Repeat { body: Box::new(self), min, max }
    }

    /// The items of a sequence, or else the item itself.
    pub(crate) fn items(&self) -> &[Self] {
        match self {
            Self::Sequence(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Token(_) | Self::Rule(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { body, .. } | Self::Dangling(body) | Self::Nested(body) => {
                std::slice::from_ref(body)
            }
        }
    }

    pub(super) fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Token(_) | Self::Rule(_) => &mut [],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { body, .. } | Self::Dangling(body) | Self::Nested(body) => {
                std::slice::from_mut(body)
            }
        }
    }

    /// Visits the item and all that is inside it.
    pub(crate) fn for_each<'i>(&'i self, visit: &mut impl FnMut(&'i Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.for_each(visit));
    }

    /// Visits all that is inside the item, and then the item.
    pub(super) fn rewrite(&mut self, visit: &mut impl FnMut(&mut Self)) {
        self.parts_mut().iter_mut().for_each(|part| part.rewrite(visit));
        visit(self);
    }

    /// How many tokens and rules it names.
    pub(crate) fn symbols(&self) -> usize {
        let own = usize::from(matches!(self, Self::Token(_) | Self::Rule(_)));
        own + self.parts().iter().map(Self::symbols).sum::<usize>()
    }

    pub(super) fn dangles(&self) -> bool {
        matches!(self, Self::Dangling(_)) || self.parts().iter().any(Self::dangles)
    }

    pub(super) fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// How the item can start, given how each rule can.
    pub(super) fn start(&self, rules: &[Start]) -> Start {
        match self {
            Self::Token(token) => Start { tokens: [*token].into(), is_nullable: false },
            Self::Rule(rule) => rules[*rule].clone(),
            Self::Sequence(items) => {
                let mut all = Start { is_nullable: true, ..Start::default() };
                for item in items {
                    if all.is_nullable {
                        let Start { tokens, is_nullable } = item.start(rules);
                        all.tokens.extend(tokens);
                        all.is_nullable = is_nullable;
                    }
                }
                all
            }
            _ => {
                let is_nullable = matches!(self, Self::Repeat { min: 0, .. } | Self::Dangling(_));
                let mut all = Start { is_nullable, ..Start::default() };
                for Start { tokens, is_nullable } in self.parts().iter().map(|p| p.start(rules)) {
                    all.tokens.extend(tokens);
                    all.is_nullable |= is_nullable;
                }
                all
            }
        }
    }
}
